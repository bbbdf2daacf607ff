/* Nothing is lost when firtree render fails, and its memory does not grow. */
#include <math.h>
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

enum { MEGABYTE = 1 << 20 };

static const char *filter;
static const char *input;

static int files_make(void **state)
{
    (void)state;
    signal(SIGPIPE, SIG_IGN);
    filter = sound_write_noise("filter.wav", FLOAT_WAV, 1, 5000);
    input = sound_write_noise("in.wav", FLOAT_WAV, 2, 400000);
    return 0;
}

static const char *old_output(const char *extension)
{
    char name[64];
    snprintf(name, sizeof name, "%s/old.%s", extension, extension);
    return scratch_text(name, "the old take");
}

static void assert_old_output_is_alone(const char *extension)
{
    assert_file_holds(scratch_path("%s/old.%s", extension, extension), "the old take");
    assert_int_equal(folder_count_files(scratch_path("%s", extension)), 1);
}

static void the_output_may_be_the_input(void **state)
{
    (void)state;
    const char *apart = scratch_path("apart.wav");
    const char *same = sound_write_noise("same.wav", FLOAT_WAV, 2, 400000);
    process_expect(FIRTREE("render", filter, same, apart), 0, MAY_BE_LOUD);
    process_expect(FIRTREE("render", filter, same, same), 0, MAY_BE_LOUD);
    assert_files_equal(same, apart);
}

static void a_full_disk_keeps_the_old_output(void **state)
{
    (void)state;
    for (const char *const *type = WORDS("wav", "flac", "ogg"); *type; type++) {
        process_expect(SHELL("ulimit -f 40; exec \"$0\" render --wet -40 \"$@\"", filter, input,
                             old_output(*type)),
                       1, "cannot write it: File too large");
        assert_old_output_is_alone(*type);
    }
    process_expect(FIRTREE("render", filter, input, "/dev/full"), 1, "No space left");
}

/* Starts a render of an endless WAV stream, and returns the end to feed it from. */
static FILE *endless_start(Process **process, const char *output)
{
    static const char header[] = "RIFF\xff\xff\xff\x7fWAVEfmt \x10\0\0\0\1\0\2\0\x80\xbb\0\0"
                                 "\0\xee\2\0\4\0\x10\0data\0\xff\xff\x7f";
    const char *path = scratch_path("endless");
    unlink(path);
    assert_int_equal(mkfifo(path, 0600), 0);
    *process = process_start(WORDS(firtree_program(), "render", filter, path, output), NULL);
    FILE *feed = fopen(path, "we");
    assert_int_equal(fwrite(header, sizeof header - 1, 1, feed), 1);
    return feed;
}

static void endless_feed(FILE *feed, int megabytes)
{
    static char bytes[MEGABYTE];
    memset(bytes, 1, sizeof bytes);
    for (int count = 0; count < megabytes; count++) {
        assert_int_equal(fwrite(bytes, sizeof bytes, 1, feed), 1);
    }
}

static void an_interruption_keeps_the_old_output(void **state)
{
    (void)state;
    const int signals[] = {SIGINT, SIGTERM, SIGHUP, SIGKILL};
    for (size_t index = 0; index < sizeof signals / sizeof *signals; index++) {
        Process *process = NULL;
        FILE *feed = endless_start(&process, old_output("wav"));
        endless_feed(feed, 3); /* more than the pipe and the blocks hold, so writing has begun */
        process_stop(process, signals[index], COMMAND_SECONDS);
        process_expect(process, 128 + signals[index], MAY_BE_LOUD);
        fclose(feed);
        assert_file_holds(scratch_path("wav/old.wav"), "the old take");
        if (signals[index] != SIGKILL) {
            assert_old_output_is_alone("wav");
        }
    }
}

static long resident_peak_kb(const Process *process)
{
    char line[256];
    snprintf(line, sizeof line, "/proc/%ld/status", (long)process->id);
    FILE *status = fopen(line, "re");
    long peak = 0;
    while (peak == 0 && fgets(line, sizeof line, status)) {
        peak = strncmp(line, "VmHWM:", 6) == 0 ? strtol(line + 6, NULL, 10) : 0;
    }
    fclose(status);
    assert_true(peak > 0);
    return peak;
}

static void memory_does_not_grow_with_the_input(void **state)
{
    (void)state;
    Process *process = NULL;
    FILE *feed = endless_start(&process, "/dev/null");
    endless_feed(feed, 8);
    const long early = resident_peak_kb(process);
    endless_feed(feed, 32);
    assert_below(resident_peak_kb(process) - early, 4096);
    fclose(feed);
    process_wait(process, COMMAND_SECONDS);
    process_expect(process, 0, MAY_BE_LOUD);
}

