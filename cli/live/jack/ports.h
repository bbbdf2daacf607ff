/* A JACK client's own audio ports, and the finding of other clients' by pattern. */
#ifndef FIRTREE_CLI_LIVE_JACK_PORTS_H
#define FIRTREE_CLI_LIVE_JACK_PORTS_H

#include <jack/jack.h>

#include "cli/live/stream.h"

typedef struct {
    jack_port_t *ports[FIRTREE_MAX_CHANNELS];
    uint32_t count;
} JackSide;

typedef struct {
    jack_client_t *client;
    JackSide inputs;
    JackSide outputs;
} JackPorts;

bool jack_ports_register(JackPorts *ports, const StreamLayout *layout, Report *report);

/* Adds the other clients' audio ports that have these flags and match, as far as there is room.
 * A pattern is the first of these that matches: a port's name, a client's name, a glob, a regular
 * expression. Returns whether any port matched. */
bool jack_ports_find(jack_client_t *client, const char *pattern, unsigned long flags,
                     JackSide *found);

/* The same, for the name of a client alone. */
bool jack_ports_of(jack_client_t *client, const char *owner, unsigned long flags, JackSide *found);

/* Connects two ports, given in either order. A connection that is there already will do. */
bool jack_ports_join(jack_client_t *client, const jack_port_t *one, const jack_port_t *other);

#endif
