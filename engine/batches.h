/* How the kernels of the time domain cut up their work, which the planner must know too. */
#ifndef FIRTREE_BATCHES_H
#define FIRTREE_BATCHES_H

#include "engine/kernels.h"

/* Round-off grows with the length of a running sum, so none takes more taps than this. */
enum { LONGEST_SUM = 512 };

/* Rows in the next batch. The last two batches are evened out, as few rows fill no registers. */
static inline size_t batch_of(size_t rows)
{
    if (rows <= BATCH_ROWS) {
        return rows;
    }
    return rows < 2 * BATCH_ROWS ? (rows + 1) / 2 : BATCH_ROWS;
}

/* The most rows in a batch of a lane tree. */
static inline size_t lane_batch_for(bool narrow, size_t period)
{
    return narrow && period % ((size_t)LONG_BATCH * NARROW_BLOCK) == 0 ? LONG_BATCH : BATCH_ROWS;
}

enum { MAX_STEP = 8 };

/* Vectors of taps that the direct form takes at a time. */
static inline __attribute__((always_inline)) int direct_step(int rows, int registers)
{
    return registers == 32 && rows <= 4 ? MAX_STEP : 4;
}

/* Vectors of a strided leaf's taps that go into one sum, `step` at a time. */
typedef struct {
    size_t length;
    size_t step;
} Stint;

/* The next stint, of `left` vectors. Fours are best, and threes take up what they leave. */
static inline Stint stint_of(size_t left, size_t lanes)
{
    const size_t threes = 3 * (-left % 4);
    if (left > threes) {
        const size_t most = LONGEST_SUM / lanes;
        return (Stint){left - threes < most ? left - threes : most, 4};
    }
    return left < 3 ? (Stint){left, left} : (Stint){left - left % 3, 3};
}

/* Sums that each of its rows keeps: as many as fit, so that no multiply-add waits for another. */
static inline __attribute__((always_inline)) int sums_for(int rows, int step, int registers)
{
    const int spare = registers - (rows < step ? rows : step);
    if (rows * step < spare) {
        return step;
    }
    return step % 2 == 0 && 2 * rows < spare ? 2 : 1;
}

#endif
