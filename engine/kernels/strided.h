/* Kernels of a strided tree. Its leaves are direct forms that skip vectors, so no lane moves. */
#ifndef FIRTREE_KERNELS_STRIDED_H
#define FIRTREE_KERNELS_STRIDED_H

#include "engine/kernels/subfilters.h"

static void differences(const Strides *strides, float *planes, const float *x, size_t frames)
{
    const size_t plane = strides->plane;
    const size_t count = strides->difference_count;
    for (size_t i = 0; i < count; i++) {
        const Difference difference = strides->differences[i];
        const float *now = difference.source ? planes + difference.source * plane : x;
        const size_t step = difference.step;
        const Vec near = vec_splat(difference.weights[0]);
        const Vec far = vec_splat(difference.weights[1]);
        float *target = planes + (i + 1) * plane;
        if (difference.weights[1] == 0) {
            for (size_t at = difference.first; at < frames; at += LANES) {
                vec_store(target + at,
                          vec_madd(near, vec_load(now + at - step), vec_load(now + at)));
            }
            continue;
        }
        for (size_t at = difference.first; at < frames; at += LANES) {
            const Vec two = vec_madd(near, vec_load(now + at - step), vec_load(now + at));
            vec_store(target + at, vec_madd(far, vec_load(now + at - 2 * step), two));
        }
    }
}

/* A stretch of every leaf's taps, on some blocks. */
typedef struct {
    const Strides *strides;
    float *out;
    const float *x;
    const float *planes;
    const float *taps;
    size_t length;
    size_t first; /* vectors of a leaf's taps */
    size_t end;
    bool add;
} Batch;

INLINE void strided_leaves(int rows, int step, const Batch *batch)
{
    const int ways = sums_for(rows, step, REGISTERS);
    const Strides *strides = batch->strides;
    const size_t block = strides->block;
    const StridedTerm *term = strides->terms;
    for (size_t i = 0; i < strides->leaf_count; i++) {
        const StridedLeaf leaf = strides->leaves[i];
        const float *signal =
            (leaf.plane ? batch->planes + leaf.plane * strides->plane : batch->x) + leaf.shift;
        Vec sums[4 * BATCH_ROWS];
        clear_sums(rows * ways, sums);
        for (size_t k = batch->first; k < batch->end; k += step) {
            const float *taps = batch->taps + (i * batch->length + k) * LANES;
            const float *oldest = signal - (k + step - 1) * block;
            for (const float *end = taps + LANES; taps < end; taps++, oldest--) {
                add_taps(rows, step, ways, true, sums, oldest, block, taps);
            }
        }
        join_sums(rows, ways, sums);
        for (const StridedTerm *end = term + leaf.terms; term < end; term++) {
            const Vec weight = vec_splat(term->weight);
            float *out = batch->out + term->at;
            if (batch->add || !term->first) {
                UNROLLED_FOR (int row = 0; row < rows; row++, out += block) {
                    vec_store(out, vec_madd(weight, sums[row], vec_load(out)));
                }
            } else {
                UNROLLED_FOR (int row = 0; row < rows; row++, out += block) {
                    vec_store(out, weight * sums[row]);
                }
            }
        }
    }
}

INLINE void strided_rows(int rows, size_t step, const Batch *batch)
{
    if (step == 4) {
        strided_leaves(rows, 4, batch);
    } else if (step == 3) {
        strided_leaves(rows, 3, batch);
    } else if (step == 2) {
        strided_leaves(rows, 2, batch);
    } else {
        strided_leaves(rows, 1, batch);
    }
}

static void strided(const Strides *strides, float *out, const float *x, const float *planes,
                    size_t rows, const float *taps, size_t length, bool add)
{
    for (size_t done = 0; done < rows;) {
        const size_t count = batch_of(rows - done);
        const size_t at = done * strides->block;
        Batch batch = {strides, out + at, x + at, planes + at, taps, length, 0, 0, add};
        for (; batch.first < length; batch.first = batch.end, batch.add = true) {
            const Stint stint = stint_of(length - batch.first, LANES);
            batch.end = batch.first + stint.length;
            WITH_ROWS(count, strided_rows, stint.step, &batch)
        }
        done += count;
    }
}

#endif
