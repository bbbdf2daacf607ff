/* EQ files as the channels of one filter. */
#include "tests/filters/formats/eq/checks.h"
#include "tests/filters/formats/eq/model.h"

static void each_eq_serves_one_side_with_one_delay(void **state)
{
    (void)state;
    const double hz[] = {100, 3000};
    const char *left = scratch_text("l.txt", "Filter: ON PK Fc 100 Hz Gain -6 dB Q 2\n");
    const char *right = scratch_text("r.txt", "Fc,Gain,Q\n3000,-6,2\n");
    LoadOptions options = {.more_files = &right, .more_file_count = 1};
    for (options.phase = PHASE_MINIMUM; options.phase <= PHASE_LINEAR; options.phase++) {
        Taps *taps = load_file(left, options);
        assert_true(taps->inputs == 2 && taps->outputs == 2 && taps->path_count == 2);
        for (uint32_t pair = 0; pair < 4; pair++) {
            const uint32_t side = pair / 2;
            const double at = hz[pair % 2];
            const double complex bell = model_filter("PK", hz[side], -6, 2, 48000, at);
            const double complex delay = cexp(-2 * M_PI * I * at * (double)taps->latency / 48000);
            const double complex wanted = options.phase == PHASE_LINEAR ? cabs(bell) * delay : bell;
            assert_below(cabs(path_at(taps, side, side, at) / wanted - 1), 0.006);
        }
        taps_free(taps);
    }
}

static void taps_of_another_rate_join_an_eq(void **state)
{
    (void)state;
    const char *eq = scratch_text("eq.txt", "Preamp: -12 dB\n");
    const char *half = scratch_text("half.txt", "Sample rate: 44100\n0.5\n");
    Taps *taps =
        load_file(half, (LoadOptions){.rate = 96000, .more_files = &eq, .more_file_count = 1});
    const double complex delay = cexp(-2 * M_PI * I * 1000 * (double)taps->latency / 96000);
    assert_below(cabs(path_at(taps, 0, 0, 1000) - 0.5 * delay), 0.005);
    assert_below(cabs(path_at(taps, 1, 1, 1000) - pow(10, -0.6) * delay), 1e-6);
    taps_free(taps);
    const char *routed = scratch_text("routed.txt", "Copy: L=R\n");
    assert_null(try_file(eq, (LoadOptions){.more_files = &routed, .more_file_count = 1}));
    assert_non_null(strstr(report.error, "routed.txt: this describes its own routing"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_eq_serves_one_side_with_one_delay),
                                       cmocka_unit_test(taps_of_another_rate_join_an_eq)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
