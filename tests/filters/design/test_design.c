/* The transform, minimum phase, the cascades and the eight bands. */
#include "filters/design/bands.h"
#include "filters/design/cascade.h"
#include "filters/design/minimum_phase.h"
#include "tests/filters/formats/eq/checks.h"
#include "tests/filters/formats/eq/model.h"

static void transform_is_the_dft_and_inverts(void **state)
{
    (void)state;
    for (size_t size = 4; size <= 1 << 17; size *= 2) {
        float *noise = make_noise(size, size);
        double *data = must_calloc(size + 2, sizeof *data);
        for (size_t n = 0; n < size; n++) {
            data[n] = noise[n];
        }
        Fft *fft = fft_create(size);
        fft_forward(fft, data);
        for (size_t k = 0; k <= size / 2; k += size > 512 ? size / 64 - 1 : 1) {
            const double complex right = response_at(noise, size, (double)k / size);
            assert_below(cabs(data[2 * k] + I * data[2 * k + 1] - right), 1e-12 * size);
        }
        fft_inverse(fft, data);
        assert_below(error_db(noise, data, size), -280);
        fft_destroy(fft);
        free(data);
        free(noise);
    }
}

static void minimum_phase_reflects_outer_zeros(void **state)
{
    (void)state;
    float taps[] = {0, 1, -1.5F, -1}; /* (1 - 2/z) (1 + 0.5/z), a frame late */
    assert_true(minimum_phase_convert(taps, 4));
    assert_below(error_db(taps, (double[]){2, 0, -0.5, 0}, 4), -120);

    float silence[8] = {0};
    assert_true(minimum_phase_convert(silence, 8));
    assert_true(silence[0] == 0 && silence[7] == 0);
}

static void minimum_phase_keeps_the_gain_of_a_low_pass(void **state)
{
    (void)state;
    enum { TAPS = 1001 };
    float linear[TAPS];
    float taps[TAPS];
    for (int n = 0; n < TAPS; n++) {
        const double t = M_PI * (n - 500);
        taps[n] = linear[n] = (float)((t ? sin(0.1 * t) / t : 0.1) * (0.5 + 0.5 * cos(t / 501)));
    }
    assert_true(minimum_phase_convert(taps, TAPS));
    for (int i = 0; i < 1000; i++) {
        const double right = reference_gain_db(linear, TAPS, i / 2000.0);
        const double got = reference_gain_db(taps, TAPS, i / 2000.0);
        assert_below(right > -40 ? fabs(got - right) : got + 40, 0.05);
    }
    assert_true(fabsf(taps[500]) < 0.01F * linear[500]);
}

static void cascades_agree_with_the_prototypes(void **state)
{
    (void)state;
    enum { LENGTH = 1 << 15, SECTIONS = 11 };
    Section sections[SECTIONS];
    for (int i = 0; i < SECTIONS; i++) {
        sections[i] = section_design(SECTION_BELL, 2 * M_PI * (50 << i) / 192000, i - 5.5, 1);
    }
    Cascade *const cascades[] = {cascade_plain, cascade_run};
    for (size_t c = 0; c < COUNT(cascades); c++) {
        double *samples = must_calloc(LENGTH, sizeof *samples);
        samples[3] = 1;
        cascades[c](sections, SECTIONS, samples, LENGTH);
        for (int hz = 20; hz < 96000; hz *= 3) {
            double complex right = 1;
            double complex got = 0;
            for (int i = 0; i < SECTIONS; i++) {
                right *= model_filter("PK", 50 << i, i - 5.5, 1, 192000, hz);
            }
            for (int n = 0; n < LENGTH; n++) {
                got += samples[n] * cexp(-2 * M_PI * I * (n - 3) * hz / 192000);
            }
            assert_below(cabs(got - right), 1e-8);
        }
        free(samples);
    }
}

static double complex model_bands(const Bands *bands, double rate, double hz)
{
    static const char *const types[] = {"", "PK", "LSC", "HSC", "HP", "LP", "NO"};
    double complex gain = pow(10, bands->gain / 20);
    for (const Band *b = bands->band; b < bands->band + BAND_COUNT; b++) {
        gain *= b->type ? model_filter(types[b->type], b->frequency, b->gain, b->q, rate, hz) : 1;
    }
    return gain;
}

/* As the window adds the bands up. */
static double drawn_db(const Bands *bands, double rate, double hz)
{
    double total = bands->gain;
    for (size_t i = 0; i < BAND_COUNT; i++) {
        float gain = 0;
        band_curve(&bands->band[i], false, rate, &hz, &gain, 1);
        total += gain;
    }
    return total;
}

static double uniform(uint64_t *seed)
{
    return random_between(seed, 0, 10000) / 10000.0;
}

