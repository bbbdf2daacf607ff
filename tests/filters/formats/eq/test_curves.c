/* Files that load: their taps follow the curve that they describe. */
#include "tests/filters/formats/eq/checks.h"
#include "tests/filters/formats/eq/model.h"

static const char *const descriptions[] = {
    "Preamp: -3 dB\nPreamp: -2.5 dB\nFilter 1: ON PK Fc 60 Hz Gain -9 dB Q 4\n",
    "Filter: ON PEQ Fc 300 Hz Gain 8 dB BW Oct 0.2\nFilter: ON PK Fc 9000 Hz Gain 3 dB BW Oct 1\n",
    "Filter: ON HP Fc 200 Hz\nFilter: ON HPQ Fc 200 Hz Q 1.3\nFilter: ON LP Fc 900 Hz\n",
    "Filter: ON BP Fc 500 Hz\nFilter: ON AP Fc 900 Hz Q 2\nFilter: ON LPQ Fc 3000 Hz Q 3\n",
    "Filter: ON LP1 Fc 2000 Hz\nFilter: ON HP1 Fc 100 Hz\n",
    "Filter: ON LS Fc 200 Hz Gain 6 dB\nFilter: ON HS Fc 4000 Hz Gain -4 dB\n",
    "Filter: ON LS 6dB Fc 90 Hz Gain 7 dB\nFilter: ON HS 12dB Fc 4000 Hz Gain 5 dB\n",
    "Filter: ON LS Fc 105 Hz Gain 5.5 dB Q 0.7\nFilter: ON HS Fc 8000 Hz Gain -6 dB Q 1.1\n",
    "Filter: ON LSC 9 dB Fc 90 Hz Gain -7 dB\nFilter: ON HSC Fc 5000 Hz Gain 5 dB Q 0.9\n",
    "GraphicEQ: 25 3; 100 0; 400 -6; 1000 2; 1100 -3; 16000 6\n",
    "GraphicEQ: 200 0; 2000 -50; 4000 -90\nFilter: ON PK Fc 2500 Hz Gain 20 dB Q 1\n",
    "Preamp: -70 dB\nChannel: R\nPreamp: 68 dB\nFilter: ON HP Fc 300 Hz\nDelay: 3 ms\n",
    "Channel: 1\nGraphicEQ: 100 4; 900 0\nGraphicEQ: 500 0; 5000 -4\nChannel: all\nPreamp: 1 dB\n",
    "Filter: ON LP Fc 700 Hz\nCopy: L=L+0.5*R R=-6dB*L\n",
    "frequency,raw\n50,6\n200,0\n5000,-1\n20000,-4\n",
};

static void descriptions_are_followed_at_any_rate_and_phase(void **state)
{
    (void)state;
    for (size_t i = 0; i < 4 * COUNT(descriptions); i++) {
        LoadOptions options = STEREO(((uint32_t[]){44100, 48000, 96000, 32000})[i % 4]);
        options.phase = i % 2 ? PHASE_LINEAR : PHASE_MINIMUM;
        Taps *taps = load_text(descriptions[i / 4], options);
        const double error = error_against_model(taps, scratch_path("eq.txt"), -60);
        if (!(error < 0.05) || warned_of("too sharp") || warned_of("cut off")) {
            fail_msg("off by %g dB at %u Hz: %s", error, options.rate, descriptions[i / 4]);
        }
        assert_int_equal(taps->rate_origin, RATE_DESIGNED);
        taps_free(taps);
    }
}

static void mixes_keep_the_phase_of_each_filter(void **state)
{
    (void)state;
    LoadOptions options = STEREO(48000);
    for (options.phase = PHASE_MINIMUM; options.phase <= PHASE_LINEAR; options.phase++) {
        Taps *taps = load_text("Copy: M=0.5*L+0.5*R S=0.5*L+-0.5*R\nChannel: S\n"
                               "Filter: ON HP Fc 150 Hz\nFilter: ON AP Fc 900 Hz Q 1\n"
                               "Delay: 7 samples\nCopy: L=M+S R=M+-1*S\n",
                               options);
        assert_below(error_against_model(taps, scratch_path("eq.txt"), -60), 0.05);
        assert_int_equal(warned_of("not made linear"), options.phase == PHASE_LINEAR);
        assert_int_equal(taps->latency, 0);
        taps_free(taps);
    }
}

static void a_curve_comes_out_in_minimum_phase(void **state)
{
    (void)state;
    /* A table of a bell's gain has to give the bell's phase. */
    char text[16384] = "";
    for (int i = 0; i < 400; i++) {
        const double hz = 5 * pow(4700, i / 399.0);
        snprintf(text + strlen(text), 40, "%.4f %.4f\n", hz,
                 decibels(model_filter("PK", 700, 12, 1, 48000, hz)));
    }
    Taps *taps = load_text(text, STEREO(48000));
    for (int hz = 50; hz < 20000; hz *= 2) {
        const double complex bell = model_filter("PK", 700, 12, 1, 48000, hz);
        assert_below(cabs(path_at(taps, 0, 0, hz) / bell - 1), 0.006);
    }
    taps_free(taps);
}

