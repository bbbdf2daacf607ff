/* The audio thread's work: it filters the sink's buffer, and holds the result for the output's. */
#ifndef FIRTREE_CLI_LIVE_PIPEWIRE_RELAY_H
#define FIRTREE_CLI_LIVE_PIPEWIRE_RELAY_H

#include <spa/buffer/buffer.h>

#include "cli/live/stream.h"

typedef struct {
    Stream *stream;
    uint32_t inputs;
    uint32_t outputs;
    float *held; /* an output after an output */
    size_t held_frames;
    size_t last_frames;
    double last_time;
    atomic_bool broken; /* the next buffer does not go on from the last */
    _Atomic float load;
} Relay;

/* `relay` starts as zero. */
bool relay_init(Relay *relay, Stream *stream, uint32_t inputs, uint32_t outputs, Report *report);
void relay_clear(Relay *relay);

/* Both take planar floats. `time` is the graph's clock, in seconds. [audio thread] */
void relay_take(Relay *relay, const struct spa_buffer *buffer, double time);
void relay_give(Relay *relay, struct spa_buffer *buffer);

/* Fills up what is held, if anything is, with silence. [audio thread] */
void relay_pad(Relay *relay, size_t frames);

#endif
