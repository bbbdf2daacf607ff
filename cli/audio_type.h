/* The types of audio file that can be written, and how their samples are encoded. */
#ifndef FIRTREE_CLI_AUDIO_TYPE_H
#define FIRTREE_CLI_AUDIO_TYPE_H

#include "cli/audio_writer.h"

enum { WAV_HEADER_BYTES = 46 };

typedef struct {
    int format;           /* libsndfile's */
    unsigned bytes;       /* of a sample; 0 where it is compressed with loss */
    bool is_integer;      /* so that samples are rounded and clipped */
    uint64_t most_frames; /* that the file can hold */
} AudioType;

bool audio_type_choose(const char *path, AudioLayout layout, AudioType *type, Report *report);

/* For a pipe, where libsndfile cannot go back to complete a header. Turns a WAV type into bare
 * samples, and makes the header to send first. False for any other type. */
bool audio_type_stream(AudioType *type, AudioLayout layout, uint8_t header[WAV_HEADER_BYTES]);

#endif
