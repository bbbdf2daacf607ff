/* A filter sounds the same at every rate. */
#include "tests/filters/gain.h"
#include "tests/filters/loading.h"

enum { LENGTH = 1001, CENTRE = LENGTH / 2 };

typedef enum { DIRAC, NEXT_DIRAC, DIFFERENCE, TREBLE, BASS, ROOM, LATE_DIRAC, LINEAR, KINDS } Kind;

static void make_filter(Kind kind, float *taps)
{
    float *room = make_room(LENGTH, 3);
    for (int tap = 0; tap < LENGTH; tap++) {
        const double from_centre = M_PI * (tap - CENTRE);
        const double values[KINDS] = {
            [DIRAC] = tap == 0,
            [NEXT_DIRAC] = tap == 1,
            [DIFFERENCE] = (tap == 0) - (tap == 1),
            [TREBLE] = 0.2 * pow(-0.8, tap) - (tap == 0 ? 0.1 : 0),
            [BASS] = 0.02 * pow(0.98, tap),
            [ROOM] = room[tap] + (tap == 0 ? 0.5 : 0),
            [LATE_DIRAC] = tap == 20 || tap == LENGTH - 1,
            [LINEAR] = (tap == CENTRE ? 0.1 : sin(0.1 * from_centre) / from_centre) *
                       pow(cos(from_centre / LENGTH), 2),
        };
        taps[tap] = (float)values[kind];
    }
    free(room);
}

static size_t peak_of(const Impulse *impulse)
{
    size_t peak = 0;
    for (size_t tap = 0; tap < impulse->length; tap++) {
        peak = fabsf(impulse->taps[tap]) > fabsf(impulse->taps[peak]) ? tap : peak;
    }
    return peak;
}

/* Up to half the rate, so above the band that the fit holds too. */
static double peak_gain_db(const Impulse *impulse)
{
    enum { POINTS = 200, EARLY_TAPS = 2048 };
    const size_t length = impulse->length < EARLY_TAPS ? impulse->length : EARLY_TAPS;
    double peak = -INFINITY;
    for (int point = 0; point <= POINTS; point++) {
        peak = fmax(peak, reference_gain_db(impulse->taps, length, 0.5 * point / POINTS));
    }
    return peak;
}

static double error_against_latency(const Impulse *right, uint32_t rate, const Taps *taps,
                                    uint32_t channel)
{
    return worst_complex_error(right, rate, taps_find(taps, channel, channel), taps->rate,
                               (double)taps->latency / taps->rate);
}

static void gain_and_phase_are_kept_between_any_rates(void **state)
{
    (void)state;
    static const uint32_t pairs[][2] = {{44100, 48000}, {48000, 44100},  {48000, 96000},
                                        {96000, 48000}, {44100, 192000}, {192000, 44100},
                                        {47999, 48000}, {22050, 768000}, {768000, 8000},
                                        {48000, 11025}, {11025, 44100},  {8000, 48000}};
    float filter[LENGTH];
    double worst = 0;
    for (Kind kind = 0; kind < KINDS; kind++) {
        make_filter(kind, filter);
        for (size_t pair = 0; pair < COUNT(pairs); pair++) {
            const uint32_t from = pairs[pair][0];
            const uint32_t to = pairs[pair][1];
            Taps *taps =
                must_load(write_wav("a.wav", (int)from, 1, filter, LENGTH), OPTIONS(.rate = to));
            const double error =
                worst_gain_error(&(Impulse){filter, LENGTH}, from, taps->impulses, to);
            const double with_phase =
                error_against_latency(&(Impulse){filter, LENGTH}, from, taps, 0);
            if (!(error < 0.1 && with_phase < -45)) {
                fail_msg("filter %d from %u to %u Hz is off by %g dB, and %g dB with its phase",
                         kind, from, to, error, with_phase);
            }
            assert_below(peak_gain_db(taps->impulses) - peak_gain_db(&(Impulse){filter, LENGTH}),
                         7.1);
            const bool needs_no_delay =
                kind == DIRAC || kind == LINEAR || (from <= 48000 && to >= 44100 && kind >= BASS);
            if (taps->latency > (needs_no_delay ? 0 : 16 * (to > from ? to / from : 1))) {
                fail_msg("filter %d from %u to %u Hz is late by %zu", kind, from, to,
                         taps->latency);
            }
            worst = fmax(worst, error);
            taps_free(taps);
        }
    }
    print_message("the worst error is %.4f dB\n", worst);
}

static void linear_phase_stays_linear_and_in_place(void **state)
{
    (void)state;
    float filter[LENGTH];
    make_filter(LINEAR, filter);
    Taps *taps = must_load(write_wav("a.wav", 48000, 1, filter, LENGTH),
                           OPTIONS(.shaping.peak_latency = true));
    assert_true(taps_resample(taps, 96000, &last_report));
    const float *middle = taps->impulses[0].taps + 2 * CENTRE;
    assert_int_equal(peak_of(taps->impulses), 2 * CENTRE);
    assert_int_equal(taps->latency, 2 * CENTRE);
    for (int tap = 0; tap < 2 * CENTRE; tap++) {
        assert_below(fabsf(middle[tap] - middle[-tap]), 1e-7);
    }
    taps_free(taps);
}

