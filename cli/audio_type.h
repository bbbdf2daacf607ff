/* The types of audio file that can be written, and how their samples are encoded. */
#ifndef FIRTREE_CLI_AUDIO_TYPE_H
#define FIRTREE_CLI_AUDIO_TYPE_H

#include "cli/options.h"
#include "filters/audio_source.h"

typedef enum {
    ENCODING_AUTO, /* float, or the best that the type of file has */
    ENCODING_FLOAT,
    ENCODING_DOUBLE,
    ENCODING_PCM16,
    ENCODING_PCM24,
    ENCODING_PCM32
} Encoding;

extern const Option encoding_options[]; /* Encoding: --encoding */

typedef struct {
    uint32_t rate;
    uint32_t channels;
    uint64_t frames; /* to be written; it decides between WAV and RF64 */
    Encoding encoding;
    Speakers speakers;
} AudioLayout;

enum { WAV_HEADER_BYTES = 68 }; /* at most */

typedef struct {
    int format;           /* libsndfile's */
    unsigned bytes;       /* of a sample; 0 where it is compressed with loss */
    bool is_integer;      /* so that samples are rounded and clipped */
    uint64_t most_frames; /* that the file can hold */
} AudioType;

/* Whether the extension is that of a type of audio file which can be written. */
bool audio_path_has_type(const char *path);

/* Whether it says more of them than that mono is mono, or stereo is stereo. */
bool audio_layout_names_speakers(AudioLayout layout);

bool audio_type_choose(const char *path, AudioLayout layout, AudioType *type, Report *report);

/* For a pipe, where libsndfile cannot go back to complete a header. Turns a WAV type into bare
 * samples, and makes the header to send first. Returns its size, or 0 for any other type. */
size_t audio_type_stream(AudioType *type, AudioLayout layout, uint8_t header[WAV_HEADER_BYTES]);

enum { WAV_EXTENSION_BYTES = 22 };

/* Writes the part of an extensible format that names the loudspeakers, and returns its end. */
uint8_t *audio_type_extend(uint8_t *at, const AudioType *type, Speakers speakers);

#endif
