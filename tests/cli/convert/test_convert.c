/* firtree convert, and with it the options for loading a filter. */
#include <signal.h>
#include <stdlib.h>

#include "tests/cli/sound.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

static void assert_prints(Process *process, const char *text)
{
    assert_string_equal(process->out, text);
    process_expect(process, 0, NULL);
}

static void every_format_gives_the_taps_back(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        int channels;
    } cases[] = {{"a.wav", 4}, {"a.irs", 2}, {"hesuvi.wav", 14}, {"a.TXT", 4},
                 {"a.csv", 2}, {"a.pcm", 1}, {"a.dbl", 1}};
    const char *back = scratch_path("back.wav");
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
        const char *source =
            sound_write_noise("source.wav", FLOAT_WAV, cases[index].channels, 3000);
        const char *path = scratch_path("%s", cases[index].name);
        process_expect(FIRTREE("convert", source, path), 0, MAY_BE_LOUD);
        process_expect(FIRTREE("convert", path, back), 0, MAY_BE_LOUD);
        const Sound right = sound_read(source);
        const Sound got = sound_read(back);
        assert_true(got.info.frames == 3000 && got.info.channels == cases[index].channels);
        assert_memory_equal(got.samples, right.samples, sizeof(float) * 3000 * got.info.channels);
        free(right.samples);
        free(got.samples);
    }
}

static void other_programs_get_their_formats(void **state)
{
    (void)state;
    const char *path = scratch_text("taps.txt", "-0.5\n1\n");
    assert_prints(FIRTREE("convert", path, "-", "--to", "minidsp"),
                  "b0 = -5.00000000e-01,\nb1 = 1.00000000e+00,\n");
    Process *raw = FIRTREE("convert", path, "-", "--to", "S24_BE");
    assert_int_equal(raw->out_size, 6);
    assert_memory_equal(raw->out, "\xc0\0\0\x7f\xff\xff", 6);
    process_expect(raw, 0, NULL);
    process_expect(FIRTREE("convert", scratch_text("loud.txt", "1.5\n0\n"), "-", "--to", "S16_LE"),
                   0, "clipped: 1");
}

static void options_reach_the_loader(void **state)
{
    (void)state;
    const char *left = scratch_text("left.txt", "0\n1\n0.5\n0.25\n");
    const char *right = scratch_text("right.txt", "0\n-1\n");
    assert_prints(FIRTREE("convert", left, "-", "--add-file", right, "--pick", "2,1", "--trim",
                          "--length", "2", "--reverse", "--pre-delay", "0.125ms", "--rate", "8000"),
                  "0.00000000e+00 0.00000000e+00\n0.00000000e+00 5.00000000e-01\n"
                  "-1.00000000e+00 1.00000000e+00\n");
    process_expect(FIRTREE("convert", left, "-", "--matrix", "1x4"), 0, "--matrix 1x4");

    const char *out = scratch_path("rated.wav");
    process_expect(FIRTREE("convert", left, out, "--filter-rate", "44100"), 0, NULL);
    const Sound sound = sound_read(out);
    assert_true(sound.info.samplerate == 44100 && sound.info.frames == 4);
    free(sound.samples);
}

static void wrong_usage_is_told(void **state)
{
    (void)state;
    const char *path = scratch_text("taps.txt", "1 0.5\n0 0\n");
    process_expect(FIRTREE("convert", path, scratch_path("a.raw")), 2, "--to");
    process_expect(FIRTREE("convert", path, "-", "--format", "S17"), 2, "S16_LE");
    process_expect(FIRTREE("convert", path, "-", "--pick", "1,"), 2, "such as 1,4");
    process_expect(FIRTREE("convert", path, "-", "--matrix", "0x2"), 2, "1x1");
    process_expect(FIRTREE("convert", path, "-", "--encoding", "pcm16"), 2, "audio files");
    process_expect(FIRTREE("convert", path, scratch_path("a.pcm")), 1, "--pick");
}

static void the_output_may_be_the_input(void **state)
{
    (void)state;
    const char *path = scratch_text("same.txt", "1\n0.5\n");
    process_expect(FIRTREE("convert", path, path, "--reverse"), 0, NULL);
    assert_file_holds(path, "5.00000000e-01\n1.00000000e+00\n");
}

static void an_old_file_survives_a_full_disk(void **state)
{
    (void)state;
    static const char *const names[] = {"full/a.wav", "full/a.txt", "full/a.pcm"};
    const char *source = sound_write_noise("long.wav", FLOAT_WAV, 1, 100000);
    for (size_t index = 0; index < 3; index++) {
        const char *path = scratch_text(names[index], "old");
        process_expect(SHELL("ulimit -f 64; exec \"$0\" convert \"$1\" \"$2\"", source, path), 1,
                       "cannot write");
        assert_file_holds(path, "old");
        assert_int_equal(folder_count_files(scratch_path("full")), index + 1);
    }
    process_expect(SHELL("exec \"$0\" convert \"$1\" - >/dev/full", source), 1, "No space");
}

static void an_old_file_survives_an_interruption(void **state)
{
    (void)state;
    const char *path = scratch_text("stopped/a.txt", "old");
    Process *process =
        process_start(WORDS(firtree_program(), "convert", scratch_text("one.txt", "1\n"), path,
                            "--pre-delay", "16000000", "--matrix", "8x8"),
                      NULL);
    while (folder_count_files(scratch_path("stopped")) == 1 && process_running(process)) {
        sleep_seconds(0.002);
    }
    assert_int_equal(process_stop(process, SIGTERM, COMMAND_SECONDS), 128 + SIGTERM);
    process_free(process);
    assert_file_holds(path, "old");
    assert_int_equal(folder_count_files(scratch_path("stopped")), 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_format_gives_the_taps_back),
        cmocka_unit_test(other_programs_get_their_formats),
        cmocka_unit_test(options_reach_the_loader),
        cmocka_unit_test(wrong_usage_is_told),
        cmocka_unit_test(the_output_may_be_the_input),
        cmocka_unit_test(an_old_file_survives_a_full_disk),
        cmocka_unit_test(an_old_file_survives_an_interruption),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
