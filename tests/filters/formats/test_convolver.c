/* Convolver's .cfg on disk. The right taps are worked out from its specification. */
#include "tests/filters/loading.h"

#define STEREO "8000 2 2 0\n0 0\n0 0\n"

static int write_sounds(void **state)
{
    (void)state;
    write_wav("Pair.wav", 8000, 2, TAPS(1, 0.5F, 0.25F, -1));
    write_wav("fast.wav", 16000, 1, TAPS(0.125F));
    scratch_write("two.dbl", &(double){2}, sizeof(double));
    return 0;
}

static void paths_are_weighted_delayed_and_added(void **state)
{
    (void)state;
    Taps *taps = must_load(scratch_text("mix.cfg", "8000 2 3 3F\r\n0 0.125\r\n0 0.25 0\r\n\r\n"
                                                   "pair.WAV\r\n0\r\n0.0 -1.5\r\n0.0 1.25\r\n"
                                                   "\"Pair.wav\"\r\n1\r\n-0.0\r\n0.5\r\n"
                                                   "two.dbl\r\n0\r\n1.0\r\n-2"),
                           NULL);
    assert_int_equal(last_report.warning_count, 0);
    assert_int_equal(taps->rate, 8000);
    assert_int_equal(taps->path_count, 5);
    assert_path(taps, 0, 0, TAPS(1 - 0.25F, 0.25F + 0.5F));
    assert_path(taps, 0, 1, TAPS(0, 0, 0.25F, 0.0625F));
    assert_path(taps, 1, 0, TAPS(0, -0.5F, -0.125F));
    assert_path(taps, 1, 1, TAPS(0, 0, 0, -0.125F, -0.03125F));
    assert_path(taps, 1, 2, TAPS(0, -2));
    taps_free(taps);
}

static void a_windows_path_leads_beside_the_file(void **state)
{
    (void)state;
    Taps *taps =
        must_load(scratch_text("any name.txt", STEREO "C:\\My IRs\\Pair.wav\n0\n0.0\n0.0\n"
                                                      "C:\\My IRs\\Pair.wav\n1\n1.0\n1.0\n"),
                  NULL);
    assert_path(taps, 1, 1, TAPS(0.5F, -1));
    assert_warned("in this folder");
    taps_free(taps);
}

static void the_audios_rate_wins_with_a_warning(void **state)
{
    (void)state;
    Taps *taps =
        must_load(scratch_text("a.cfg", "8000 1 1 0\n0.125\n0\nfast.wav\n0\n0\n0\n"), NULL);
    assert_int_equal(taps->rate, 16000);
    assert_path(taps, 0, 0, TAPS(0, 0, 0.125F));
    assert_warned("in place of the first line's 8000 Hz");
    taps_free(taps);
}

static void a_list_gives_the_nearest_rate(void **state)
{
    (void)state;
    scratch_text("slow.cfg", STEREO "Pair.wav\n0\n0.0\n0.0\n");
    scratch_text("fast.cfg", "16000 2 2 0\n0 0\n0 0\nfast.wav\n0\n0.0\n0.0\n");
    const char *list = scratch_text("list.cfg", "slow.cfg\nC:\\IRs\\fast.cfg\nfast.wav\n");
    for (uint32_t rate = 11000; rate <= 12000; rate += 1000) {
        Taps *taps = must_load(list, OPTIONS(.rate = rate));
        assert_int_equal(taps->file_rate, rate < 12000 ? 8000 : 16000);
        assert_int_equal(taps->path_count, 1);
        assert_true(taps->follows_rate);
        taps_free(taps);
    }
    assert_refused(scratch_text("loop.cfg", "loop.cfg\n"), NULL, 1, "starts with its rate");
}

static void rows_of_integers_stay_taps(void **state)
{
    (void)state;
    Taps *taps =
        must_load(scratch_text("rows.txt", "8000 2 2 0\n0 0 0 0\n1 -1 0 0\n-5 0 1 0\n"), NULL);
    assert_int_equal(taps->file_channels, 4);
    taps_free(taps);
}

static void refuse(const char *cfg, long line, const char *cause)
{
    assert_refused(scratch_text("bad.cfg", cfg), NULL, line, cause);
}

static void a_bad_line_is_blamed(void **state)
{
    (void)state;
    refuse("8000 65 2 0\n", 1, "limit of 64");
    refuse("4000 2 2 0\n", 1, "outside the limits");
    refuse(STEREO, 3, "the file ends here");
    refuse("8000 2 2 0\n5\n0 0\n", 2, "each of the 2 inputs");
    refuse("8000 2 2 0\n0 0\n0 -1\n", 3, "from 0 to");
    refuse("8000 2 2 0\n0 0\nPair.wav\n0\n0.0\n0.0\n", 3, "each of the 2 outputs");
    refuse(STEREO "Pair.wav\n0.5\n0.0\n0.0\n", 5, "the channel of \"Pair.wav\"");
    refuse(STEREO "Pair.wav\n0\n2.0\n0.0\n", 6, "no input 2");
    refuse(STEREO "Pair.wav\n0\n0.0\n0,1\n", 7, "\"0,1\" is not one");
    refuse(STEREO "Pair.wav\n0\n0.0\n", 6, "the file ends here");
    refuse(STEREO "Pair.wav\n2\n0.0\n0.0\n", 4, "no channel 2");
    refuse(STEREO "gone.wav\n0\n0.0\n0.0\n", 4, "cannot find \"gone.wav\"");
    refuse(STEREO "bad.cfg\n0\n0.0\n0.0\n", 0, "audio or taps are needed here");
    refuse(STEREO "Pair.wav\n0\n0\n0\nfast.wav\n0\n1\n1\n", 8, "the files before it are at 8000");
}

static void limits_refuse_before_the_taps_are_made(void **state)
{
    (void)state;
    const char *path = scratch_path("large.cfg");
    FILE *file = fopen(path, "w");
    fputs("8000 64 64 0\n0\n", file);
    for (int line = 0; line < 3; line++) {
        for (int channel = 0; channel < 64; channel++) {
            fprintf(file, "%d ", line ? channel : 60000);
        }
        fputs(line ? "\n" : "\nPair.wav\n0\n", file);
    }
    fflush(file);
    assert_refused(path, NULL, 0, "taps in all is past the limit");
    for (int extra = 0; extra < TAPS_MAX_PATHS; extra++) {
        fputs("Pair.wav\n0\n0\n0\n", file);
    }
    fclose(file);
    assert_refused(path, NULL, 4 + 4 * TAPS_MAX_PATHS, "more paths than the limit");
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(paths_are_weighted_delayed_and_added),
                                       cmocka_unit_test(a_windows_path_leads_beside_the_file),
                                       cmocka_unit_test(the_audios_rate_wins_with_a_warning),
                                       cmocka_unit_test(a_list_gives_the_nearest_rate),
                                       cmocka_unit_test(rows_of_integers_stay_taps),
                                       cmocka_unit_test(a_bad_line_is_blamed),
                                       cmocka_unit_test(limits_refuse_before_the_taps_are_made)};
    return cmocka_run_group_tests(tests, write_sounds, NULL);
}
