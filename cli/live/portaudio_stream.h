/* A stream on a PortAudio device. */
#ifndef FIRTREE_CLI_LIVE_PORTAUDIO_STREAM_H
#define FIRTREE_CLI_LIVE_PORTAUDIO_STREAM_H

#include "cli/live/stream.h"

Stream *portaudio_stream_open(const StreamSettings *settings, Report *report);

#endif
