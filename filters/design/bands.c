#include "filters/design/bands.h"

#include <math.h>
#include <stdlib.h>

#include "filters/design/cascade.h"
#include "filters/design/fit.h"

enum { MOST_SECTIONS = BAND_COUNT * BAND_STEEPEST / (2 * BAND_SLOPE_STEP) };

/* NaN becomes `otherwise`. */
static double clamp(double value, double least, double most, double otherwise)
{
    return isnan(value) ? otherwise : fmin(fmax(value, least), most);
}

bool band_is_pass(const Band *band)
{
    return band->type == BAND_HIGH_PASS || band->type == BAND_LOW_PASS;
}

bool band_has_gain(const Band *band)
{
    return band->type != BAND_NOTCH && !band_is_pass(band);
}

static int pass_order(const Band *band)
{
    const double slope = band->slope > 0 ? fmin(band->slope, BAND_STEEPEST) : 12;
    return (int)fmax(round(slope / BAND_SLOPE_STEP), 1);
}

bool band_has_q(const Band *band)
{
    return !band_is_pass(band) || pass_order(band) > 1;
}

bool band_is_flat(const Band *band)
{
    return band->type < BAND_BELL || band->type > BAND_NOTCH ||
           (band_has_gain(band) && clamp(band->gain, -36, 36, 0) == 0);
}

/* The target points into the rest. */
typedef struct {
    Target target;
    Section sections[MOST_SECTIONS];
    Analogue analogues[MOST_SECTIONS];
    size_t ends[BAND_COUNT]; /* of each band's sections */
} Design;

static void add_section(Design *design, const Band *band, SectionShape shape, double q)
{
    const double rate = design->target.rate;
    const double angle = 2 * M_PI * clamp(band->frequency, 10, 0.499 * rate, 1000) / rate;
    const double gain = clamp(band->gain, -36, 36, 0);
    const size_t index = design->target.section_count++;
    if (design->target.analogues) {
        design->analogues[index] = analogue_design(shape, angle, gain, q);
        design->sections[index] = analogue_match(&design->analogues[index]);
    } else {
        design->sections[index] = section_design(shape, angle, gain, q);
    }
}

/* Butterworth's poles at a Q of 0.707. All pairs share any other Q evenly: given to the sharpest
 * alone, it would ring for many times as long. */
static void add_pass(Design *design, const Band *band, double q)
{
    const bool high = band->type == BAND_HIGH_PASS;
    const int order = pass_order(band);
    const int pairs = order / 2;
    for (int pair = 0; pair < pairs; pair++) {
        const double butterworth = 0.5 / sin(M_PI * (2 * pair + 1) / (2 * order));
        add_section(design, band, high ? SECTION_HIGH_PASS : SECTION_LOW_PASS,
                    order == 2 ? q : butterworth * pow(q * M_SQRT2, 1.0 / pairs));
    }
    if (order % 2) {
        add_section(design, band, high ? SECTION_HIGH_PASS_1 : SECTION_LOW_PASS_1, q);
    }
}

/* Leaves out the bands that do nothing. */
static void make_design(Design *design, const Band *bands, size_t count, bool analogue, double rate)
{
    static const SectionShape shapes[] = {
        [BAND_BELL] = SECTION_BELL,
        [BAND_LOW_SHELF] = SECTION_LOW_SHELF,
        [BAND_HIGH_SHELF] = SECTION_HIGH_SHELF,
        [BAND_NOTCH] = SECTION_NOTCH,
    };
    design->target = (Target){.rate = rate,
                              .sections = design->sections,
                              .analogues = analogue ? design->analogues : NULL};
    for (size_t i = 0; i < count; i++) {
        const double q = clamp(bands[i].q, 0.05, 50, 1);
        if (band_is_pass(&bands[i])) {
            add_pass(design, &bands[i], q);
        } else if (!band_is_flat(&bands[i])) {
            add_section(design, &bands[i], shapes[bands[i].type], q);
        }
        design->ends[i] = design->target.section_count;
    }
}

static double output_db(const Bands *bands)
{
    return clamp(bands->gain, -60, 60, 0);
}

void band_curve(const Band *band, bool analogue, double rate, const double *frequencies,
                float *gains_db, size_t count)
{
    Design design;
    make_design(&design, band, 1, analogue, rate);
    for (size_t i = 0; i < count; i++) {
        gains_db[i] = (float)target_gain_db(&design.target, frequencies[i]);
    }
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

static bool add_remainders(const Design *design, Signal *signal)
{
    size_t first = 0;
    for (size_t i = 0; design->target.analogues && i < BAND_COUNT; first = design->ends[i++]) {
        float taps[ANALOGUE_REMAINDER];
        if (design->ends[i] > first &&
            !(analogue_remainder(design->analogues + first, design->ends[i] - first, taps) &&
              signal_convolve(signal, taps, ANALOGUE_REMAINDER))) {
            return false;
        }
    }
    return true;
}

float *bands_minimum_phase(const Bands *bands, double rate, size_t *length)
{
    Design design;
    make_design(&design, bands->band, BAND_COUNT, bands->analogue, rate);
    cascade_sort(design.sections, design.target.section_count);
    design.target.lift_db = output_db(bands);
    Ringing ringing = signal_plan_ringing(&design.target, false);
    Signal signal = {0};
    if (!signal_impulse(&signal) || !add_remainders(&design, &signal) ||
        !signal_ring(&signal, &design.target, &ringing)) {
        free(signal.samples);
        return NULL;
    }
    *length = signal.length;
    return finish(bands, signal, 0, signal.length);
}

float *bands_linear_phase(const Bands *bands, double rate, size_t length)
{
    Design design;
    make_design(&design, bands->band, BAND_COUNT, bands->analogue, rate);
    Signal signal = {0};
    const bool made = length && (design.target.section_count
                                     ? fit_linear(&design.target, (length - 1) / 2, &signal)
                                     : signal_impulse(&signal));
    return made ? finish(bands, signal, length / 2 - signal.length / 2, length) : NULL;
}
