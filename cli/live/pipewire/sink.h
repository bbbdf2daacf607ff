/* The two ends that PipeWire sees: the sink that programs play to, and the stream from it to an
 * output. That stream is passive, so that the card sleeps when nothing plays. */
#ifndef FIRTREE_CLI_LIVE_PIPEWIRE_SINK_H
#define FIRTREE_CLI_LIVE_PIPEWIRE_SINK_H

#include <spa/node/io.h>
#include <spa/param/latency-utils.h>

#include "cli/live/pipewire/graph.h"
#include "cli/live/pipewire/relay.h"

typedef struct Sink Sink;

typedef struct {
    Sink *sink;
    struct pw_stream *stream; /* NULL while it is closed */
    struct spa_hook listener;
    atomic_uint rate;                           /* 0 while it has no format */
    _Atomic(struct spa_io_position *) position; /* the graph's clock; only the input's is kept */
    bool failed;
    bool linked;                    /* only the output's is kept */
    struct spa_latency_info beyond; /* of what it is linked to */
} SinkEnd;

struct Sink {
    /* These are set first, and all else starts as zero. */
    Connection *connection;
    const char *name;
    Relay relay;
    void (*volume_asked)(void *user, const Volume *volume);
    void *user;

    char group[NODE_TEXT]; /* that both ends share; see Output */
    SinkEnd input;
    SinkEnd output;
    Volume shown;
    uint32_t delay;
    _Atomic(struct pw_stream *) playing; /* the output's stream, while it runs */
    atomic_bool in_cycle;
    atomic_uint untaken; /* cycles in a row whose sound the output has not taken */
};

/* Both leave a failure in the end's `failed`. `filters` is for KEY_FILTERS. */
void sink_open(Sink *sink, const char *filters, const char *description, int32_t priority);
void sink_connect(Sink *sink, uint64_t output_serial, uint32_t rate /* 0 for the graph's */);

/* Either may be called on what is closed. sink_close() disconnects too. */
void sink_disconnect(Sink *sink);
void sink_close(Sink *sink);

void sink_describe(Sink *sink, const char *description);

/* The sink shows this volume, and applies none: the output does that. */
void sink_show_volume(Sink *sink, const Volume *volume);

void sink_set_delay(Sink *sink, uint32_t frames);

/* Whether the two ends have come to different rates, at which nothing can be played. */
bool sink_rates_differ(const Sink *sink);

/* Whether the output runs and yet takes no sound. Under PipeWire 0.3.65 a stream now and then comes
 * up like that, and stays so. */
bool sink_is_stuck(const Sink *sink);

#endif
