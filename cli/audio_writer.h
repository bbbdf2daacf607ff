/* Writes an audio file, whole or not at all. */
#ifndef FIRTREE_CLI_AUDIO_WRITER_H
#define FIRTREE_CLI_AUDIO_WRITER_H

#include "cli/audio_type.h"

typedef struct {
    double peak;      /* before any clipping; 1 is full scale */
    uint64_t clipped; /* samples */
} AudioLevels;

typedef struct AudioWriter AudioWriter;

/* The extension gives the type, and with none it is WAV. Returns NULL on failure. `path` and
 * `report` must outlive the writer. */
AudioWriter *audio_writer_open(const char *path, AudioLayout layout, Report *report);

/* Before any samples. `kind` is libsndfile's, as SF_STR_TITLE. A type without it drops it. */
void audio_writer_tag(AudioWriter *writer, int kind, const char *text);

/* Both take interleaved samples, with the channels in the order of speakers.h. */
bool audio_writer_write(AudioWriter *writer, const float *samples, size_t frames);
bool audio_writer_write_double(AudioWriter *writer, const double *samples, size_t frames);

AudioLevels audio_writer_levels(const AudioWriter *writer);

/* Puts the file in place, warns of clipping in the report, and frees the writer. Fails if any
 * write did. */
bool audio_writer_finish(AudioWriter *writer);

/* Leaves the path as it was, and frees the writer, or NULL. */
void audio_writer_abandon(AudioWriter *writer);

#endif
