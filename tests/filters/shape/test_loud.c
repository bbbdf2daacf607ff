/* The warning for a filter that is far too loud, and the cures that callers word. */
#include "tests/filters/loading.h"

static void the_gain_after_shaping_counts(void **state)
{
    (void)state;
    const char *path = scratch_text("q15.txt", "4096\n8192\n4096\n");
    const Cures cures = {{[NEED_LESS_GAIN] = "turn it down"}};
    taps_free(must_load(path, OPTIONS(.cures = &cures)));
    assert_warned("q15.txt: the filter is very loud: its peak gain is +84.3 dB; turn it down");
    for (Normalise how = NORMALISE_PEAK; how <= NORMALISE_LOUDNESS; how++) {
        taps_free(must_load(path, OPTIONS(.shaping.normalise = how)));
        assert_int_equal(last_report.warning_count, 0);
    }
    taps_free(must_load(scratch_text("ten.txt", "10\n"), NULL));
    assert_int_equal(last_report.warning_count, 0);
    taps_free(must_load(scratch_text("matrix.txt", "6 0 6 0\n0 0 0 0\n"), NULL));
    assert_warned("+21.6 dB");
}

static void a_peak_between_bins_is_found(void **state)
{
    (void)state;
    enum { LENGTH = 1024 };
    float tone[LENGTH];
    for (int db = 19; db <= 21; db += 2) {
        for (size_t tap = 0; tap < LENGTH; tap++) {
            tone[tap] = (float)(pow(10, db / 20.0) * 2 / LENGTH *
                                cos(2 * M_PI * 200.5 * (double)tap / LENGTH));
        }
        taps_free(must_load(write_wav("tone.wav", 48000, 1, tone, LENGTH), NULL));
        assert_int_equal(last_report.warning_count, db > 20);
    }
}

static void other_warnings_leave_it_room(void **state)
{
    (void)state;
    taps_free(must_load(
        scratch_text("many.txt", "Preamp: 30 dB\na:\nb:\nc:\nd:\ne:\nf:\ng:\nh:\ni:\n"), NULL));
    assert_mentions(last_report.warnings[REPORT_WARNINGS - 1], "+30.0 dB");
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_gain_after_shaping_counts),
                                       cmocka_unit_test(a_peak_between_bins_is_found),
                                       cmocka_unit_test(other_warnings_leave_it_room)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
