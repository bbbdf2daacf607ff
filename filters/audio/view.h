/* A run of bytes, shown to libsndfile as a file of its own. */
#ifndef FIRTREE_FILTERS_AUDIO_VIEW_H
#define FIRTREE_FILTERS_AUDIO_VIEW_H

#include <sndfile.h>

#include "filters/audio/header.h"

/* Gives `until`, or an end that comes before it. */
typedef uint64_t ViewReach(void *context, uint64_t until);

typedef struct {
    Bytes *bytes;
    uint64_t start;
    uint64_t end;     /* BYTES_ENDLESS where it is not known, and so cannot be sought */
    ViewReach *reach; /* or NULL */
    void *context;
    SizeField field; /* is shown to hold `size`, if it has a width */
    uint64_t size;

    uint64_t position;
    bool moves_on; /* so that what lies well behind may be let go */
    SNDFILE *sound;
    int error; /* libsndfile's, where that could not be opened */
} View;

/* Both set `sound` or `error`. The view must then stay where it is. */
bool view_open(View *view, SF_INFO *info);
bool view_open_by_name(View *view, const char *path, SF_INFO *info);

void view_close(View *view);

#endif
