/* Makes a JACK client's connections, also to ports that appear later. */
#ifndef FIRTREE_CLI_LIVE_JACK_WIRING_H
#define FIRTREE_CLI_LIVE_JACK_WIRING_H

#include "cli/live/jack/ports.h"

typedef struct JackWiring JackWiring;

/* Before the client is activated. Returns NULL on failure. */
JackWiring *jack_wiring_create(const JackPorts *ports, const StreamLayout *layout, Report *report);

/* Once it is active: connects what is there, and warns of what is not. */
void jack_wiring_begin(JackWiring *wiring, Report *report);

/* Connects the ports that are new since the last call. What the user has undone stays undone. */
void jack_wiring_tend(JackWiring *wiring);

/* Takes an inserted client out again, so that the sound goes on without it. */
void jack_wiring_end(JackWiring *wiring);

/* After the client is closed. NULL is allowed. */
void jack_wiring_free(JackWiring *wiring);

#endif
