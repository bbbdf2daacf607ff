/* Kernels for the additions before and after a tree's leaves. */
#ifndef FIRTREE_KERNELS_ADDITIONS_H
#define FIRTREE_KERNELS_ADDITIONS_H

#include "engine/kernels/rows.h"
#include "engine/kernels/vector.h"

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