static const char *cut_in_half(const char *path)
{
    struct stat status;
    assert_true(stat(path, &status) == 0 && truncate(path, status.st_size / 2) == 0);
    return path;
}

static void bad_input_is_named_and_writes_nothing(void **state)
{
    (void)state;
    const char *out = old_output("caf");
    const int flac = SF_FORMAT_FLAC | SF_FORMAT_PCM_16;
    const char *const cases[][2] = {
        {scratch_path("absent.wav"), "absent.wav: cannot read it: No such file"},
        {scratch_folder(), "it is a folder"},
        {scratch_text("words.wav", "not audio at all"), "words.wav: cannot read it as audio"},
        {scratch_text("empty.wav", ""), "empty.wav: cannot read it as audio"},
        {sound_write_noise("wide.wav", FLOAT_WAV, 65, 1), "65 channels, and the limit is 64"},
        {cut_in_half(sound_write_noise("cut.flac", flac, 2, 300000)), "cut.flac: cannot read all"},
    };
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
        process_expect(FIRTREE("render", filter, cases[index][0], out), 1, cases[index][1]);
    }
    process_expect(FIRTREE("render", scratch_path("none.wav"), input, out), 1, "none.wav");
    process_expect(FIRTREE("render", "--matrix", "1x1", filter, input, out), 1,
                   "2 channels, but the filter takes 1");
    process_expect(FIRTREE("render", "--rate", "44100", filter, input, out), 1, "48000 Hz");
    assert_old_output_is_alone("caf");
}

static void a_pipe_gives_what_the_file_does(void **state)
{
    (void)state;
    const int formats[] = {SF_FORMAT_RF64, SF_FORMAT_CAF, SF_FORMAT_FLAC};
    const char *const outputs[] = {scratch_path("direct.caf"), scratch_path("piped.caf")};
    for (size_t index = 0; index < sizeof formats / sizeof *formats; index++) {
        const char *in = sound_write_noise("piped", formats[index] | SF_FORMAT_PCM_16, 2, 100);
        process_expect(FIRTREE("render", filter, in, outputs[0]), 0, MAY_BE_LOUD);
        process_expect(SHELL("cat \"$2\" | \"$0\" render \"$1\" - \"$3\"", filter, in, outputs[1]),
                       0, MAY_BE_LOUD);
        assert_files_equal(outputs[0], outputs[1]);
    }
}

static void the_filter_and_its_files_are_never_the_output(void **state)
{
    (void)state;
    const char *room = sound_write_noise("room.wav", SF_FORMAT_WAV | SF_FORMAT_PCM_16, 1, 2);
    scratch_text("inner.txt", "Convolution: room.wav\n");
    const char *outer = scratch_text("outer.txt", "Include: inner.txt\n");
    const char *link = scratch_path("link.wav");
    assert_int_equal(symlink(room, link), 0);
    process_expect(FIRTREE("render", room, input, room), 1, "this is the filter");
    process_expect(FIRTREE("render", room, input, link), 1, "this is the filter");
    process_expect(SHELL("\"$0\" render \"$1\" \"$2\" - >>\"$1\"", room, input), 1,
                   "this is the filter");
    process_expect(FIRTREE("render", outer, input, room), 1, "a file that the filter uses");
    process_expect(FIRTREE("render", "--add-file", link, filter, input, room), 1,
                   "a file that the filter uses");
    assert_files_equal(room, sound_write_noise("copy.wav", SF_FORMAT_WAV | SF_FORMAT_PCM_16, 1, 2));
}

static void files_for_other_devices_and_rates_are_never_the_output(void **state)
{
    (void)state;
    const char *idle = scratch_text("idle 44100-2.wav", "the other room");
    scratch_text("far.txt", "Include: far.txt\nConvolution: \"Idle 44100-2.wav\"\n");
    static const char *const texts[] = {
        "If: sampleRate == 1\nConvolution: idle 44100-2.wav\nEndIf:\n",
        "If: sampleRate == 1\nConvolution: .\\idle `sampleRate`-2.wav\nEndIf:\n",
        "Device: Headset\nInclude: far.txt\nDevice: Desk\n",
    };
    for (size_t index = 0; index < sizeof texts / sizeof *texts; index++) {
        char text[256];
        snprintf(text, sizeof text, "Delay: 1 ms\n%s", texts[index]);
        const char *config = scratch_text("config.txt", text);
        const char *device = index == 2 ? "--for-device=desk" : "--rate=48000";
        process_expect(FIRTREE("render", device, config, input, idle), 1, "that the filter uses");
        process_expect(FIRTREE("convert", device, config, idle), 1, "that the filter uses");
        process_expect(FIRTREE("convert", device, config, scratch_text("idle 48000-3.wav", "old")),
                       0, NULL);
    }
    const char *yaml = scratch_text(
        "c.yml", "filters:\n  a: {type: Conv, parameters: {filename: idle $samplerate$-$channels$."
                 "wav, type: Wav}}\npipeline:\n  - {type: Filter, names: [a], bypassed: true}\n");
    Process *run = FIRTREE("render", yaml, input, idle);
    process_expect(run, 1, strstr(run->err, "libyaml") ? "c.yml" : "that the filter uses");
    assert_file_holds(idle, "the other room");
}

