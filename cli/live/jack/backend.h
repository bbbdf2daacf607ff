/* A stream as a client of JACK. */
#ifndef FIRTREE_CLI_LIVE_JACK_BACKEND_H
#define FIRTREE_CLI_LIVE_JACK_BACKEND_H

#include "cli/live/jack/ports.h"

extern const Backend jack_backend;

/* The stream must be one of that back end's. */
const JackPorts *jack_stream_ports(const Stream *stream);

#endif
