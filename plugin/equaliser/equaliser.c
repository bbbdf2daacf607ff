/* From an equaliser's controls to its taps. */
#include "filters/status.h"
#include "plugin/equaliser/band.h"
#include "plugin/family.h"

#include <stdlib.h>

static Levels levels(const float *values)
{
    return (Levels){control_gain(values[EQUALISER_GAIN]), 0};
}

static uint32_t no_delay(const float *values, uint32_t rate)
{
    (void)values;
    (void)rate;
    return 0;
}

static bool add_direct(Taps *taps, Impulse whole, Report *report)
{
    return whole.taps ? taps_add_copy(taps, whole, report)
                      : report_status(report, NULL, FIRTREE_NO_MEMORY);
}

/* An input reaches its own output by half the sum, and the other by half the difference. */
static bool add_direct_and_cross(Taps *taps, Impulse mid, Impulse side, Report *report)
{
    if (!mid.taps || !side.taps) {
        return report_status(report, NULL, FIRTREE_NO_MEMORY);
    }
    const size_t length = mid.length > side.length ? mid.length : side.length;
    float *direct = taps_add_impulse(taps, length, report);
    float *cross = direct ? taps_add_impulse(taps, length, report) : NULL;
    for (size_t n = 0; cross && n < length; n++) {
        const float m = n < mid.length ? mid.taps[n] : 0;
        const float s = n < side.length ? side.taps[n] : 0;
        direct[n] = (m + s) / 2;
        cross[n] = (m - s) / 2;
    }
    return cross;
}

/* The bands of an input's own channel come first, and then those of mid and side. */
static bool add_impulses(Taps *taps, const Recipe *recipe, Channel input, bool crosses,
                         Report *report)
{
    const Impulse mid = bands_design(recipe->values, input, CHANNEL_MID, recipe->rate);
    const Impulse side = crosses ? bands_design(recipe->values, input, CHANNEL_SIDE, recipe->rate)
                                 : (Impulse){NULL, 0};
    const bool added =
        crosses ? add_direct_and_cross(taps, mid, side, report) : add_direct(taps, mid, report);
    free(mid.taps);
    free(side.taps);
    return added;
}

static Taps *design_bands(const Recipe *recipe, Report *report)
{
    const Variant *variant = recipe->variant;
    const bool unlike = bands_tell_apart(recipe->values, CHANNEL_LEFT, CHANNEL_RIGHT);
    const bool crosses = bands_tell_apart(recipe->values, CHANNEL_MID, CHANNEL_SIDE);
    Taps *taps = taps_new(variant->inputs, variant->outputs, recipe->rate, "Equaliser", report);
    bool good = taps;
    size_t direct = 0;
    for (uint32_t input = 0; good && input < variant->inputs; input++) {
        if (input == 0 || unlike) {
            direct = taps->impulse_count;
            good =
                add_impulses(taps, recipe, input ? CHANNEL_RIGHT : CHANNEL_LEFT, crosses, report);
        }
        good = good && taps_connect(taps, input, input, direct, report) &&
               (!crosses || taps_connect(taps, input, 1 - input, direct + 1, report));
    }
    if (good) {
        taps->latency = bands_latency(recipe->values, recipe->rate);
    }
    return taps_kept_if(good, taps);
}

const FamilyTable equaliser_family = {false, levels, no_delay, design_bands};
