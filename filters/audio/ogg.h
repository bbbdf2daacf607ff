/* Follows the pages of one link of an Ogg chain, to find its end and what it lacks. */
#ifndef FIRTREE_FILTERS_AUDIO_OGG_H
#define FIRTREE_FILTERS_AUDIO_OGG_H

#include "filters/audio/bytes.h"
#include "filters/audio/order.h"

typedef struct {
    uint64_t end;   /* of the pages so far */
    bool ended;     /* they are all of the link */
    uint64_t next;  /* where the next link starts, or 0 */
    bool closed;    /* by a page that says it is the last */
    bool has_holes; /* pages are lost or damaged */

    uint64_t pages; /* of the link's first stream, which is the one that is decoded */
    uint32_t serial;
    uint32_t sequence;
    bool past_beginnings;
    bool gaps_count;
    uint32_t checksums[256];
} OggLink;

void ogg_start(OggLink *link, uint64_t at);

/* Gives `until`, or the end of the link if that comes first. */
uint64_t ogg_reach(OggLink *link, Bytes *bytes, uint64_t until);

/* Of the link that starts there. */
ChannelOrder ogg_order(Bytes *bytes, uint64_t at, uint32_t channels);

#endif
