#include "cli/live/meter.h"

#include <math.h>

enum { LANES = 8 };

static float larger(float candidate, float peak)
{
    return candidate > peak ? candidate : peak; /* which passes over NaN */
}

/* Separate lanes let the compiler use vectors: a plain loop would cost more than a short filter. */
static float peak_of(const float *samples, size_t frames)
{
    float lanes[LANES] = {0};
    size_t frame = 0;
    for (; frame + LANES <= frames; frame += LANES) {
        for (size_t lane = 0; lane < LANES; lane++) {
            lanes[lane] = larger(fabsf(samples[frame + lane]), lanes[lane]);
        }
    }
    float peak = 0;
    for (; frame < frames; frame++) {
        peak = larger(fabsf(samples[frame]), peak);
    }
    for (size_t lane = 0; lane < LANES; lane++) {
        peak = larger(lanes[lane], peak);
    }
    return peak;
}

void meter_feed(Meter *meter, const float *samples, size_t frames)
{
    const float peak = peak_of(samples, frames);
    if (peak > atomic_load_explicit(&meter->peak, memory_order_relaxed)) {
        atomic_store_explicit(&meter->peak, peak, memory_order_relaxed);
    }
    if (peak > 1) {
        unsigned clipped = 0;
        for (size_t frame = 0; frame < frames; frame++) {
            clipped += fabsf(samples[frame]) > 1;
        }
        meter->clipped += clipped;
    }
}

float meter_take_peak(Meter *meter)
{
    return atomic_exchange(&meter->peak, 0);
}