static void float_output_past_full_scale_is_kept_with_a_warning(void **state)
{
    (void)state;
    const char *unit = scratch_text("unit.txt", "1\n0\n");
    const char *full = sound_write("full.wav", FLOAT_WAV, 1, (float[]){-1, 1}, 2);
    const char *out = scratch_path("out.wav");
    process_expect(FIRTREE("render", unit, full, out), 0, NULL);
    process_expect(FIRTREE("render", "--wet", "6", unit, full, out), 0, "the peak is +6.00 dBFS");
    Sound sound = sound_read(out);
    assert_true(sound.samples[1] > 1.99F);
    free(sound.samples);
}

static void a_filter_from_another_rate_adds_to_the_dry_signal(void **state)
{
    (void)state;
    const char *impulse = sound_write("impulse.wav", FLOAT_WAV, 1, (float[100]){[50] = 0.25F}, 100);
    const char *at_once = sound_file_write("44k.wav", FLOAT_WAV, 44100, 1, (float[64]){1}, 64);
    const char *out = scratch_path("out.wav");
    process_expect(FIRTREE("render", "--dry", "0", at_once, impulse, out), 0, NULL);
    Sound sound = sound_read(out);
    for (int hertz = 0; hertz <= 20000; hertz += 200) {
        const double gain =
            reference_gain_db(sound.samples, sound.info.frames, (double)hertz / SOUND_RATE);
        assert_below(fabs(gain - 20 * log10(0.5)), 0.05);
    }
    free(sound.samples);
}

/* Doubles, so that the header's 2 GB are few samples. */
static void a_stream_is_read_past_the_length_that_its_header_guessed(void **state)
{
    (void)state;
#ifdef __SANITIZE_ADDRESS__
    skip(); /* too slow */
#endif
    static const char header[] = "RIFF\xff\xff\xff\x7fWAVEfmt \x10\0\0\0\3\0\1\0\x80\xbb\0\0"
                                 "\0\xdc\5\0\x08\0\x40\0data\0\xf0\xff\x7f";
    const char *line =
        "head -c 2148000000 /dev/zero | cat \"$2\" - | \"$0\" render --json \"$1\" - /dev/null";
    Process *run = SHELL(line, filter, scratch_write("header", header, sizeof header - 1));
    assert_non_null(strstr(run->out, "\"input_frames\":268500000,"));
    process_expect(run, 0, MAY_BE_LOUD);
}

static void a_wav_that_was_cut_short_is_rendered_with_a_warning(void **state)
{
    (void)state;
    const char *cut = cut_in_half(sound_write_noise("cut.wav", FLOAT_WAV, 2, 1000));
    process_expect(FIRTREE("render", filter, cut, scratch_path("out.wav")), 0,
                   "cut.wav: it is shorter than its header says");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_output_may_be_the_input),
        cmocka_unit_test(a_full_disk_keeps_the_old_output),
        cmocka_unit_test(an_interruption_keeps_the_old_output),
        cmocka_unit_test(memory_does_not_grow_with_the_input),
        cmocka_unit_test(bad_input_is_named_and_writes_nothing),
        cmocka_unit_test(a_pipe_gives_what_the_file_does),
        cmocka_unit_test(the_filter_and_its_files_are_never_the_output),
        cmocka_unit_test(files_for_other_devices_and_rates_are_never_the_output),
        cmocka_unit_test(float_output_past_full_scale_is_kept_with_a_warning),
        cmocka_unit_test(a_filter_from_another_rate_adds_to_the_dry_signal),
        cmocka_unit_test(a_stream_is_read_past_the_length_that_its_header_guessed),
        cmocka_unit_test(a_wav_that_was_cut_short_is_rendered_with_a_warning),
    };
    return cmocka_run_group_tests(tests, files_make, NULL);
}
