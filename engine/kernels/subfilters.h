/* Kernels of the time domain: the direct form, and a tree's leaves. */
#ifndef FIRTREE_KERNELS_SUBFILTERS_H
#define FIRTREE_KERNELS_SUBFILTERS_H

#include "engine/kernels.h"
#include "engine/kernels/rows.h"
#include "engine/kernels/vector.h"

/* Round-off grows with the length of a running sum, so long ones are cut into segments. */
enum { LEAF_SEGMENT = 64, DIRECT_SEGMENT = 512 / LANES, MAX_STEP = 8 };

/* With few rows, each keeps several sums, so that no multiply-add waits for the one before. */
INLINE int sums_a_row(int rows)
{
    if (rows <= 2) {
        return 4;
    }
    return rows <= REGISTERS / 4 ? 2 : 1;
}

INLINE int taps_a_step(int rows)
{
    return REGISTERS == 32 && rows <= 4 ? MAX_STEP : 4;
}

INLINE void clear_sums(int rows, Vec *sums)
{
    UNROLLED_FOR (int i = 0; i < rows * sums_a_row(rows); i++) {
        sums[i] = vec_splat(0);
    }
}

/* Row r gains tap u times vector r + step - 1 - u of `oldest`. Each vector is loaded once. */
INLINE void add_taps(int rows, int step, bool spread, Vec *sums, const float *oldest,
                     const float *taps)
{
    Vec tap[MAX_STEP];
    UNROLLED_FOR (int u = 0; u < step; u++) {
        tap[u] = spread ? vec_splat(taps[u * LANES]) : vec_load(taps + u * LANES);
    }
    UNROLLED_FOR (int m = 0; m < rows + step - 1; m++) {
        Vec x = vec_load(oldest + m * LANES);
        KEEP_IN_REGISTER(x);
        UNROLLED_FOR (int u = 0; u < step; u++) {
            const int row = m + u - (step - 1);
            if (row >= 0 && row < rows) {
                Vec *to = &sums[u % sums_a_row(rows) * rows + row];
                *to = vec_madd(tap[u], x, *to);
            }
        }
    }
}

INLINE void store_sums(int rows, float *out, const Vec *sums, bool add)
{
    UNROLLED_FOR (int row = 0; row < rows; row++) {
        Vec total = sums[row];
        UNROLLED_FOR (int i = 1; i < sums_a_row(rows); i++) {
            total += sums[i * rows + row];
        }
        if (add) {
            total += vec_load(out + row * LANES);
        }
        vec_store(out + row * LANES, total);
    }
}

/* Taps a whole vector apart meet the same unaligned loads, so the loop goes phase by phase. */
INLINE void direct_rows(int rows, float *out, const float *x, const float *taps, size_t length,
                        bool add)
{
    const int step = taps_a_step(rows);
    for (size_t first = 0; first < length; first += DIRECT_SEGMENT, add = true) {
        const size_t end = length - first < DIRECT_SEGMENT ? length : first + DIRECT_SEGMENT;
        Vec sums[2 * BATCH_ROWS];
        clear_sums(rows, sums);
        size_t k = first;
        for (; k + step <= end; k += step) {
            for (size_t phase = k * LANES; phase < (k + 1) * LANES; phase++) {
                add_taps(rows, step, true, sums, x - phase - (step - 1) * LANES, taps + phase);
            }
        }
        for (; step > 4 && k + 4 <= end; k += 4) {
            for (size_t phase = k * LANES; phase < (k + 1) * LANES; phase++) {
                add_taps(rows, 4, true, sums, x - phase - 3 * LANES, taps + phase);
            }
        }
        for (size_t phase = k * LANES; phase < end * LANES; phase++) {
            add_taps(rows, 1, true, sums, x - phase, taps + phase);
        }
        store_sums(rows, out, sums, add);
    }
}

static void direct(float *out, const float *x, size_t vectors, const float *taps,
                   size_t tap_vectors, bool add)
{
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
            clear_sums(rows, sums);
            for (; left >= 4; left -= 4, taps += 4 * LANES) {
                at += at < 4 * LANES ? wrap - 4 * LANES : -4 * LANES;
                add_taps(rows, 4, false, sums, ring + at, taps);
            }
            for (; left > 0; left--, taps += LANES) {
                at += at < LANES ? wrap - LANES : -LANES;
                add_taps(rows, 1, false, sums, ring + at, taps);
            }
            store_sums(rows, out, sums, add || first > 0);
        }
        ring += wrap + APRON_ROWS * LANES;
        out += shape->output_plane;
    }
}

static void leaves(const Leaves *shape, float *out, const float *ring, size_t first_row,
                   size_t rows, const float *taps, size_t length, bool add)
{
    WITH_ROWS(rows, leaf_rows, shape, out, ring, first_row, taps, length, add)
}

#endif
