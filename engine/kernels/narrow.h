/* The additions of the narrow tree, with a batch of rows in registers from first level to last. */
#ifndef FIRTREE_KERNELS_NARROW_H
#define FIRTREE_KERNELS_NARROW_H

#include "engine/kernels/rows.h"
#include "engine/kernels/vector.h"

#ifdef PICKS_FROM_TWO

typedef struct {
    Vec low;
    Vec high;
} NarrowRow;

INLINE Vec narrow_sum(const NarrowSum *sum, NarrowRow row)
{
    return vec_madd(vec_pick_from_two(row.low, row.high, bits_load(sum->lanes[1])),
                    vec_load(sum->weights),
                    vec_pick_from_two(row.low, row.high, bits_load(sum->lanes[0])));
}

INLINE void narrow_level(int rows, const NarrowSum *sums, NarrowRow *x)
{
    UNROLLED_FOR (int row = 0; row < rows; row++) {
        x[row] = (NarrowRow){narrow_sum(sums, x[row]), narrow_sum(sums + 1, x[row])};
    }
}

INLINE void narrow_rows_before(int rows, const Narrow *narrow, float *ring, const float *window)
{
    NarrowRow x[LONG_BATCH];
    UNROLLED_FOR (int row = 0; row < rows; row++) {
        const Vec samples = vec_load(window + row * NARROW_BLOCK);
        x[row] = (NarrowRow){samples, samples - vec_load(window + row * NARROW_BLOCK + 1)};
    }
    narrow_level(rows, narrow->before[0], x);
    narrow_level(rows, narrow->before[1], x);
    float *high = ring + narrow->ring_plane;
    UNROLLED_FOR (int row = 0; row < rows; row++) {
        vec_store(ring + row * LANES, x[row].low);
        vec_store(high + row * LANES, x[row].high);
    }
}

INLINE void narrow_rows_after(int rows, const Narrow *narrow, float *out, const float *products)
{
    NarrowRow x[LONG_BATCH];
    UNROLLED_FOR (int row = 0; row < rows; row++) {
        x[row].low = vec_load(products + row * LANES);
        x[row].high = vec_load(products + narrow->output_plane + row * LANES);
    }
    narrow_level(rows, narrow->after[0], x);
    UNROLLED_FOR (int row = 0; row < rows; row++) {
        x[row].low = narrow_sum(narrow->after[1], x[row]);
    }
    UNROLLED_FOR (int row = 0; row < rows; row += 2) {
        const NarrowRow pair = {x[row].low, x[row + 1 < rows ? row + 1 : row].low};
        vec_store(out + row * NARROW_BLOCK, narrow_sum(narrow->after[2], pair));
    }
}

static void narrow_before(const Narrow *narrow, float *ring, const float *window, size_t rows)
{
    WITH_LONG_ROWS(rows, narrow_rows_before, narrow, ring, window)
}

static void narrow_after(const Narrow *narrow, float *out, const float *products, size_t rows)
{
    WITH_LONG_ROWS(rows, narrow_rows_after, narrow, out, products)
}

#endif

#endif
