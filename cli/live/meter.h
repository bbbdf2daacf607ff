/* A peak meter that the audio thread feeds and another thread reads. All zero is its start. */
#ifndef FIRTREE_CLI_LIVE_METER_H
#define FIRTREE_CLI_LIVE_METER_H

#include <stdatomic.h>
#include <stddef.h>

typedef struct {
    _Atomic float peak;
    atomic_uint clipped; /* samples beyond full scale; it wraps round */
} Meter;

/* [audio thread] */
void meter_feed(Meter *meter, const float *samples, size_t frames);

/* The peak since the last call. */
float meter_take_peak(Meter *meter);

#endif
