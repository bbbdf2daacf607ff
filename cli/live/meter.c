#include "cli/live/meter.h"

#include <math.h>

#include "cli/peak.h"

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
