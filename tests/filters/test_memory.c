/* Each allocation of a load fails in turn. */
#include "tests/filters/starving.h"

static void in_every_step(void **state)
{
    (void)state;
    const char *path = write_wav("a.wav", 44100, 2, TAPS(1, 0.5F, 0.25F, -1));
    fail_each(path, OPTIONS(.rate = 8000, .inputs = 1, .outputs = 2, .more_files = &path,
                            .more_file_count = 1, .picks = (const uint32_t[]){1, 0, 3, 4},
                            .pick_count = 4,
                            .shaping = {.minimum_phase = true,
                                        .reverse = true,
                                        .pre_delay.frames = 3,
                                        .normalise = NORMALISE_PEAK}));
}

static void in_every_reader(void **state)
{
    (void)state;
    fail_each(scratch_text("a.txt", "K\xfc"
                                    "che\n1 0.5\n0.25 0\n"),
              OPTIONS(.shaping.normalise = NORMALISE_LOUDNESS));
    fail_each(scratch_text("b.txt", "b0 = 1,\nb1 = 0.5\n"), OPTIONS(0));
    fail_each(scratch_write("c.pcm", "\0\0\0\x3f", 4), OPTIONS(0));
    fail_each(scratch_text("e.txt", "Device: Desk\nEval: g = {30}\nPreamp: `g[0]` dB\n"),
              OPTIONS(0));
    const char *table = scratch_text("f.csv", "Fc,Gain,Q\n5000,-3,1\n");
    fail_each(table, OPTIONS(.more_files = &table, .more_file_count = 1));
    FileList tried = {0};
    fail_each(scratch_text("d.conf", "/convolver/new 2 2 64 100\n"
                                     "/impulse/read 1 1 1 0 0 0 1 a.txt\n/impulse/copy 2 2 1 1\n"
                                     "/impulse/dirac 1 1 1 50\n/impulse/hilbert 1 2 1 32 64\n"),
              OPTIONS(.files_tried = &tried));
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(in_every_step),
                                       cmocka_unit_test(in_every_reader)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
