/* All that passes between the audio thread and the builder, apart from the engine's own swap.
 *
 * Only the newest letter in each box is read, so a burst of changes costs one filter. */
#ifndef FIRTREE_PLUGIN_BUILDER_LINK_H
#define FIRTREE_PLUGIN_BUILDER_LINK_H

#include "filters/response.h"
#include "plugin/atom_messages.h"
#include "plugin/settings.h"
#include "plugin/triple_buffer.h"

typedef struct {
    Settings settings;
    uint32_t rate;
    uint32_t period;
    bool wants_response;
    bool offline; /* in an export or a bounce */
} Request;

typedef struct {
    char path[PATH_BYTES];
    bool cut_short;
} FileRequest;

typedef struct {
    TripleBuffer buffer;
    FileRequest files[TRIPLE_BUFFER_SLOTS];
} FileBox;

typedef struct {
    Response whole;
    Response parts; /* a trace for each file of a blend */
} Drawing;

typedef struct {
    Status status;
    char paths[FILE_COUNT][PATH_BYTES];
    uint32_t loads; /* counts every attempt, and every restore */
    uint32_t edits; /* counts those that the host has yet to save */
} Outcome;

/* What the audio thread is asked to do. */
enum {
    CALL_OUTCOME = 1, /* look in `outcome_box` and `drawing_box` */
    CALL_REQUEST = 2, /* post a request, whether or not the controls have moved */
    CALL_COLLECT = 4  /* wake the builder once the fade is over */
};

typedef struct {
    atomic_uint calls;
    atomic_bool work_waiting;
    TripleBuffer request_box;
    TripleBuffer outcome_box;
    TripleBuffer drawing_box;
    Request requests[TRIPLE_BUFFER_SLOTS];
    FileBox file_boxes[FILE_COUNT];
    Outcome outcomes[TRIPLE_BUFFER_SLOTS];
    Drawing drawings[TRIPLE_BUFFER_SLOTS];
} BuilderLink;

static inline void link_call(BuilderLink *link, unsigned call)
{
    atomic_fetch_or(&link->calls, call);
}

#endif
