/* All that passes between the audio thread and the builder, apart from the engine's own swap.
 *
 * The host's worker carries nothing but a wake-up call. So its ring cannot be too small for a
 * path, a burst of changes costs one filter, and restore() needs no worker at all. */
#ifndef FIRTREE_PLUGIN_EXCHANGE_H
#define FIRTREE_PLUGIN_EXCHANGE_H

#include "filters/response.h"
#include "plugin/mailbox.h"
#include "plugin/protocol.h"
#include "plugin/settings.h"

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
} News;

/* What the audio thread is asked to do. */
enum {
    CALL_NEWS = 1,    /* look in `news_box` and `response_box` */
    CALL_REQUEST = 2, /* post a request, whether or not the controls have moved */
    CALL_COLLECT = 4  /* wake the builder once the fade is over */
};

typedef struct {
    atomic_uint calls;
    atomic_bool work_waiting;
    Mailbox request_box;
    Mailbox file_box;
    Mailbox news_box;
    Mailbox response_box;
    Request requests[MAILBOX_SLOTS];
    FileRequest files[MAILBOX_SLOTS];
    News news[MAILBOX_SLOTS];
    Response responses[MAILBOX_SLOTS];
} Exchange;

static inline void exchange_call(Exchange *exchange, unsigned call)
{
    atomic_fetch_or(&exchange->calls, call);
}

#endif
