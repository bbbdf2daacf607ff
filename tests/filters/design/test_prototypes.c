/* Both curves and every slope, over the whole range of each band. */
#include <stdlib.h>

#include "filters/design/bands.h"
#include "tests/support/prototypes.h"
#include "tests/support/reference.h"
#include "tests/support/test.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

enum { FLOOR_DB = -60, NOTCH_HZ = 25, GRID = 24 };

typedef struct {
    Knobs knobs[BAND_COUNT];
    size_t count;
    bool analogue;
    double rate;
    size_t linear; /* taps, or 0 for minimum phase */
} Trial;

static Bands bands_of(const Trial *trial)
{
    Bands bands = {.analogue = trial->analogue};
    for (size_t i = 0; i < trial->count; i++) {
        const Knobs *k = &trial->knobs[i];
        bands.band[i] = (Band){(BandType)k->type, k->freq, k->gain, k->q, k->slope};
    }
    return bands;
}

/* Goertzel's recursion would lose the bass, so a phasor turns. */
static double gain_db(const float *taps, size_t length, double cycles)
{
    const double c = cos(2 * M_PI * cycles);
    const double s = sin(2 * M_PI * cycles);
    double re = 0;
    double im = 0;
    for (size_t n = 0; n < length; n++) {
        const double next = re * c - im * s + taps[n];
        im = re * s + im * c;
        re = next;
    }
    return 10 * log10(re * re + im * im);
}

/* Under the floor the taps need only stay low. */
static double error_at(const Trial *trial, const float *taps, size_t length, double hertz)
{
    double right = 0;
    for (size_t i = 0; i < trial->count; i++) {
        const double db = prototype_db(trial->knobs[i], trial->analogue, trial->rate, hertz);
        if (trial->linear && trial->knobs[i].type == BAND_NOTCH &&
            fabs(hertz - trial->knobs[i].freq) < NOTCH_HZ) {
            return 0; /* its gain has a corner there, which any length must round off */
        }
        right += db;
    }
    const double got = gain_db(taps, length, hertz / trial->rate);
    return right >= FLOOR_DB ? fabs(got - right) : got - FLOOR_DB;
}

static double worst_error(const Trial *trial)
{
    const Bands bands = bands_of(trial);
    size_t length = trial->linear;
    float *taps = length ? bands_linear_phase(&bands, trial->rate, length)
                         : bands_minimum_phase(&bands, trial->rate, &length);
    assert_non_null(taps);
    double worst = 0;
    for (int i = 0; i <= GRID; i++) {
        worst = worse_of(worst, error_at(trial, taps, length, 20 * pow(1000, (double)i / GRID)));
    }
    for (int hertz = 12000; hertz < 20000; hertz += hertz < 19000 ? 1000 : 170) {
        worst = worse_of(worst, error_at(trial, taps, length, hertz));
    }
    static const double nearby[] = {0.7, 0.9, 0.99, 1.001, 1.1, 1.4};
    for (size_t i = 0; i < trial->count * COUNT(nearby); i++) {
        const double hertz = trial->knobs[i / COUNT(nearby)].freq * nearby[i % COUNT(nearby)];
        worst = worse_of(worst, error_at(trial, taps, length, fmin(fmax(hertz, 20), 20000)));
    }
    free(taps);
    if (!(worst < 0.05)) {
        const Knobs *k = trial->knobs;
        fail_msg("%g dB off: %zu bands from type %g, %g Hz, %g dB, Q %g, slope %g; %s at %g, %zu",
                 worst, trial->count, k->type, k->freq, k->gain, k->q, k->slope,
                 trial->analogue ? "analogue" : "digital", trial->rate, trial->linear);
    }
    return worst;
}

/* Each type at the ends and the middle of its gain or slope, and of its Q. */
static double try_corners(Trial trial, float hertz)
{
    static const float qs[] = {0.1F, 0.707F, 20};
    static const float gains[] = {-24, 8.5F, 24};
    static const float slopes[] = {6, 18, 96};
    double worst = 0;
    trial.count = 1;
    for (int type = BAND_BELL; type <= BAND_NOTCH; type++) {
        for (size_t i = 0; i < (type == BAND_NOTCH ? 3 : 9); i++) {
            trial.knobs[0] = (Knobs){(float)type, hertz, gains[i / 3], qs[i % 3], slopes[i / 3]};
            worst = worse_of(worst, worst_error(&trial));
        }
    }
    return worst;
}

static void minimum_phase_holds_at_the_corners_of_every_range(void **state)
{
    (void)state;
    static const float frequencies[] = {10, 750, 6000, 11025, 15400, 19000, 20000, 21000, 22000};
    for (int analogue = 0; analogue < 2; analogue++) {
        double worst = 0;
        for (size_t i = 1; i < 2 * COUNT(frequencies); i++) {
            const Trial trial = {.analogue = analogue, .rate = i % 2 ? 44100 : 48000};
            worst = worse_of(worst, try_corners(trial, frequencies[i / 2]));
        }
        print_message("%s: within %.4f dB\n", analogue ? "analogue" : "digital", worst);
    }
}