static void corners_of_a_graphic_eq_are_met(void **state)
{
    (void)state;
    const double hz[] = {100, 125, 160, 9000, 9010, 9020};
    const double db[] = {0, 6, 0, 0, -1, 0};
    LoadOptions options = STEREO(48000);
    for (options.phase = PHASE_MINIMUM; options.phase <= PHASE_LINEAR; options.phase++) {
        for (size_t first = 0; first < COUNT(hz); first += 3) {
            Taps *taps = load_text(first ? "GraphicEQ: 9000 0; 9010 -1; 9020 0"
                                         : "GraphicEQ: 100 0; 125 6; 160 0",
                                   options);
            for (size_t i = first; i < first + 3; i++) {
                assert_below(fabs(decibels(path_at(taps, 0, 0, hz[i])) - db[i]), 0.05);
            }
            taps_free(taps);
        }
    }
}

static void linear_phase_has_one_delay_for_all_channels(void **state)
{
    (void)state;
    LoadOptions options = {.phase = PHASE_LINEAR, .inputs = 3, .outputs = 3};
    Taps *taps = load_text("Channel: L\nFilter: ON PK Fc 100 Hz Gain 6 dB Q 1\n"
                           "Channel: R\nFilter: ON LP Fc 5000 Hz\nDelay: 10 samples\n",
                           options);
    assert_true(taps->latency > 100);
    for (uint32_t channel = 0; channel < 3; channel++) {
        const size_t delay = taps->latency + (channel == 1 ? 10 : 0);
        for (int hz = 30; hz < 10000; hz *= 2) {
            const double complex undelay = cexp(2 * M_PI * I * hz * (double)delay / taps->rate);
            assert_below(fabs(carg(path_at(taps, channel, channel, hz) * undelay)), 1e-5);
        }
    }
    taps_free(taps);
}

static void a_linear_notch_is_followed_as_far_as_it_says(void **state)
{
    (void)state;
    LoadOptions options = STEREO(16000);
    options.phase = PHASE_LINEAR;
    Taps *taps = load_text("Filter: ON NO Fc 1000 Hz Q 2\n", options);
    assert_true(warned_of("only down to -30 dB"));
    assert_below(error_against_model(taps, scratch_path("eq.txt"), -30), 0.05);
    assert_below(decibels(path_at(taps, 0, 0, 1000)), -40);
    taps_free(taps);
}

static void flat_descriptions_are_one_exact_tap(void **state)
{
    (void)state;
    LoadOptions options = STEREO(44100);
    for (options.phase = PHASE_MINIMUM; options.phase <= PHASE_LINEAR; options.phase++) {
        Taps *taps =
            load_text("GraphicEQ: 25 0; 40 0\nFilter: ON PK Fc 50 Hz Gain 0 dB Q 9", options);
        assert_true(taps_length(taps) == 1 && taps->impulses[0].taps[0] == 1 && !taps->latency);
        taps_free(taps);
    }
}

static void linkwitz_transform_moves_a_resonance(void **state)
{
    (void)state;
    Taps *taps = load_text("Filter 1: ON L-T Fc 50 Hz Q 1.2 Fp 30 Qp 0.5\n", STEREO(48000));
    for (int hz = 20; hz < 20000; hz *= 2) {
        const double complex box = model_filter("HP", 50, 0, 1.2, 48000, hz);
        const double complex wanted = model_filter("HP", 30, 0, 0.5, 48000, hz);
        assert_below(cabs(path_at(taps, 0, 0, hz) * box / wanted - 1), 0.002);
    }
    taps_free(taps);
}

static void raw_coefficients_are_run(void **state)
{
    (void)state;
    Taps *taps = load_text("Filter: ON IIR Order 1 Coefficients 1 0.5 2 -1\n"
                           "Filter: ON IIR Order 3 Coefficients 1 0 0 1 1 0 0 -0.9\n",
                           STEREO(48000));
    assert_true(warned_of("for 48000 Hz"));
    for (int hz = 20; hz < 20000; hz *= 2) {
        const double complex d = cexp(-2 * M_PI * I * hz / 48000);
        const double complex right =
            (1 + d / 2) / (2 - d) * (1 + d * d * d) / (1 - 0.9 * d * d * d);
        assert_below(cabs(path_at(taps, 0, 0, hz) / right - 1), 0.002);
    }
    taps_free(taps);
}

static void filters_above_half_the_rate_leave_their_lower_side(void **state)
{
    (void)state;
    Taps *taps = load_text("Filter: ON LSC Fc 9000 Hz Gain -20 dB\nFilter: ON LP Fc 9000 Hz\n"
                           "Filter: ON PK Fc 8000 Hz Gain 6 dB Q 1\n",
                           STEREO(16000));
    assert_true(warned_of("eq.txt:3: 8000 Hz is not under half"));
    assert_true(taps_length(taps) == 1 && taps->impulses[0].taps[0] == 0.1F);
    taps_free(taps);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(descriptions_are_followed_at_any_rate_and_phase),
        cmocka_unit_test(mixes_keep_the_phase_of_each_filter),
        cmocka_unit_test(a_curve_comes_out_in_minimum_phase),
        cmocka_unit_test(corners_of_a_graphic_eq_are_met),
        cmocka_unit_test(linear_phase_has_one_delay_for_all_channels),
        cmocka_unit_test(a_linear_notch_is_followed_as_far_as_it_says),
        cmocka_unit_test(flat_descriptions_are_one_exact_tap),
        cmocka_unit_test(linkwitz_transform_moves_a_resonance),
        cmocka_unit_test(raw_coefficients_are_run),
        cmocka_unit_test(filters_above_half_the_rate_leave_their_lower_side),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
