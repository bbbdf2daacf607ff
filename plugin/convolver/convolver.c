/* What a convolver's controls do to its files. */
#include "filters/load.h"
#include "plugin/convolver/parts.h"

static Levels levels(const float *values)
{
    return (Levels){control_gain(values[CONVOLVER_WET]), control_gain(values[CONVOLVER_DRY])};
}

static uint32_t max_delay(const float *values, uint32_t rate)
{
    /* The margin keeps a whole number of frames whole, after its way through a float. */
    return (uint32_t)(values[CONVOLVER_MAX_DELAY] / 1000.0 * rate + 1e-3);
}

static Taps *finish_parts(const Recipe *recipe, Report *report)
{
    const float *values = recipe->values;
    const Parts *parts = recipe->parts;
    Taps *taps = parts->second ? taps_blend(parts->first, parts->second,
                                            values[CONVOLVER_BLEND] / 100.0, report)
                               : taps_copy(parts->first, report);
    return taps_kept_if(taps && taps_limit_band(taps, convolver_cut(values, CONVOLVER_LOW_CUT),
                                                convolver_cut(values, CONVOLVER_HIGH_CUT), report),
                        taps);
}

const FamilyTable convolver_family = {true, levels, max_delay, finish_parts};
