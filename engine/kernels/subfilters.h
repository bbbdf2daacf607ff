/* Kernels of the time domain: the direct form, and the leaves of a lane tree. */
#ifndef FIRTREE_KERNELS_SUBFILTERS_H
#define FIRTREE_KERNELS_SUBFILTERS_H

#include "engine/batches.h"
#include "engine/kernels/rows.h"
#include "engine/kernels/vector.h"

enum { LEAF_SEGMENT = 64, DIRECT_SEGMENT = LONGEST_SUM / LANES };

/* With few rows, each keeps several sums, so that no multiply-add waits for the one before. */
INLINE int sums_a_row(int rows)
{
    if (rows <= 2) {
        return 4;
    }
    return rows <= REGISTERS / 4 ? 2 : 1;
}

INLINE void clear_sums(int count, Vec *sums)
{
    UNROLLED_FOR (int i = 0; i < count; i++) {
        sums[i] = vec_splat(0);
    }
}

/* Row r, which has `ways` sums, gains tap u times vector r + step - 1 - u of `oldest`. Those lie
 * `stride` floats apart, and each is loaded once. */
INLINE void add_taps(int rows, int step, int ways, bool spread, Vec *sums, const float *oldest,
                     size_t stride, const float *taps)
{
    Vec tap[MAX_STEP];
    UNROLLED_FOR (int m = 0; m < rows + step - 1; m++) {
        if (m < step) {
            const float *next = taps + (step - 1 - m) * LANES;
            tap[step - 1 - m] = spread ? vec_splat(*next) : vec_load(next);
        }
        Vec x = vec_load(oldest + m * stride);
        KEEP_IN_REGISTER(x);
        UNROLLED_FOR (int u = 0; u < step; u++) {
            const int row = m + u - (step - 1);
            if (row >= 0 && row < rows) {
                Vec *to = &sums[u % ways * rows + row];
                *to = vec_madd(tap[u], x, *to);
            }
        }
    }
}

INLINE void add_dense_taps(int rows, int step, bool spread, Vec *sums, const float *oldest,
                           const float *taps)
{
    add_taps(rows, step, sums_a_row(rows), spread, sums, oldest, LANES, taps);
}

/* Leaves each row's total in its first sum. */
INLINE void join_sums(int rows, int ways, Vec *sums)
{
    UNROLLED_FOR (int i = rows; i < ways * rows; i++) {
        sums[i % rows] += sums[i];
    }
}

INLINE void store_sums(int rows, float *out, Vec *sums, bool add)
{
    join_sums(rows, sums_a_row(rows), sums);
    UNROLLED_FOR (int row = 0; row < rows; row++) {
        if (add) {
            sums[row] += vec_load(out + row * LANES);
        }
        vec_store(out + row * LANES, sums[row]);
    }
}

/* Taps a whole vector apart meet the same unaligned loads, so the loop goes phase by phase. */
INLINE void direct_rows(int rows, float *out, const float *x, const float *taps, size_t length,
                        bool add)
{
    const int step = direct_step(rows, REGISTERS);
    for (size_t first = 0; first < length; first += DIRECT_SEGMENT, add = true) {
        const size_t end = length - first < DIRECT_SEGMENT ? length : first + DIRECT_SEGMENT;
        Vec sums[2 * BATCH_ROWS];
        clear_sums(rows * sums_a_row(rows), sums);
        size_t k = first;
        for (; k + step <= end; k += step) {
            for (size_t phase = k * LANES; phase < (k + 1) * LANES; phase++) {
                add_dense_taps(rows, step, true, sums, x - phase - (step - 1) * LANES,
                               taps + phase);
            }
        }
        for (; step > 4 && k + 4 <= end; k += 4) {
            for (size_t phase = k * LANES; phase < (k + 1) * LANES; phase++) {
                add_dense_taps(rows, 4, true, sums, x - phase - 3 * LANES, taps + phase);
            }
        }
        for (size_t phase = k * LANES; phase < end * LANES; phase++) {
            add_dense_taps(rows, 1, true, sums, x - phase, taps + phase);
        }
        store_sums(rows, out, sums, add);
    }
}

static void direct(float *out, const float *x, size_t frames, const float *taps, size_t tap_vectors,
                   bool add)
{
    const size_t vectors = (frames + LANES - 1) / LANES;
    for (size_t v = 0; v < vectors; v += BATCH_ROWS) {
        WITH_ROWS(vectors - v, direct_rows, out + v * LANES, x + v * LANES, taps, tap_vectors, add)
    }
}

INLINE void leaf_rows(int rows, const Leaves *shape, float *out, const float *ring,
                      size_t first_row, const float *taps, size_t length, bool add)
{
    const ptrdiff_t wrap = (ptrdiff_t)(shape->ring_rows * LANES);
    for (size_t v = 0; v < shape->vectors; v++) {
        ptrdiff_t at = (ptrdiff_t)(first_row + 1) * LANES;
        for (size_t first = 0; first < length; first += LEAF_SEGMENT) {
            size_t left = length - first < LEAF_SEGMENT ? length - first : LEAF_SEGMENT;
            Vec sums[2 * BATCH_ROWS];
            clear_sums(rows * sums_a_row(rows), sums);
            for (; left >= 4; left -= 4, taps += 4 * LANES) {
                at += at < 4 * LANES ? wrap - 4 * LANES : -4 * LANES;
                add_dense_taps(rows, 4, false, sums, ring + at, taps);
            }
            for (; left > 0; left--, taps += LANES) {
                at += at < LANES ? wrap - LANES : -LANES;
                add_dense_taps(rows, 1, false, sums, ring + at, taps);
            }
            store_sums(rows, out, sums, add || first > 0);
        }
        ring += wrap + shape->apron_rows * LANES;
        out += shape->output_plane;
    }
}

static void leaves(const Leaves *shape, float *out, const float *ring, size_t first_row,
                   size_t rows, const float *taps, size_t length, bool add)
{
    WITH_LONG_ROWS(rows, leaf_rows, shape, out, ring, first_row, taps, length, add)
}

#endif
