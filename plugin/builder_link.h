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
} Request;

typedef struct {
    char path[PATH_BYTES];
    bool cut_short;
} FileRequest;

typedef struct {
    Status status;
    char path[PATH_BYTES];
    uint32_t loads; /* counts every attempt, and every restore */
    uint32_t edits; /* counts those that the host has yet to save */
} Outcome;

/* What the audio thread is asked to do. */
enum {
    CALL_OUTCOME = 1, /* look in `outcome_box` and `response_box` */
    CALL_REQUEST = 2, /* post a request, whether or not the controls have moved */
    CALL_COLLECT = 4  /* wake the builder once the fade is over */
};

typedef struct {
    atomic_uint calls;
    atomic_bool work_waiting;
    TripleBuffer request_box;
    TripleBuffer file_box;
    TripleBuffer outcome_box;
    TripleBuffer response_box;
    Request requests[TRIPLE_BUFFER_SLOTS];
    FileRequest files[TRIPLE_BUFFER_SLOTS];
    Outcome outcomes[TRIPLE_BUFFER_SLOTS];
    Response responses[TRIPLE_BUFFER_SLOTS];
} BuilderLink;

static inline void link_call(BuilderLink *link, unsigned call)
{
    atomic_fetch_or(&link->calls, call);
}

#endif
