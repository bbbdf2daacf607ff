/* The recent input, in a ring for each channel. Everything else that a filter holds follows from
 * it, which is how a new filter gets a past. */
#ifndef FIRTREE_HISTORY_H
#define FIRTREE_HISTORY_H

#include "engine/arena.h"
#include "engine/kernels.h"

#include <stdatomic.h>

typedef struct {
    const Kernels *kernels;
    float *samples;
    int64_t *loud_until; /* for each input: only zeros have come since */
    int64_t any_loud_until;
    int64_t now;
    size_t at; /* where `now` lies in the ring */
    size_t capacity;
    size_t stride;
    uint32_t inputs;
    uint16_t epoch;             /* counts resets, each of which starts time again */
    _Atomic int64_t origin;     /* what came before counts as silence */
    _Atomic uint64_t published; /* epoch and now, for a thread that copies this history */
    size_t reach;               /* frames that it keeps for certain */
} History;

/* `burst` is the most frames appended at once. Blocks that divide `alignment` never wrap. */
void ft_history_place(History *history, Arena *arena, const Kernels *kernels, uint32_t inputs,
                      size_t reach, size_t burst, size_t alignment);

/* Forgets everything, in constant time, and goes on from `time`. */
void ft_history_restart(History *history, uint16_t epoch, int64_t time);

/* Appends `frames` of each input from `offset` on. Say if another thread may be copying. */
void ft_history_append(History *history, const float *const *inputs, size_t offset, size_t frames,
                       bool watched);

/* Copies any stretch of time, with zeros outside what has been heard. */
void ft_history_read(const History *history, uint32_t input, int64_t from, size_t frames,
                     float *target);

/* Points at such a stretch, in the ring if it can and else in `scratch`. A vector may be loaded
 * past the end of either. */
static inline const float *history_view(const History *history, uint32_t input, int64_t from,
                                        size_t frames, float *scratch)
{
    const size_t age = (size_t)(history->now - from);
    const size_t at = history->at - age + (age > history->at ? history->capacity : 0);
    if (from + (int64_t)frames <= history->now && at + frames <= history->capacity &&
        from >= atomic_load_explicit(&history->origin, memory_order_relaxed)) {
        return history->samples + input * history->stride + at;
    }
    ft_history_read(history, input, from, frames, scratch);
    return scratch;
}

/* Brings `history` up to `most` frames closer to `source`, which another thread may be appending
 * to if `live`. Returns true if it had to restart, having fallen too far behind or missed a reset.
 */
bool ft_history_follow(History *history, const History *source, size_t most, bool live);

/* Whether there is nothing to follow at this moment. */
bool ft_history_level(const History *history, const History *source);

#endif
