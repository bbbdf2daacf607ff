/* Reads all the audio in a file or a pipe, for filters and for what is rendered.
 *
 * libsndfile decodes it. But it believes a header's sizes, stops at the end of a chain's first
 * part, and does not say when a file ends early, so filters/audio/ looks at the container too. */
#ifndef FIRTREE_FILTERS_AUDIO_SOURCE_H
#define FIRTREE_FILTERS_AUDIO_SOURCE_H

#include <sndfile.h>

#include "filters/speakers.h"

#define AUDIO_LENGTH_UNKNOWN UINT64_MAX

typedef struct AudioDecoder AudioDecoder;

typedef struct {
    int format; /* libsndfile's */
    int rate;
    int channels;
    uint64_t frames; /* or AUDIO_LENGTH_UNKNOWN, as for a pipe or a chain */
    Speakers speakers;

    /* Each is a clause for the user, or NULL. They are final only when all has been read. */
    const char *missing; /* why there is less than there should be */
    const char *doubt;   /* what was guessed, or left out */

    char error[256];   /* the cause of a failure */
    bool unknown_type; /* is that cause */
    AudioDecoder *decoder;
} AudioSource;

/* The descriptor stays the caller's. `path` may be NULL; with it, the extension can tell a type
 * that the content does not. Close the source after a failure too. */
bool audio_source_open(AudioSource *source, int descriptor, const char *path);
void audio_source_close(AudioSource *source);

/* Reads interleaved samples. Returns the frames read, which are fewer only at the end, or -1. */
int64_t audio_source_read(AudioSource *source, float *samples, size_t frames);

/* The same for an integer file, with the samples in the top bits. */
int64_t audio_source_read_integers(AudioSource *source, int32_t *samples, size_t frames);

/* Before any reading. `kind` is libsndfile's, as SF_STR_TITLE. NULL where there is no such tag. */
const char *audio_source_tag(const AudioSource *source, int kind);

#endif
