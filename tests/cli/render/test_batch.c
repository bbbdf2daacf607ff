/* firtree render --into */
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/cli/sound.h"
#include "tests/support/reference.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

enum { PCM_WAV = SF_FORMAT_WAV | SF_FORMAT_PCM_16 }; /* whose header holds no time of day */

static const char *filter;

static void assert_as_if_alone(const char *input, const char *output)
{
    const char *alone = scratch_path("alone%s", strrchr(output, '.'));
    process_expect(FIRTREE("render", filter, input, alone), 0, NULL);
    assert_files_equal(output, alone);
}

static void each_is_rendered_as_if_alone_and_a_bad_one_is_named(void **state)
{
    (void)state;
    float *noise = make_noise(3000, 1);
    const char *const inputs[] = {
        sound_write_noise("a.wav", FLOAT_WAV, 2, 100000),
        sound_write_noise("b.flac", SF_FORMAT_FLAC | SF_FORMAT_PCM_16, 1, 70000),
        sound_file_write("c.au", SF_FORMAT_AU | SF_FORMAT_PCM_16, 44100, 3, noise, 1000),
    };
    free(noise);
    const char *folder = scratch_path("new");
    Process *run =
        SHELL("exec \"$0\" render \"$2\" \"$3\" \"$4\" --json --into \"$1/deep\" \"$5\" \"$6\"",
              folder, filter, inputs[0], scratch_text("bad.wav", "words"), inputs[1], inputs[2]);
    assert_non_null(strstr(run->out, "/new/deep/c.wav\"}\n"));
    assert_non_null(strstr(run->err, "1 of 4 files could not be rendered"));
    process_expect(run, 1, "bad.wav: cannot read it as audio");
    assert_int_equal(folder_count_files(scratch_path("new/deep")), 3);
    assert_as_if_alone(inputs[0], scratch_path("new/deep/a.wav"));
    assert_as_if_alone(inputs[1], scratch_path("new/deep/b.flac"));
    assert_as_if_alone(inputs[2], scratch_path("new/deep/c.wav"));
}

static void no_two_share_a_name(void **state)
{
    (void)state;
    const char *const inputs[] = {
        sound_write_noise("one/take.wav", FLOAT_WAV, 1, 10),
        sound_write_noise("two/Take.wav", FLOAT_WAV, 1, 20),
        sound_write_noise("one/take.au", SF_FORMAT_AU | SF_FORMAT_FLOAT, 1, 30),
        sound_write_noise("one/take-2.wav", FLOAT_WAV, 1, 40),
        sound_write_noise("one/link.wav", FLOAT_WAV, 1, 50),
    };
    assert_int_equal(symlink("take.wav", scratch_path("named/link.wav")), 0);
    process_expect(FIRTREE("render", "--into", scratch_path("named"), filter, inputs[0], inputs[1],
                           inputs[2], inputs[3], inputs[4]),
                   0, "another input has its name");
    const char *const names[] = {"take", "Take-3", "take-4", "take-2", "link-5"};
    for (size_t index = 0; index < sizeof names / sizeof *names; index++) {
        assert_as_if_alone(inputs[index], scratch_path("named/%s.wav", names[index]));
    }
}

static void neither_an_input_nor_the_filter_is_replaced(void **state)
{
    (void)state;
    const char *own = sound_write_noise("home/own.wav", PCM_WAV, 1, 10);
    const char *cabinet = sound_write_noise("home/cabinet.wav", PCM_WAV, 1, 2);
    Process *run = FIRTREE("render", "--into", scratch_path("home"), cabinet, own,
                           sound_write_noise("away/cabinet.wav", FLOAT_WAV, 1, 20),
                           sound_write_noise("away/fine.wav", FLOAT_WAV, 1, 20));
    assert_non_null(strstr(run->err, "cabinet.wav: this is the filter"));
    process_expect(run, 1, "would replace the input");
    assert_files_equal(own, sound_write_noise("copy.wav", PCM_WAV, 1, 10));
    assert_files_equal(cabinet, sound_write_noise("copy.wav", PCM_WAV, 1, 2));
    assert_int_equal(folder_count_files(scratch_path("home")), 3);
}

static void wrong_usage_is_refused(void **state)
{
    (void)state;
    const char *folder = scratch_path("unused");
    process_expect(FIRTREE("render", "--into", folder, filter), 2, "missing IN...");
    process_expect(FIRTREE("render", "--into", folder, filter, "-"), 2, "needs files");
    process_expect(FIRTREE("render", filter, filter, "a.wav", "b.wav"), 2, "one argument too many");
    process_expect(FIRTREE("render", "--into", filter, filter, filter), 1, "Not a directory");
}

/* The inputs are pipes that stay open, so the run cannot end before it is stopped. */
static void a_terminal_shows_progress_and_a_signal_leaves_nothing(void **state)
{
    (void)state;
    size_t size = 0;
    char *bytes = file_read(sound_write_noise("long.wav", FLOAT_WAV, 1, 200000), &size);
    const char *pipes[] = {scratch_path("first"), scratch_path("second")};
    int feeds[2];
    for (int index = 0; index < 2; index++) {
        assert_int_equal(mkfifo(pipes[index], 0600), 0);
        feeds[index] = open(pipes[index], O_RDWR | O_CLOEXEC);
        assert_true(fcntl(feeds[index], F_SETPIPE_SZ, (int)size) >= (int)size);
        assert_int_equal(write(feeds[index], bytes, size - 4), size - 4);
    }
    const int terminal = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
    assert_true(terminal >= 0 && grantpt(terminal) == 0 && unlockpt(terminal) == 0);
    Process *run = process_start(
        WORDS("sh", "-c", "exec \"$0\" render --into \"$1\" \"$2\" \"$3\" \"$4\" 2>\"$5\"",
              firtree_program(), scratch_path("stopped"), filter, pipes[0], pipes[1],
              ptsname(terminal)),
        NULL);
    char shown[256] = "";
    assert_true(read(terminal, shown, sizeof shown - 1) > 0);
    assert_non_null(strstr(shown, "0 of 2 files done"));
    process_stop(run, SIGTERM, COMMAND_SECONDS);
    process_expect(run, 128 + SIGTERM, NULL);
    assert_int_equal(folder_count_files(scratch_path("stopped")), 0);
    close(terminal);
    close(feeds[0]);
    close(feeds[1]);
    free(bytes);
}

int main(void)
{
    filter = sound_write("filter.wav", FLOAT_WAV, 1, (float[]){0.5F, 0.25F, -0.125F}, 3);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_is_rendered_as_if_alone_and_a_bad_one_is_named),
        cmocka_unit_test(no_two_share_a_name),
        cmocka_unit_test(neither_an_input_nor_the_filter_is_replaced),
        cmocka_unit_test(wrong_usage_is_refused),
        cmocka_unit_test(a_terminal_shows_progress_and_a_signal_leaves_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
