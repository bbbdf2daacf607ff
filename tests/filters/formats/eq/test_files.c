/* Includes, convolutions, channel layouts, limits, and running out of memory. */
#include "filters/design/bands.h"
#include "filters/design/minimum_phase.h"
#include "tests/filters/formats/eq/checks.h"
#include "tests/support/failing_alloc.h"

static void assert_path(const Taps *taps, uint32_t input, uint32_t output, size_t length,
                        const double *right)
{
    const Impulse *impulse = taps_find(taps, input, output);
    assert_non_null(impulse);
    assert_int_equal(impulse->length, length);
    assert_below(error_db(impulse->taps, right, length), -130);
}

static void assert_refused(const char *text, const char *cause)
{
    assert_null(try_file(scratch_text("eq.txt", text), STEREO(48000)));
    if (!strstr(report.error, cause)) {
        fail_msg("no \"%s\", but \"%s\"", cause, report.error);
    }
}

static void includes_are_relative_and_restore_the_selection(void **state)
{
    (void)state;
    scratch_text("my eq/outer.txt", "Include: inner.csv\nChannel: R\nDelay: 1 samples\n");
    scratch_text("my eq/inner.csv", "Hz,dB\n100,-20\n900,-20\n");
    Taps *taps =
        load_text("Channel: L\nInclude: my eq\\outer.txt\nDelay: 2 samples", STEREO(48000));
    assert_path(taps, 0, 0, 3, (double[]){0, 0, 0.1});
    assert_path(taps, 1, 1, 2, (double[]){0, 1});
    assert_int_equal(taps->files.count, 3);
    taps_free(taps);
}

static void a_file_may_be_included_twice_but_not_in_a_loop(void **state)
{
    (void)state;
    scratch_text("late.txt", "Delay: 1 samples\n");
    Taps *taps = load_text("Include: late.txt\nInclude: \"late.txt\"\n", STEREO(48000));
    assert_path(taps, 0, 0, 3, (double[]){0, 0, 1});
    taps_free(taps);

    scratch_text("a.txt", "\nInclude: eq.txt\n");
    assert_refused("Include: a.txt", "a.txt:2: the includes form a loop");
    assert_refused("Include: ./eq.txt", "eq.txt:1: the includes form a loop");
    assert_refused("\n\nInclude: nowhere.txt", "eq.txt:3:");
    assert_refused("\nConvolution: nowhere.wav", "eq.txt:2:");
    scratch_text("bad.txt", "Preamp: 0\nFilter: ON PK\n");
    assert_refused("Include: bad.txt", "bad.txt:2:");
}

static void includes_nest_sixteen_deep(void **state)
{
    (void)state;
    for (int depth = 0; depth <= LOAD_MAX_DEPTH; depth++) {
        char name[32];
        char text[32];
        snprintf(name, sizeof name, "%d.txt", depth);
        snprintf(text, sizeof text, "Include: %d.txt", depth + 1);
        scratch_text(name, depth < LOAD_MAX_DEPTH ? text : "Hz L R\n1 1 0\n2 1 0");
    }
    taps_free(load_text("Include: 1.txt", STEREO(48000)));
    assert_refused("Include: 0.txt", "at most 16 deep");
}

static void convolution_deals_channels_in_the_order_selected(void **state)
{
    (void)state;
    scratch_text("pair.txt", "1 0.5\n0.25 -1\n");
    const LoadOptions three = {.inputs = 3, .outputs = 3};
    Taps *taps = load_text("Channel: C L R\nConvolution: pair.txt\n"
                           "Channel: R\nConvolution: pair.txt\n",
                           three);
    assert_true(warned_of(":4: only the first 1 of 2 channels"));
    assert_path(taps, 2, 2, 2, (double[]){1, 0.25});
    assert_path(taps, 0, 0, 2, (double[]){0.5, -1});
    assert_path(taps, 1, 1, 3, (double[]){1, 0.5, 0.0625});
    taps_free(taps);
}

static void copy_makes_true_stereo(void **state)
{
    (void)state;
    scratch_text("four.txt", "1 2 3 4\n0.5 0.5 0.5 0.5\n");
    Taps *taps = load_text("Copy: LL=L LR=L RL_=R RR_=R\nChannel: LL LR RL_ RR_\n"
                           "Convolution: four.txt\nCopy: L=LL+RL_ R=LR+RR_\n",
                           (LoadOptions){0});
    assert_int_equal(taps->outputs, 2);
    for (uint32_t pair = 0; pair < 4; pair++) {
        assert_path(taps, pair / 2, pair % 2, 2, (double[]){pair + 1, 0.5});
    }
    taps_free(taps);
}

static void names_find_their_place_in_each_layout(void **state)
{
    (void)state;
    const struct {
        const char *names;
        uint32_t asked, channels, delayed; /* the last as bits */
    } cases[] = {
        {"all", 0, 1, 1},   {"L", 0, 2, 1},        {"2 C", 0, 3, 6},   {"sub", 0, 6, 8},
        {"RL", 0, 4, 4},    {"RL SL", 0, 8, 0x50}, {"SR", 6, 6, 0x20}, {"SR", 8, 8, 0x80},
        {"RC", 0, 7, 0x10}, {"12", 0, 12, 0x800},  {"L", 1, 1, 1},     {"R", 1, 1, 0},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        char text[64];
        snprintf(text, sizeof text, "Channel: %s\nDelay: 1 samples", cases[i].names);
        Taps *taps =
            load_text(text, (LoadOptions){.inputs = cases[i].asked, .outputs = cases[i].asked});
        assert_int_equal(taps->outputs, cases[i].channels);
        for (uint32_t c = 0; c < taps->outputs; c++) {
            assert_int_equal(taps_find(taps, c, c)->length, 1 + (cases[i].delayed >> c & 1));
        }
        taps_free(taps);
    }
}

