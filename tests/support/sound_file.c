#include "tests/support/sound_file.h"

#include "tests/support/reference.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

const char *sound_file_write(const char *name, int format, int rate, int channels,
                             const float *samples, size_t frames)
{
    const char *path = scratch_path("%s", name);
    SF_INFO info = {.samplerate = rate, .channels = channels, .format = format};
    SNDFILE *file = sf_open(path, SFM_WRITE, &info);
    assert_non_null(file);
    assert_int_equal(sf_writef_float(file, samples, (sf_count_t)frames), frames);
    assert_int_equal(sf_close(file), 0);
    return path;
}

float *sound_file_read(const char *path, SF_INFO *info)
{
    *info = (SF_INFO){0};
    SNDFILE *file = sf_open(path, SFM_READ, info);
    if (!file) {
        fail_msg("cannot read %s: %s", path, sf_strerror(NULL));
    }
    float *samples = must_calloc(info->frames * info->channels + 1, sizeof *samples);
    assert_int_equal(sf_readf_float(file, samples, info->frames), info->frames);
    sf_close(file);
    return samples;
}
