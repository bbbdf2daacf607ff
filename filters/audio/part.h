/* One audio file among the bytes. Most often it is all of them, but Ogg and MP3 form chains. */
#ifndef FIRTREE_FILTERS_AUDIO_PART_H
#define FIRTREE_FILTERS_AUDIO_PART_H

#include "filters/audio/extent.h"
#include "filters/audio/ogg.h"
#include "filters/audio/old_types.h"
#include "filters/audio/view.h"
#include "filters/audio_source.h"

typedef enum { PART_SIZED, PART_OGG, PART_OTHER } PartKind;

typedef struct {
    Bytes *bytes;
    PartKind kind;
    Header header; /* these two are for PART_SIZED */
    Extent extent;
    OggLink link;
    uint64_t mpeg_end;
    OldType old;

    View whole;    /* has the tags */
    View samples;  /* reads better than `whole`, where it is open */
    View *reading; /* one of those two */
    SF_INFO info;
    uint64_t frames; /* or AUDIO_LENGTH_UNKNOWN */
    uint64_t frames_read;
    ChannelOrder order;
} Part;

/* `path` is as for audio_source_open(). Returns libsndfile's error. The part must then stay where
 * it is, and be closed after a failure too. */
int part_open(Part *part, Bytes *bytes, uint64_t at, const char *path);
void part_close(Part *part);

/* In the file's own order of channels. Returns the frames, which are 0 at the end. */
size_t part_read(Part *part, void *samples, size_t frames, bool integers);

/* Why the last read failed, or NULL. */
const char *part_error(const Part *part);

/* Where the next part starts, or 0. In a pipe that is known only at this one's end. */
uint64_t part_next(Part *part);

/* As in AudioSource, once it has all been read. */
const char *part_missing(Part *part);
const char *part_doubt(Part *part);

#endif
