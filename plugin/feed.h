/* The sound that a plugin sends to an open window, for its meters and its analyser. */
#ifndef FIRTREE_PLUGIN_FEED_H
#define FIRTREE_PLUGIN_FEED_H

#include "plugin/ports.h"

#include <stddef.h>

typedef enum { SIDE_IN, SIDE_OUT, SIDE_COUNT } Side;

enum { FEED_FRAMES = 2048, FEED_CHANNELS = 2 };

/* What a window asks for. */
typedef enum { FEED_PEAKS, FEED_SAMPLES } FeedWish;

typedef float FeedFrame[SIDE_COUNT][FEED_CHANNELS];

typedef struct {
    float peaks[SIDE_COUNT][MAX_AUDIO];
    uint32_t span;    /* the frames that the peaks cover */
    uint32_t count;   /* of `frames`; only these are sent */
    uint32_t follows; /* 1 where they carry on from those of the feed before */
    FeedFrame frames[FEED_FRAMES];
} Feed;

static inline size_t feed_size(const Feed *feed)
{
    return offsetof(Feed, frames) + feed->count * sizeof(FeedFrame);
}

#endif
