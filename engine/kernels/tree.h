/* Kernels of the time domain: the direct form, a tree's leaves and its additions. */
#ifndef FIRTREE_KERNELS_TREE_H
#define FIRTREE_KERNELS_TREE_H

#include "engine/kernels.h"
#include "engine/kernels/vector.h"

/* Round-off grows with the length of a running sum, so long ones are cut into segments. */
enum { LEAF_SEGMENT = 64, DIRECT_SEGMENT = 512 / LANES, MAX_STEP = 8 };

/* Calls `function` with its row count as a constant. */
#define ROWS_CASE(rows, function, ...)                                                             \
    case rows:                                                                                     \
        function(rows, __VA_ARGS__);                                                               \
        break;
#define WITH_ROWS(rows, ...)                                                                       \
    switch (rows) {                                                                                \
        ROWS_CASE(1, __VA_ARGS__)                                                                  \
        ROWS_CASE(2, __VA_ARGS__)                                                                  \
        ROWS_CASE(3, __VA_ARGS__)                                                                  \
        ROWS_CASE(4, __VA_ARGS__)                                                                  \
        ROWS_CASE(5, __VA_ARGS__)                                                                  \
        ROWS_CASE(6, __VA_ARGS__)                                                                  \
        ROWS_CASE(7, __VA_ARGS__)                                                                  \
    default:                                                                                       \
        ROWS_CASE(BATCH_ROWS, __VA_ARGS__)                                                         \
    }

/* With few rows, each keeps several sums, so that no multiply-add waits for the one before. */
INLINE int sums_a_row(int rows)
{
    if (rows <= 2) {
        return 4;
    }
    return rows <= (REGISTERS == 32 ? 7 : 4) ? 2 : 1;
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
                   size_t rows, const float *taps, size_t length, bool add){
    WITH_ROWS(rows, leaf_rows, shape, out, ring, first_row, taps, length, add)}

/* Vectors go from last to first: where rows lie closer than whole vectors, the spare lanes of the
 * last one are then written over by the next row. */
INLINE void add_level(int rows, const Additions *level, float *target, size_t target_row,
                      const float *source, size_t source_row)
{
    const uint32_t *counts = level->term_counts;
    const int32_t *offsets = level->offsets;
    const int32_t *lanes = level->lanes;
    const float *weights = level->weights;
    const size_t target_vector = level->target_vector;
    for (size_t v = level->vectors; v-- > 0;) {
        Vec sums[BATCH_ROWS];
        UNROLLED_FOR (int row = 0; row < rows; row++) {
            sums[row] = vec_splat(0);
        }
        for (uint32_t left = *counts++; left > 0; left--, lanes += LANES, weights += LANES) {
            const float *from = source + *offsets++;
            const Bits order = bits_load(lanes);
            const Vec weight = vec_load(weights);
            UNROLLED_FOR (int row = 0; row < rows; row++) {
                sums[row] = vec_madd(vec_pick(from + row * source_row, order), weight, sums[row]);
            }
        }
        UNROLLED_FOR (int row = 0; row < rows; row++) {
            vec_store(target + v * target_vector + row * target_row, sums[row]);
        }
    }
}

INLINE void add_levels(int rows, const Additions *levels, size_t count, float *target,
                       const float *source, float *const scratch[2])
{
    for (size_t i = 0; i < count; i++) {
        const Additions *level = &levels[i];
        float *to = i + 1 == count ? target : scratch[i % 2];
        if (level->source_row == LANES && level->target_row == LANES) {
            add_level(rows, level, to, LANES, source, LANES);
        } else {
            add_level(rows, level, to, level->target_row, source, level->source_row);
        }
        source = to;
    }
}

static void additions(const Additions *levels, size_t count, float *target, const float *source,
                      float *const scratch[2], size_t rows)
{
    WITH_ROWS(rows, add_levels, levels, count, target, source, scratch)
}

#endif
