#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/audio_writer.h"
#include "tests/cli/sound.h"
#include "tests/support/reference.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

static Report report;

static AudioLevels mono_write(const char *path, Encoding encoding, uint64_t stated,
                              const float *samples, size_t frames)
{
    report = (Report){0};
    AudioWriter *writer = audio_writer_open(
        path, (AudioLayout){SOUND_RATE, 1, stated, .encoding = encoding}, &report);
    assert_non_null(writer);
    assert_true(audio_writer_write(writer, samples, frames));
    const AudioLevels levels = audio_writer_levels(writer);
    assert_true(audio_writer_finish(writer));
    return levels;
}

static void every_type_and_encoding_keeps_16_bit_samples(void **state)
{
    (void)state;
    enum { FRAMES = 65536 };
    static float ramp[FRAMES];
    for (int frame = 0; frame < FRAMES; frame++) {
        ramp[frame] = (float)(frame - 32768) / 32768;
    }
    for (const char *const *type = WORDS("wav", "RF64", "w64", "caf", "aiff", "flac"); *type;
         type++) {
        for (Encoding encoding = ENCODING_AUTO; encoding <= ENCODING_PCM32; encoding++) {
            const bool in_flac =
                !encoding || encoding == ENCODING_PCM16 || encoding == ENCODING_PCM24;
            if (strcmp(*type, "flac") == 0 && !in_flac) {
                continue;
            }
            const char *path = scratch_path("ramp.%s", *type);
            assert_int_equal(mono_write(path, encoding, FRAMES, ramp, FRAMES).clipped, 0);
            Sound sound = sound_read(path);
            assert_int_equal(sound.info.frames, FRAMES);
            assert_memory_equal(sound.samples, ramp, sizeof ramp);
            free(sound.samples);
        }
    }
}

static void integers_round_and_clip_and_say_so(void **state)
{
    (void)state;
    const float step = 1.0F / 32768;
    const float samples[] = {0.4F * step, 0.6F * step, -0.6F * step, 1, -1, 2, -1.5F, 1e30F};
    const float wanted[] = {0, step, -step, 1 - step, -1, 1 - step, -1, 1 - step};
    const char *path = scratch_path("loud.wav");
    assert_int_equal(mono_write(path, ENCODING_PCM16, 8, samples, 8).clipped, 3);
    assert_non_null(strstr(report.warnings[0], "3 samples clipped: the peak is +600.00 dBFS"));
    Sound sound = sound_read(path);
    assert_memory_equal(sound.samples, wanted, sizeof wanted);
    free(sound.samples);

    assert_int_equal(mono_write(path, ENCODING_AUTO, 8, samples, 8).clipped, 0);
    assert_int_equal(report.warning_count, 0);
    sound = sound_read(path);
    assert_memory_equal(sound.samples, samples, sizeof samples);
    free(sound.samples);
}

static void the_peak_is_found_anywhere(void **state)
{
    (void)state;
    enum { FRAMES = 37 };
    for (int at = 0; at < FRAMES; at++) {
        float samples[FRAMES] = {0};
        samples[at] = -3;
        assert_true(mono_write("/dev/null", ENCODING_AUTO, FRAMES, samples, FRAMES).peak == 3);
    }
}

static void wav_past_4_gb_is_rf64(void **state)
{
    (void)state;
    const struct {
        uint64_t frames;
        const char *magic;
    } cases[] = {{1070000000, "RIFF"}, {1U << 30, "RF64"}, {AUDIO_LENGTH_UNKNOWN, "RIFF"}};
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
        const char *path = scratch_path("long.wav");
        mono_write(path, ENCODING_AUTO, cases[index].frames, (float[]){0.5F}, 1);
        char *bytes = file_read(path, NULL);
        assert_memory_equal(bytes, cases[index].magic, 4);
        free(bytes);
    }
    AudioType type;
    const AudioLayout unknown = {SOUND_RATE, 2, AUDIO_LENGTH_UNKNOWN, .encoding = ENCODING_AUTO};
    assert_true(audio_type_choose("long.wav", unknown, &type, &report));
    assert_true(type.most_frames == UINT64_MAX);
    assert_true(audio_type_choose("long.aiff", unknown, &type, &report));
    assert_below(type.most_frames, 1U << 29);
}

static void a_replaced_file_keeps_its_mode_and_its_links(void **state)
{
    (void)state;
    const char *target = scratch_text("linked/take.wav", "old");
    const char *link = scratch_path("linked/latest.wav");
    assert_int_equal(chmod(target, 0640), 0);
    assert_int_equal(symlink("take.wav", link), 0);
    mono_write(link, ENCODING_AUTO, 1, (float[]){0.5F}, 1);
    struct stat status;
    assert_true(lstat(link, &status) == 0 && S_ISLNK(status.st_mode));
    assert_true(stat(target, &status) == 0 && (status.st_mode & 0777) == 0640);
    assert_true(status.st_size > WAV_HEADER_BYTES);
    assert_int_equal(folder_count_files(scratch_path("linked")), 2);
}

static void what_cannot_be_written_is_refused(void **state)
{
    (void)state;
    const struct {
        const char *path;
        uint32_t channels;
        Encoding encoding;
        const char *cause;
    } cases[] = {
        {scratch_path("refused/a.xyz"), 1, ENCODING_AUTO, "end the name in wav, "},
        {scratch_path("refused/a.flac"), 1, ENCODING_FLOAT, "cannot hold float samples"},
        {scratch_path("refused/a.flac"), 9, ENCODING_AUTO, "cannot hold 9 channels"},
        {scratch_path("refused"), 1, ENCODING_AUTO, "Is a directory"},
        {"/dev/full", 1, ENCODING_AUTO, "No space left"},
    };
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
        report = (Report){0};
        const AudioLayout layout = {SOUND_RATE, cases[index].channels, 1,
                                    .encoding = cases[index].encoding};
        assert_null(audio_writer_open(cases[index].path, layout, &report));
        assert_non_null(strstr(report.error, cases[index].path));
        assert_non_null(strstr(report.error, cases[index].cause));
    }
    assert_int_equal(folder_count_files(scratch_path("refused")), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_type_and_encoding_keeps_16_bit_samples),
        cmocka_unit_test(integers_round_and_clip_and_say_so),
        cmocka_unit_test(the_peak_is_found_anywhere),
        cmocka_unit_test(wav_past_4_gb_is_rf64),
        cmocka_unit_test(a_replaced_file_keeps_its_mode_and_its_links),
        cmocka_unit_test(what_cannot_be_written_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
