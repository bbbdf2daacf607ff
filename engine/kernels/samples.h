/* Kernels that take samples in and hand them out. */
#ifndef FIRTREE_KERNELS_SAMPLES_H
#define FIRTREE_KERNELS_SAMPLES_H

#include "engine/kernels.h"
#include "engine/kernels/vector.h"
#include "engine/prefetch.h"

enum { MAGNITUDE = 0x7FFFFFFF, INFINITE = 0x7F800000 };

enum { RING_AHEAD = 256 }; /* frames */

/* By bits, so that denormals pass unchanged whatever the floating-point mode. */
#define FINITE_OR_ZERO(bits) ((bits) & ((((bits)&MAGNITUDE) - INFINITE) >> 31))

static bool clean(float *target, const float *source, size_t frames)
{
    if (frames < RING_AHEAD) { /* too few for the CPU to see that the ring's next lines are due */
        prefetch(target + RING_AHEAD, frames);
    }
    Bits seen = {0};
    size_t at = 0;
    for (; at + LANES <= frames; at += LANES) {
        const Bits raw = bits_load(source + at);
        const Bits bits = FINITE_OR_ZERO(raw);
        memcpy(target + at, &bits, sizeof bits);
        seen |= bits;
    }
    int32_t any = bits_any(seen & MAGNITUDE);
    for (; at < frames; at++) {
        int32_t bits;
        memcpy(&bits, source + at, sizeof bits);
        bits = FINITE_OR_ZERO(bits);
        memcpy(target + at, &bits, sizeof bits);
        any |= bits;
    }
    return (any & MAGNITUDE) != 0;
}

INLINE void sum_vectors(int vectors, float *target, const float *const *sources, size_t count,
                        size_t at, size_t ahead)
{
    Vec total[4];
    UNROLLED_FOR (int v = 0; v < vectors; v++) {
        total[v] = vec_load(sources[0] + at + v * LANES);
    }
    for (size_t s = 1; s < count; s++) {
        prefetch(sources[s] + at + ahead, vectors * LANES); /* for the next call */
        UNROLLED_FOR (int v = 0; v < vectors; v++) {
            total[v] += vec_load(sources[s] + at + v * LANES);
        }
    }
    UNROLLED_FOR (int v = 0; v < vectors; v++) {
        vec_store(target + at + v * LANES, total[v]);
    }
}

static void sum(float *target, const float *const *sources, size_t count, size_t frames)
{
    if (count == 0) {
        memset(target, 0, frames * sizeof *target);
        return;
    }
    size_t at = 0;
    for (; at + 4 * LANES <= frames; at += 4 * LANES) {
        sum_vectors(4, target, sources, count, at, frames);
    }
    for (; at + LANES <= frames; at += LANES) {
        sum_vectors(1, target, sources, count, at, frames);
    }
    if (at < frames && frames >= LANES) {
        sum_vectors(1, target, sources, count, frames - LANES, frames);
        return;
    }
    for (; at < frames; at++) {
        float total = sources[0][at];
        for (size_t s = 1; s < count; s++) {
            total += sources[s][at];
        }
        target[at] = total;
    }
}

/* Its slope and curvature are 0 at both ends, so a fade adds no audible edge. */
#define SMOOTH_STEP(t) ((t) * (t) * (t) * ((t) * ((t)*6.0F - 15.0F) + 10.0F))

static void fade(float *target, const float *source, size_t frames, float phase, float step)
{
    static const float counting[MAX_LANES] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    size_t at = 0;
    for (; at + LANES <= frames; at += LANES) {
        const Vec t = (vec_load(counting) + (float)at) * step + phase;
        const Vec old = vec_load(target + at);
        vec_store(target + at, old + SMOOTH_STEP(t) * (vec_load(source + at) - old));
    }
    for (; at < frames; at++) {
        const float t = (float)at * step + phase;
        target[at] += SMOOTH_STEP(t) * (source[at] - target[at]);
    }
}

#endif