static void a_peak_that_is_the_latency_stays_on_a_frame(void **state)
{
    (void)state;
    float filter[LENGTH];
    make_filter(LINEAR, filter);
    Taps *taps = must_load(write_wav("a.wav", 44100, 1, filter, LENGTH),
                           OPTIONS(.rate = 48000, .shaping.peak_latency = true));
    assert_below(worst_complex_error(&(Impulse){filter, LENGTH}, 44100, taps->impulses, 48000,
                                     (double)taps->latency / 48000 - CENTRE / 44100.0),
                 -80);
    taps_free(taps);
}

static void trimming_and_minimum_phase_leave_no_delay(void **state)
{
    (void)state;
    const char *path = write_wav("a.wav", 44100, 1, (float[LENGTH]){[300] = 1}, LENGTH);
    for (int trim = 0; trim < 2; trim++) {
        Taps *taps = must_load(
            path, OPTIONS(.rate = 96000, .shaping = {.trim = trim, .minimum_phase = !trim}));
        assert_int_equal(taps->latency, 0);
        assert_below(error_against_latency(&(Impulse){(float[]){1}, 1}, 44100, taps, 0), -45);
        taps_free(taps);
    }
}

static void a_lead_is_not_turned_into_the_whole_length_by_reversing(void **state)
{
    (void)state;
    const char *path = write_wav("a.wav", 96000, 1, (float[LENGTH]){[1] = 1}, LENGTH);
    Taps *taps = must_load(path, OPTIONS(.rate = 48000, .shaping.reverse = true));
    assert_int_equal(taps->latency, 0);
    taps_free(taps);
}

static void an_eq_keeps_its_other_channels_in_time_with_a_lead(void **state)
{
    (void)state;
    float next[] = {0, 1};
    write_wav("next.wav", 96000, 1, next, COUNT(next));
    Taps *taps = must_load(scratch_text("eq.txt", "Channel: L\nConvolution: next.wav\n"),
                           OPTIONS(.rate = 48000, .inputs = 2));
    assert_true(taps->latency > 0);
    assert_below(error_against_latency(&(Impulse){next, 2}, 96000, taps, 0), -45);
    assert_below(error_against_latency(&(Impulse){next + 1, 1}, 96000, taps, 1), -120);
    taps_free(taps);
}

static void a_cabinet_gets_no_fizz_above_the_band(void **state)
{
    (void)state;
    float cabinet[LENGTH] = {1, 3, 3, 1};
    for (int pole = 0; pole < 2; pole++) {
        for (int tap = 1; tap < LENGTH; tap++) {
            cabinet[tap] += 0.6F * cabinet[tap - 1];
        }
    }
    Taps *taps = must_load(write_wav("a.wav", 44100, 1, cabinet, LENGTH), OPTIONS(.rate = 48000));
    assert_int_equal(taps->latency, 0);
    const double peak = reference_gain_db(cabinet, LENGTH, 0);
    for (int hertz = 20000; hertz <= 24000; hertz += 50) {
        assert_below(reference_gain_db(taps->impulses->taps, taps_length(taps), hertz / 48000.0),
                     peak - 30);
    }
    taps_free(taps);
}

static void channels_stay_in_step(void **state)
{
    (void)state;
    float both[2 * LENGTH] = {[0] = 1, [2 * 441 + 1] = 1};
    Taps *taps = must_load(write_wav("a.wav", 44100, 2, both, COUNT(both)), OPTIONS(.rate = 48000));
    assert_int_equal(peak_of(taps_find(taps, 1, 1)) - peak_of(taps_find(taps, 0, 0)), 480);
    taps_free(taps);
}

static void silence_stays_silent(void **state)
{
    (void)state;
    Taps *taps = must_load(write_wav("a.wav", 48000, 1, TAPS(0, 0)), OPTIONS(.rate = 96000));
    assert_path(taps, 0, 0, TAPS(0, 0, 0, 0));
    taps_free(taps);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gain_and_phase_are_kept_between_any_rates),
        cmocka_unit_test(a_peak_that_is_the_latency_stays_on_a_frame),
        cmocka_unit_test(trimming_and_minimum_phase_leave_no_delay),
        cmocka_unit_test(a_lead_is_not_turned_into_the_whole_length_by_reversing),
        cmocka_unit_test(an_eq_keeps_its_other_channels_in_time_with_a_lead),
        cmocka_unit_test(linear_phase_stays_linear_and_in_place),
        cmocka_unit_test(a_cabinet_gets_no_fizz_above_the_band),
        cmocka_unit_test(channels_stay_in_step),
        cmocka_unit_test(silence_stays_silent),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
