/* Where the samples really end, in a container whose header states their size. */
#ifndef FIRTREE_FILTERS_AUDIO_EXTENT_H
#define FIRTREE_FILTERS_AUDIO_EXTENT_H

#include "filters/audio/header.h"

/* How far it looks ahead in a pipe, for tags that follow the samples. */
enum { EXTENT_LOOK_AHEAD = 65536 };

typedef enum { END_AS_STATED, END_WITH_THE_BYTES, END_KNOWN } EndState;

/* Start from {0}. */
typedef struct {
    EndState state;
    uint64_t end;     /* once it is known */
    bool cut_off;     /* there is less than the header says */
    bool understated; /* there is more, and the header's size was not a stream's guess */
    bool followed;    /* by another file */
} Extent;

/* Gives `until`, or the end of the samples if that comes first. */
uint64_t extent_reach(Extent *extent, const Header *header, Bytes *bytes, uint64_t until);

#endif
