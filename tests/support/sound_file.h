/* Audio files of interleaved floats. Whatever goes wrong fails the test. */
#ifndef FIRTREE_TESTS_SOUND_FILE_H
#define FIRTREE_TESTS_SOUND_FILE_H

#include <sndfile.h>

#define FLOAT_WAV (SF_FORMAT_WAV | SF_FORMAT_FLOAT)

/* Writes a file in the scratch folder, and returns its path. */
const char *sound_file_write(const char *name, int format, int rate, int channels,
                             const float *samples, size_t frames);

/* The caller frees the samples. */
float *sound_file_read(const char *path, SF_INFO *info);

#endif
