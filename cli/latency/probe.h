/* Plays noise on a stream's outputs, and records its inputs in the same calls. */
#ifndef FIRTREE_CLI_LATENCY_PROBE_H
#define FIRTREE_CLI_LATENCY_PROBE_H

#include "cli/latency/noise.h"
#include "cli/live/stream.h"

enum { PROBE_MAX_CHANNELS = 2 };

/* Start from zero, with `channels` set. It is silent until it is given noise. */
typedef struct {
    uint32_t channels;
    float *recordings[PROBE_MAX_CHANNELS];

    Noise *noise;
    size_t pause;           /* frames of silence still to come before the noise */
    atomic_size_t position; /* in the recordings */
    atomic_bool playing;    /* while it is set, the rest belongs to the audio thread */
} Probe;

/* `user` is the probe. [audio thread] */
StreamProcess probe_process;

/* Takes the noise over, or NULL for want of memory, and returns when the recordings are full. */
bool probe_play(Probe *probe, Noise *noise, Stream *stream, Report *report);

/* After the stream is closed. */
void probe_clear(Probe *probe);

#endif
