/* Every file under $FIRTREE_CORPUS/eq, against the model. EQ_ALL_RATES=1 adds more rates. */
#include <ftw.h>
#include <stdio.h>

#include "tests/filters/formats/eq/checks.h"

static int files;

static void check(const char *path, uint32_t rate, Phase phase)
{
    LoadOptions options = STEREO(rate);
    options.phase = phase;
    Taps *taps = load_file(path, options);
    assert_false(warned_of("too sharp") || warned_of("cut off"));
    const double error = error_against_model(taps, path, -60);
    print_message("%-24s %6u Hz %-7s %7zu taps, off by %.3f dB\n", strrchr(path, '/') + 1, rate,
                  phase == PHASE_LINEAR ? "linear" : "minimum", taps_length(taps), error);
    assert_below(error, 0.05);
    taps_free(taps);
}

static int visit(const char *path, const struct stat *status, int kind)
{
    (void)status;
    if (kind != FTW_F) {
        return 0;
    }
    files++;
    if (strstr(path, "iir_lowpass")) {
        Taps *taps = load_file(path, STEREO(44100));
        assert_below(
            error_against_model(taps, scratch_text("same.txt", "Filter: ON LP Fc 3000 Hz\n"), -60),
            0.05);
        taps_free(taps);
        return 0;
    }
    const uint32_t rates[] = {48000, 44100, 96000, 192000};
    for (size_t i = 0; i < (getenv("EQ_ALL_RATES") ? COUNT(rates) : 1); i++) {
        check(path, rates[i], PHASE_MINIMUM);
        check(path, rates[i], PHASE_LINEAR);
    }
    return 0;
}

static void corpus_files_follow_their_curves(void **state)
{
    (void)state;
    char folder[4096];
    snprintf(folder, sizeof folder, "%s/eq", getenv("FIRTREE_CORPUS"));
    assert_int_equal(ftw(folder, visit, 8), 0);
    assert_true(files > 0);
}

int main(void)
{
    const char *corpus = getenv("FIRTREE_CORPUS");
    if (!corpus || !*corpus) {
        puts("skipped: FIRTREE_CORPUS is not set");
        return 77;
    }
    const struct CMUnitTest tests[] = {cmocka_unit_test(corpus_files_follow_their_curves)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