/* The usual length, and bands that it is long enough for. */
static void linear_phase_holds_there_too(void **state)
{
    (void)state;
    static const float frequencies[] = {6000, 15400, 20000, 22000};
    double worst = 0;
    for (size_t i = 0; i < COUNT(frequencies); i++) {
        const Trial trial = {.analogue = true, .rate = i % 2 ? 44100 : 48000, .linear = 8821};
        worst = worse_of(worst, try_corners(trial, frequencies[i]));
    }
    print_message("analogue: within %.4f dB\n", worst);
}

static void every_slope_is_butterworths_at_the_usual_q(void **state)
{
    (void)state;
    for (int i = 0; i < 4 * 16; i++) {
        const int order = 1 + i / 4;
        const bool high = i % 2;
        const Bands bands = {
            {{high ? BAND_HIGH_PASS : BAND_LOW_PASS, 3000, 0, 0.707, 6 * order}}, 0, i / 2 % 2};
        size_t length = 0;
        float *taps = bands_minimum_phase(&bands, 48000, &length);
        for (int hertz = 100; hertz < 20000; hertz += hertz / 8) {
            const double x =
                bands.analogue ? hertz / 3000.0 : tan(M_PI * hertz / 48000) / tan(M_PI / 16);
            const double right = -10 * log10(1 + pow(x, high ? -2 * order : 2 * order));
            float drawn = 0;
            band_curve(bands.band, bands.analogue, 48000, &(double){hertz}, &drawn, 1);
            assert_below(fabs(drawn - fmax(right, -300)), 0.01);
            assert_below(
                right > FLOOR_DB ? fabs(gain_db(taps, length, hertz / 48000.0) - right) : 0, 0.02);
        }
        free(taps);
    }
}

static float uniform(uint64_t *seed)
{
    return (float)random_between(seed, 0, 10000) / 10000;
}

static void random_bands_add_up(void **state)
{
    (void)state;
    uint64_t seed = 3;
    for (size_t round = 0; round < 90; round++) {
        Trial trial = {.count = 1 + round % BAND_COUNT,
                       .analogue = round % 5,
                       .rate = (double[]){44100, 48000, 96000}[round % 3]};
        for (size_t i = 0; i < trial.count; i++) {
            trial.knobs[i] = (Knobs){(float)random_between(&seed, 1, 6),
                                     22000 * powf(0.005F, uniform(&seed) * uniform(&seed)),
                                     48 * uniform(&seed) - 24, 0.1F * powf(200, uniform(&seed)),
                                     6 * (float)random_between(&seed, 1, 16)};
        }
        worst_error(&trial);
    }
}

/* Their matched sections alone are hundreds of decibels off. */
static void eight_steep_passes_may_lie_on_each_other(void **state)
{
    (void)state;
    for (int i = 0; i < 8; i++) {
        Trial trial = {.count = BAND_COUNT, .analogue = i % 2, .rate = 44100};
        for (size_t band = 0; band < BAND_COUNT; band++) {
            trial.knobs[band] = (Knobs){i / 2 % 2 ? BAND_LOW_PASS : BAND_HIGH_PASS,
                                        i / 4 ? 19000 : 400, 0, 0.707F, 96};
        }
        worst_error(&trial);
    }
}

/* Of all responses with its gain, that of minimum phase has the first tap whose logarithm is the
 * mean of the gain's. */
static void the_analogue_curve_adds_no_delay(void **state)
{
    (void)state;
    enum { POINTS = 2000 };
    const Trial trial = {{{BAND_BELL, 15400, 8.5F, 0.707F, 12}, {BAND_LOW_PASS, 18000, 0, 1, 24}},
                         2,
                         true,
                         48000,
                         0};
    const Bands bands = bands_of(&trial);
    size_t length = 0;
    float *taps = bands_minimum_phase(&bands, trial.rate, &length);
    double mean = 0;
    for (int i = 0; i < 2 * POINTS; i++) {
        const double hertz = (i % POINTS + 0.5) * trial.rate / 2 / POINTS;
        mean += prototype_db(trial.knobs[i / POINTS], true, trial.rate, hertz) / POINTS;
    }
    assert_below(fabs(20 * log10f(taps[0]) - mean), 0.01);
    free(taps);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(minimum_phase_holds_at_the_corners_of_every_range),
        cmocka_unit_test(linear_phase_holds_there_too),
        cmocka_unit_test(every_slope_is_butterworths_at_the_usual_q),
        cmocka_unit_test(random_bands_add_up),
        cmocka_unit_test(eight_steep_passes_may_lie_on_each_other),
        cmocka_unit_test(the_analogue_curve_adds_no_delay),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
