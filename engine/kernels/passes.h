/* The levels of a transform that lie across vectors, as passes over memory. */
#ifndef FIRTREE_KERNELS_PASSES_H
#define FIRTREE_KERNELS_PASSES_H

#include "engine/kernels/butterflies.h"

typedef enum { FORWARD, INVERSE, LAST_INVERSE } Direction;

INLINE void load_twiddles(int levels, Complex *w, const Transform *transform, size_t node)
{
    const SplitView own = transform->twiddles;
    const SplitView even = transform->children;
    w[0] = (Complex){vec_splat(own.re[node]), vec_splat(own.im[node])};
    UNROLLED_FOR (int k = 1; k < (1 << levels) / 2; k++) {
        const size_t parent = k == 1 ? node : 2 * node + k - 2;
        w[k] = (Complex){vec_splat(even.re[parent]), vec_splat(even.im[parent])};
    }
}

/* Some columns of some nodes. A column is one bin of each of the parts that a node splits into. */
typedef struct {
    Split target;
    SplitView source;
    size_t size;
    size_t first_node;
    size_t bins; /* of all the nodes */
    size_t columns;
} Stretch;

INLINE void run_radix(int radix, Direction direction, const Transform *transform, Stretch stretch)
{
    const int levels = radix == 8 ? 3 : radix / 2;
    const size_t stride = stretch.size / radix;
    size_t node = stretch.first_node;
    for (size_t start = 0; start < stretch.bins; start += stretch.size, node++) {
        Complex w[4];
        if (radix != 3) {
            load_twiddles(levels, w, transform, node);
        }
        for (size_t at = start; at < start + stretch.columns; at += LANES) {
            Complex x[8];
            load_vectors(radix, x, stretch.source, at, stride);
            if (radix != 3) {
                butterflies(radix, levels, direction != FORWARD, x, w);
            } else if (direction == FORWARD) {
                split_in_three(x);
            } else {
                join_three(x);
            }
            UNROLLED_FOR (int v = 0; v < radix; v++) {
                if (direction != LAST_INVERSE) {
                    vec_store(stretch.target.re + at + v * stride, x[v].re);
                }
                vec_store(stretch.target.im + at + v * stride, x[v].im);
            }
        }
    }
}

/* `at` is the bin that the pointers point to. Whole nodes run if `columns` is 0. */
INLINE void run_pass(Direction direction, const Transform *transform, Pass pass, Split target,
                     SplitView source, size_t at, size_t bins, size_t columns)
{
    Stretch stretch = {target,    source,
                       pass.size, (transform->bins + at) >> __builtin_ctz(pass.size),
                       bins,      columns};
    if (pass.radix == 4) {
        stretch.columns = columns ? columns : pass.size / 4;
        run_radix(4, direction, transform, stretch);
    } else if (pass.radix == 8) {
        stretch.columns = columns ? columns : pass.size / 8;
        run_radix(8, direction, transform, stretch);
    } else if (pass.radix == 2) {
        stretch.columns = columns ? columns : pass.size / 2;
        run_radix(2, direction, transform, stretch);
    } else if (direction != INVERSE) {
        stretch.columns = columns ? columns : pass.size / 3;
        run_radix(3, direction, transform, stretch);
    }
}

static void forward_pass(const Transform *transform, Pass pass, Split target, SplitView source,
                         size_t at, size_t columns)
{
    run_pass(FORWARD, transform, pass, split_at(target, at), view_at(source, at), at, pass.size,
             columns);
}

INLINE void undo_pass(const Transform *transform, Pass pass, Split data, size_t at, size_t bins,
                      size_t columns)
{
    if (pass.size == transform->bins) {
        run_pass(LAST_INVERSE, transform, pass, data, view_of(data), at, pass.size, columns);
    } else {
        run_pass(INVERSE, transform, pass, data, view_of(data), at, bins, columns);
    }
}

static void inverse_pass(const Transform *transform, Pass pass, Split data, size_t at,
                         size_t columns)
{
    undo_pass(transform, pass, split_at(data, at), at, pass.size, columns);
}

#endif