static void random_bands_follow_their_curve(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int trial = 0; trial < 60; trial++) {
        const double rate = (double[]){44100, 48000, 96000}[trial % 3];
        Bands bands = {.gain = 24 * uniform(&seed) - 12};
        for (int i = 0; i < 1 + trial % BAND_COUNT; i++) {
            bands.band[i] = (Band){random_between(&seed, 0, 6), 20 * pow(1000, uniform(&seed)),
                                   48 * uniform(&seed) - 24, 0.1 * pow(200, uniform(&seed)), 0};
        }
        size_t length = 0;
        float *taps = bands_minimum_phase(&bands, rate, &length);
        for (int i = 0; i < 61 + 1 + trial % BAND_COUNT; i++) {
            const double hz =
                i < 61 ? 20 * pow(1000, i / 60.0) : bands.band[i - 61].frequency * 1.001;
            const double complex right = model_bands(&bands, rate, hz);
            if (decibels(right) > -60) { /* 0.005 holds the phase too, and is under 0.05 dB */
                assert_below(cabs(response_at(taps, length, hz / rate) / right - 1), 0.005);
                assert_below(fabs(drawn_db(&bands, rate, hz) - decibels(right)), 1e-4);
            }
        }
        free(taps);
    }
}

static void length_is_what_the_response_needs(void **state)
{
    (void)state;
    size_t treble = 0;
    size_t bass = 0;
    free(bands_minimum_phase(&(Bands){{{BAND_BELL, 5000, 6, 1, 0}}, 0, false}, 48000, &treble));
    free(bands_minimum_phase(&(Bands){{{BAND_BELL, 50, 6, 1, 0}}, 0, false}, 48000, &bass));
    assert_in_range(treble, 16, 64);
    assert_in_range(bass, 2000, 4000);
}

static void linear_phase_is_symmetric_about_half_its_length(void **state)
{
    (void)state;
    const Bands bands = {{{BAND_LOW_SHELF, 100, 6, 0.7, 0},
                          {BAND_BELL, 300, -9, 2, 0},
                          {BAND_LOW_PASS, 9000, 0, 0.7, 0}},
                         -3,
                         false};
    for (size_t length = 9600; length <= 9601; length++) {
        float *taps = bands_linear_phase(&bands, 48000, length);
        for (size_t n = 0; n <= (length - 1) / 2; n++) {
            assert_true(taps[length / 2 - n] == taps[length / 2 + n]);
        }
        for (int hz = 20; hz < 20000; hz += hz / 8) {
            const double right = decibels(model_bands(&bands, 48000, hz));
            assert_below(fabs(reference_gain_db(taps, length, hz / 48000.0) - right), 0.05);
        }
        free(taps);
    }
}

static void flat_bands_give_an_exact_unit_tap(void **state)
{
    (void)state;
    const Bands flat = {{{BAND_BELL, 100, 0, 1, 0},
                         {BAND_LOW_SHELF, 50, 0, 3, 0},
                         {BAND_HIGH_SHELF, 9000, 0, 0.5, 0},
                         {BAND_OFF, 100, 12, 1, 0},
                         {(BandType)99, 100, 12, 1, 0}},
                        0,
                        false};
    size_t length = 0;
    float *taps = bands_minimum_phase(&flat, 44100, &length);
    assert_true(length == 1 && taps[0] == 1);
    free(taps);
    for (length = 1; length < 10; length++) {
        taps = bands_linear_phase(&flat, 44100, length);
        for (size_t n = 0; n < length; n++) {
            assert_true(taps[n] == (n == length / 2));
        }
        free(taps);
    }
}

static void wild_values_give_finite_taps(void **state)
{
    (void)state;
    const double wild[] = {NAN, INFINITY, -INFINITY, 0};
    for (size_t i = 0; i < 6 * COUNT(wild); i++) {
        const double value = wild[i / 6];
        const Bands bands = {
            {{(BandType)(1 + i % 6), value, value, value, value}}, value, i / 6 % 2};
        size_t length = 0;
        float *minimum = bands_minimum_phase(&bands, 8000, &length);
        float *linear = bands_linear_phase(&bands, 8000, 1 + i);
        assert_true(isfinite(cabs(response_at(minimum, length, 0.1))));
        assert_true(isfinite(cabs(response_at(linear, 1 + i, 0.1))));
        assert_true(isfinite(drawn_db(&(Bands){{bands.band[0]}, 0, false}, 8000, 0)));
        free(minimum);
        free(linear);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(transform_is_the_dft_and_inverts),
        cmocka_unit_test(minimum_phase_reflects_outer_zeros),
        cmocka_unit_test(minimum_phase_keeps_the_gain_of_a_low_pass),
        cmocka_unit_test(cascades_agree_with_the_prototypes),
        cmocka_unit_test(random_bands_follow_their_curve),
        cmocka_unit_test(length_is_what_the_response_needs),
        cmocka_unit_test(linear_phase_is_symmetric_about_half_its_length),
        cmocka_unit_test(flat_bands_give_an_exact_unit_tap),
        cmocka_unit_test(wild_values_give_finite_taps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
