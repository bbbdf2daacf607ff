/* The level of a run of samples, for the live meters and for files. */
#ifndef FIRTREE_CLI_PEAK_H
#define FIRTREE_CLI_PEAK_H

#include <math.h>
#include <stddef.h>

static inline float peak_with(float peak, float sample)
{
    const float size = fabsf(sample);
    return size > peak ? size : peak; /* which passes over NaN */
}

/* Separate lanes let the compiler use vectors: a plain loop would cost more than a short filter.
 * [any thread] */
static inline float peak_of(const float *samples, size_t count)
{
    enum { LANES = 16 };
    float lanes[LANES] = {0};
    size_t done = 0;
    for (; done + LANES <= count; done += LANES) {
#pragma GCC unroll 4
        for (size_t lane = 0; lane < LANES; lane++) {
            lanes[lane] = peak_with(lanes[lane], samples[done + lane]);
        }
    }
    float peak = 0;
    for (; done < count; done++) {
        peak = peak_with(peak, samples[done]);
    }
    for (size_t lane = 0; lane < LANES; lane++) {
        peak = peak_with(peak, lanes[lane]);
    }
    return peak;
}

#endif
