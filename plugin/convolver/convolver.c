/* What a convolver's controls do to its file. */
#include "filters/load.h"
#include "plugin/cures.h"
#include "plugin/family.h"

static Levels levels(const float *values)
{
    return (Levels){control_gain(values[CONVOLVER_WET]), control_gain(values[CONVOLVER_DRY])};
}

static uint32_t max_delay(const float *values, uint32_t rate)
{
    /* The margin keeps a whole number of frames whole, after its way through a float. */
    return (uint32_t)(values[CONVOLVER_MAX_DELAY] / 1000.0 * rate + 1e-3);
}

static Taps *shape_file(const Recipe *recipe, Report *report)
{
    const float *values = recipe->values;
    const LoadOptions options = {
        .rate = recipe->rate,
        .inputs = recipe->variant->inputs,
        .outputs = recipe->variant->outputs,
        .cures = &window_cures,
        .shaping = {.minimum_phase = values[CONVOLVER_MINIMUM_PHASE] > 0,
                    .trim = values[CONVOLVER_TRIM] > 0,
                    .length = {.seconds = values[CONVOLVER_LENGTH] / 1000.0},
                    .reverse = values[CONVOLVER_REVERSE] > 0,
                    .peak_latency = values[CONVOLVER_PEAK_LATENCY] > 0,
                    .pre_delay = {.seconds = values[CONVOLVER_PRE_DELAY] / 1000.0},
                    .normalise = (Normalise)values[CONVOLVER_NORMALISE],
                    .abandoned = recipe->abandoned},
    };
    return filter_derive(recipe->file, &options, report);
}

const FamilyTable convolver_family = {true, levels, max_delay, shape_file};
