/* A stream on a PortAudio device. */
#ifndef FIRTREE_CLI_LIVE_PORTAUDIO_BACKEND_H
#define FIRTREE_CLI_LIVE_PORTAUDIO_BACKEND_H

#include "cli/live/stream.h"

extern const Backend portaudio_backend;

#endif
