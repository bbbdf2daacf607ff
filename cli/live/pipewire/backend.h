/* A stream as a sink of PipeWire, in front of one of its outputs. */
#ifndef FIRTREE_CLI_LIVE_PIPEWIRE_BACKEND_H
#define FIRTREE_CLI_LIVE_PIPEWIRE_BACKEND_H

#include "cli/live/stream.h"

extern const Backend pipewire_backend;

#endif