static void a_mono_input_feeds_both_sides(void **state)
{
    (void)state;
    Taps *taps = load_text("Copy: R=0.5*L+0.25*R", (LoadOptions){.inputs = 1, .outputs = 2});
    assert_path(taps, 0, 0, 1, (double[]){1});
    assert_path(taps, 0, 1, 1, (double[]){0.75});
    taps_free(taps);
}

static void channels_that_are_alike_share_their_taps(void **state)
{
    (void)state;
    Taps *taps = load_text("Filter: ON HP Fc 80 Hz\nChannel: LFE\nPreamp: 10 dB\n",
                           (LoadOptions){.inputs = 64, .outputs = 64});
    assert_int_equal(taps->path_count, 64);
    assert_int_equal(taps->impulse_count, 2);
    taps_free(taps);
}

static void assert_repeats_refused(const char *line, size_t times, const char *cause)
{
    char *text = must_calloc(times + 1, strlen(line));
    for (size_t i = 0; i < times; i++) {
        memcpy(text + i * strlen(line), line, strlen(line) + 1);
    }
    assert_refused(text, cause);
    free(text);
}

static void limits_are_named(void **state)
{
    (void)state;
    assert_repeats_refused("Preamp: 0 dB\n", 20000, ":16385: an EQ may have at most 16384");
    assert_repeats_refused("Copy: X=L\nChannel: X\nFilter: ON LP Fc 90 Hz\nCopy: L=L+X\n", 40,
                           "at most 256 signals");
    assert_repeats_refused("Filter: ON AP Fc 20 Hz Q 900\n", 6000, "limit on design work");
    assert_repeats_refused("SyntheticRoom: Decay 0.1 s Treble 0.1 s\n", 5, "at most 4 synthetic");
    assert_repeats_refused("GraphicEQ: 1 200\n", 40, "more than 200 dB");
}

static void each_allocation_may_fail(void **state)
{
    (void)state;
    scratch_text("pair.txt", "1 0.5\n0.25 -1\n");
    scratch_text("sides.csv", "Hz,L,R\n900,0,0\n3000,0.5,0\n");
    const char *const texts[] = {
        "Include: sides.csv\nFilter: ON LP Fc 900 Hz\nConvolution: pair.txt\nCopy: L=L+R\nDelay: 1 "
        "ms",
        "Filter: ON IIR Order 3 Coefficients 1 0 0 0 1 0 0 -0.9\nSyntheticRoom: Decay 0.05 s "
        "Treble 0.05 s",
    };
    for (size_t i = 0; i < 2 * COUNT(texts); i++) {
        const char *path = scratch_text("eq.txt", texts[i / 2]);
        LoadOptions options = STEREO(i / 2 ? 48000 : 8000);
        options.phase = i % 2 ? PHASE_LINEAR : PHASE_MINIMUM;
        const long live = failing_alloc_live();
        bool failed = true;
        for (size_t successes = 0; failed; successes++) {
            failing_alloc_arm(successes);
            Taps *taps = try_file(path, options);
            failed = failing_alloc_disarm();
            assert_true(failed ? !taps && strstr(report.error, "memory") : taps && successes > 10);
            taps_free(taps);
            assert_int_equal(failing_alloc_live(), live);
        }
    }
}

static void each_allocation_of_the_designer_may_fail(void **state)
{
    (void)state;
    const Bands bands = {{{BAND_BELL, 900, 3, 1, 0}}, 0, true};
    const long live = failing_alloc_live();
    bool failed = true;
    for (size_t successes = 0; failed; successes++) {
        size_t length = 0;
        failing_alloc_arm(successes);
        float *minimum = bands_minimum_phase(&bands, 48000, &length);
        float *linear = bands_linear_phase(&bands, 48000, 64);
        const bool converted = minimum_phase_convert((float[]){1, 2}, 2);
        failed = failing_alloc_disarm();
        assert_int_equal(!minimum + !linear + !converted, failed);
        free(minimum);
        free(linear);
        assert_int_equal(failing_alloc_live(), live);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(includes_are_relative_and_restore_the_selection),
        cmocka_unit_test(a_file_may_be_included_twice_but_not_in_a_loop),
        cmocka_unit_test(includes_nest_sixteen_deep),
        cmocka_unit_test(convolution_deals_channels_in_the_order_selected),
        cmocka_unit_test(copy_makes_true_stereo),
        cmocka_unit_test(names_find_their_place_in_each_layout),
        cmocka_unit_test(a_mono_input_feeds_both_sides),
        cmocka_unit_test(channels_that_are_alike_share_their_taps),
        cmocka_unit_test(limits_are_named),
        cmocka_unit_test(each_allocation_may_fail),
        cmocka_unit_test(each_allocation_of_the_designer_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
