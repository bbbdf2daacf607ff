#include "tests/cli/sound.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/reference.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

const char *sound_write(const char *name, int format, int channels, const float *samples,
                        size_t frames)
{
    return sound_file_write(name, format, SOUND_RATE, channels, samples, frames);
}

const char *sound_write_noise(const char *name, int format, int channels, size_t frames)
{
    float *noise = make_noise(frames * channels + 1, frames + channels);
    const char *path = sound_write(name, format, channels, noise, frames);
    free(noise);
    return path;
}

Sound sound_read(const char *path)
{
    Sound sound = {0};
    sound.samples = sound_file_read(path, &sound.info);
    return sound;
}

float *sound_channel(const Sound *sound, int channel)
{
    float *samples = must_calloc(sound->info.frames + 1, sizeof *samples);
    for (sf_count_t frame = 0; frame < sound->info.frames; frame++) {
        samples[frame] = sound->samples[frame * sound->info.channels + channel];
    }
    return samples;
}

const char *firtree_program(void)
{
    const char *program = getenv("FIRTREE");
    assert_non_null(program);
    return program;
}

static bool tells_only_of_levels(const char *text)
{
    for (const char *end = NULL; *text; text = end + 1) {
        end = strchr(text, '\n');
        const char *output = strstr(text, "it passes full scale");
        const char *filter = strstr(text, "the filter is very loud");
        if (!end || !((output && output < end) || (filter && filter < end))) {
            return false;
        }
    }
    return true;
}

const char MAY_BE_LOUD[] = "at most a warning of the level";

void process_expect(Process *process, int status, const char *message)
{
    const bool told = !message                 ? !*process->err
                      : message == MAY_BE_LOUD ? tells_only_of_levels(process->err)
                                               : strstr(process->err, message) != NULL;
    if (process->status != status || !told) {
        fail_msg("wanted status %d and '%s', got %d and '%s'", status, message ? message : "",
                 process->status, process->err);
    }
    process_free(process);
}

void assert_file_holds(const char *path, const char *text)
{
    char *held = file_read(path, NULL);
    assert_non_null(held);
    assert_string_equal(held, text);
    free(held);
}

void assert_files_equal(const char *one, const char *other)
{
    size_t sizes[2] = {0};
    char *bytes[2] = {file_read(one, &sizes[0]), file_read(other, &sizes[1])};
    assert_true(bytes[0] && bytes[1] && sizes[0] == sizes[1] &&
                memcmp(bytes[0], bytes[1], sizes[0]) == 0);
    free(bytes[0]);
    free(bytes[1]);
}

size_t folder_count_files(const char *folder)
{
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, NULL, NULL);
    assert_true(count >= 2);
    for (int index = 0; index < count; index++) {
        free(entries[index]);
    }
    free(entries);
    return (size_t)count - 2;
}
