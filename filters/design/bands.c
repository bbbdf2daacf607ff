#include "filters/design/bands.h"

#include <math.h>
#include <stdlib.h>

#include "filters/design/cascade.h"
#include "filters/design/fit.h"

/* NaN becomes `otherwise`. */
static double clamp(double value, double least, double most, double otherwise)
{
    return isnan(value) ? otherwise : fmin(fmax(value, least), most);
}

/* Leaves out the bands that do nothing. The target points into `sections`. */
static Target make_target(const Band *bands, size_t count, double rate, Section *sections)
{
    static const SectionShape shapes[] = {
        [BAND_BELL] = SECTION_BELL,
        [BAND_LOW_SHELF] = SECTION_LOW_SHELF,
        [BAND_HIGH_SHELF] = SECTION_HIGH_SHELF,
        [BAND_HIGH_PASS] = SECTION_HIGH_PASS,
        [BAND_LOW_PASS] = SECTION_LOW_PASS,
        [BAND_NOTCH] = SECTION_NOTCH,
    };
    Target target = {.rate = rate, .sections = sections};
    for (const Band *band = bands; band < bands + count; band++) {
        if (band->type >= BAND_BELL && band->type <= BAND_NOTCH) {
            const double frequency = clamp(band->frequency, 10, 0.499 * rate, 1000);
            Section *section = &sections[target.section_count];
            *section = section_design(shapes[band->type], 2 * M_PI * frequency / rate,
                                      clamp(band->gain, -36, 36, 0), clamp(band->q, 0.05, 50, 1));
            target.section_count += !section_is_flat(section);
        }
    }
    return target;
}

static double output_db(const Bands *bands)
{
    return clamp(bands->gain, -60, 60, 0);
}

double band_gain_db(const Band *band, double rate, double frequency)
{
    Section section;
    const Target target = make_target(band, 1, rate, &section);
    return target_gain_db(&target, frequency);
}

/* Frees the signal, which goes at `offset` among `length` taps. */
static float *finish(const Bands *bands, Signal signal, size_t offset, size_t length)
{
    const double gain = pow(10, output_db(bands) / 20);
    float *taps = calloc(length, sizeof(float));
    for (size_t n = 0; taps && n < signal.length; n++) {
        taps[offset + n] = (float)(gain * signal.samples[n]);
    }
    free(signal.samples);
    return taps;
}

float *bands_minimum_phase(const Bands *bands, double rate, size_t *length)
{
    Section sections[BAND_COUNT];
    Target target = make_target(bands->band, BAND_COUNT, rate, sections);
    cascade_sort(sections, target.section_count);
    target.lift_db = output_db(bands);
    Ringing ringing = signal_plan_ringing(&target, false);
    Signal signal = {0};
    if (!signal_impulse(&signal) || !signal_ring(&signal, &target, &ringing)) {
        free(signal.samples);
        return NULL;
    }
    *length = signal.length;
    return finish(bands, signal, 0, signal.length);
}

float *bands_linear_phase(const Bands *bands, double rate, size_t length)
{
    Section sections[BAND_COUNT];
    const Target target = make_target(bands->band, BAND_COUNT, rate, sections);
    Signal signal = {0};
    const bool made =
        length && (target.section_count ? fit_linear(&target, (length - 1) / 2, &signal)
                                        : signal_impulse(&signal));
    return made ? finish(bands, signal, length / 2 - signal.length / 2, length) : NULL;
}
