#include "plugin/settings.h"

#include "filters/load.h"
#include "plugin/band.h"

#include <math.h>
#include <stdlib.h>

#include "filters/status.h"

Settings settings_default(const Variant *variant)
{
    Settings settings = {{0}};
    for (uint32_t port = PORT_COMMON_END; port < variant->first_audio; port++) {
        settings_set(&settings, variant, port, variant_control(variant, port)->usual);
    }
    return settings;
}

void settings_set(Settings *settings, const Variant *variant, uint32_t port, float value)
{
    const Control *control = variant_control(variant, port);
    if (control->flags & CONTROL_REBUILDS) {
        settings->values[port] = control_limit(control, value);
    }
}

bool settings_equal(const Settings *a, const Settings *b)
{
    for (size_t port = 0; port < MAX_CONTROLS; port++) {
        if (a->values[port] != b->values[port]) {
            return false;
        }
    }
    return true;
}

bool settings_sound_alike(const Settings *a, const Settings *b, const Variant *variant)
{
    Settings other = *b;
    if (variant->family == FAMILY_CONVOLVER) {
        other.values[CONVOLVER_MAX_DELAY] = a->values[CONVOLVER_MAX_DELAY];
    }
    return settings_equal(a, &other);
}

uint32_t settings_max_delay(const Settings *settings, const Variant *variant, uint32_t rate)
{
    if (variant->family != FAMILY_CONVOLVER) {
        return 0;
    }
    /* The margin keeps a whole number of frames whole, after its way through a float. */
    return (uint32_t)(settings->values[CONVOLVER_MAX_DELAY] / 1000.0 * rate + 1e-3);
}

static Taps *shape_source(const float *values, const Variant *variant, const Taps *source,
                          uint32_t rate, Report *report)
{
    const LoadOptions options = {
        .rate = rate,
        .inputs = variant->inputs,
        .outputs = variant->outputs,
        .shaping = {.minimum_phase = values[CONVOLVER_MINIMUM_PHASE] > 0,
                    .trim = values[CONVOLVER_TRIM] > 0,
                    .length = {.seconds = values[CONVOLVER_LENGTH] / 1000.0},
                    .reverse = values[CONVOLVER_REVERSE] > 0,
                    .peak_latency = values[CONVOLVER_PEAK_LATENCY] > 0,
                    .pre_delay = {.seconds = values[CONVOLVER_PRE_DELAY] / 1000.0},
                    .normalise = (Normalise)values[CONVOLVER_NORMALISE]},
    };
    return filter_derive(source, &options, report);
}

static Bands read_bands(const float *values)
{
    Bands bands = {.gain = 0}; /* the engine's mix applies the output gain */
    for (size_t i = 0; i < BAND_COUNT; i++) {
        bands.band[i] = band_of_ports(values, i);
    }
    return bands;
}

static Taps *design_bands(const float *values, const Variant *variant, uint32_t rate,
                          Report *report)
{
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

Taps *settings_make_taps(const Settings *settings, const Variant *variant, const Taps *source,
                         uint32_t rate, Report *report)
{
    return variant->family == FAMILY_CONVOLVER
               ? shape_source(settings->values, variant, source, rate, report)
               : design_bands(settings->values, variant, rate, report);
}
