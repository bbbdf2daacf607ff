/* A connection to PipeWire, with a thread that takes its events. So the desktop is served while a
 * long filter loads. All else in this folder runs on that thread, or under its lock. */
#ifndef FIRTREE_CLI_LIVE_PIPEWIRE_CONNECTION_H
#define FIRTREE_CLI_LIVE_PIPEWIRE_CONNECTION_H

#include <pipewire/pipewire.h>
#include <pthread.h>

#include "filters/report.h"

/* All zero is the start. */
typedef struct {
    struct pw_thread_loop *loop;
    struct pw_context *context;
    struct pw_core *core;
    /* The streams have a socket of their own. The server stops reading one that binds the defaults
     * until WirePlumber answers, and WirePlumber may then be waiting for a stream. */
    struct pw_core *stream_core;
    struct spa_hook listener;
    int awaited; /* the number of the round trip under way */
    bool answered;
    bool gone;
} Connection;

/* Close it after a failure too. */
bool connection_open(Connection *connection, Report *report);
void connection_close(Connection *connection);

void connection_lock(Connection *connection);
void connection_unlock(Connection *connection);

/* Returns once the server has dealt with all that was sent. [under the lock] */
bool connection_sync(Connection *connection, Report *report);

/* False, with the cause, once the server has gone. */
bool connection_check(const Connection *connection, Report *report);

/* Gives a thread the scheduling of the audio thread. */
bool connection_promote(const Connection *connection, pthread_t thread);

#endif
