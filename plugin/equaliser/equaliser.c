/* From an equaliser's controls to its taps. */
#include "filters/status.h"
#include "plugin/equaliser/band.h"
#include "plugin/family.h"

#include <math.h>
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

static Bands read_bands(const float *values)
{
    Bands bands = {.gain = 0}; /* the engine's mix applies the output gain */
    for (size_t i = 0; i < BAND_COUNT; i++) {
        bands.band[i] = band_of_ports(values, i);
    }
    return bands;
}

static Taps *design_bands(const Recipe *recipe, Report *report)
{
    const Variant *variant = recipe->variant;
    const float *values = recipe->values;
    const uint32_t rate = recipe->rate;
    const Bands bands = read_bands(values);
    Impulse impulse = {NULL, 0};
    size_t latency = 0;
    if (values[EQUALISER_PHASE] > 0) {
        latency = (size_t)lround(values[EQUALISER_LENGTH] / 2000.0 * rate);
        impulse.length = 2 * latency + 1;
        impulse.taps = bands_linear_phase(&bands, rate, impulse.length);
    } else {
        impulse.taps = bands_minimum_phase(&bands, rate, &impulse.length);
    }
    if (!impulse.taps) {
        report_status(report, NULL, FIRTREE_NO_MEMORY);
        return NULL;
    }
    Taps *taps = taps_new(variant->inputs, variant->outputs, rate, "Equaliser", report);
    bool good = taps && taps_add_copy(taps, impulse, report);
    for (uint32_t channel = 0; good && channel < variant->outputs; channel++) {
        good = taps_connect(taps, channel, channel, 0, report);
    }
    if (good) {
        taps->latency = latency;
    }
    free(impulse.taps);
    return taps_kept_if(good, taps);
}

const FamilyTable equaliser_family = {false, levels, no_delay, design_bands};
