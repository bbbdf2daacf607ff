/* A stream as a client of JACK. */
#ifndef FIRTREE_CLI_LIVE_JACK_STREAM_H
#define FIRTREE_CLI_LIVE_JACK_STREAM_H

#include "cli/live/jack_ports.h"

/* Unless `exact`, a name that is taken gets a suffix. `*absent` tells a failure for want of a
 * server from the others. */
Stream *jack_stream_open(const char *name, bool exact, bool *absent, Report *report);

const JackPorts *jack_stream_ports(const Stream *stream);

#endif
