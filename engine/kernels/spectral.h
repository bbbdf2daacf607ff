/* Kernels of the spectral stages: a transform made only for convolution, and the products.
 * Bins stay in the order that the levels leave them in, which a product does not mind. */
#ifndef FIRTREE_KERNELS_SPECTRAL_H
#define FIRTREE_KERNELS_SPECTRAL_H

#include "engine/kernels.h"
#include "engine/kernels/vector.h"

/* Half of the registers hold data. */
enum {
    GROUP_LEVELS = REGISTERS == 32 ? 3 : 2,
    GROUP_VECTORS = 1 << GROUP_LEVELS,
    GROUP = GROUP_VECTORS * LANES,
};

typedef struct {
    Vec re;
    Vec im;
} Complex;

/* (a, b) becomes (a + wb, a - wb). Where `turned`, w stands for iw, its odd neighbour. */
INLINE void butterfly(Complex *a, Complex *b, Complex w, bool turned)
{
    const Vec re = vec_nmadd(w.im, b->im, w.re * b->re);
    const Vec im = vec_madd(w.im, b->re, w.re * b->im);
    const Complex old = *a;
    *a = turned ? (Complex){old.re - im, old.im + re} : (Complex){old.re + re, old.im + im};
    *b = turned ? (Complex){old.re + im, old.im - re} : (Complex){old.re - re, old.im - im};
}

/* (a, b) becomes (a + b, (a - b) / w). */
INLINE void inverse_butterfly(Complex *a, Complex *b, Complex w, bool turned)
{
    const Vec re = turned ? a->im - b->im : a->re - b->re;
    const Vec im = turned ? b->re - a->re : a->im - b->im;
    *a = (Complex){a->re + b->re, a->im + b->im};
    *b = (Complex){vec_madd(w.im, im, w.re * re), vec_nmadd(w.im, re, w.re * im)};
}

/* The even twiddles of a node and of those below it, at their places in a heap of their own. */
INLINE void load_twiddles(int levels, Complex *w, SplitView table, size_t node)
{
    UNROLLED_FOR (int level = 0; level < levels; level++) {
        UNROLLED_FOR (int i = 0; i < 1 << level; i += 2) {
            const size_t k = (node << level) + i;
            w[(1 << level) + i] = (Complex){vec_splat(table.re[k]), vec_splat(table.im[k])};
        }
    }
}

INLINE void across_vectors(int levels, bool inverse, Complex *x, const Complex *w)
{
    UNROLLED_FOR (int step = 0; step < levels; step++) {
        const int level = inverse ? levels - 1 - step : step;
        const int half = 1 << (levels - 1 - level);
        UNROLLED_FOR (int pair = 0; pair < 1 << (levels - 1); pair++) {
            const int node = pair / half;
            Complex *a = &x[2 * half * node + pair % half];
            if (inverse) {
                inverse_butterfly(a, a + half, w[(1 << level) + (node & ~1)], node & 1);
            } else {
                butterfly(a, a + half, w[(1 << level) + (node & ~1)], node & 1);
            }
        }
    }
}

/* Zipping two vectors puts the halves of their nodes face to face, with the nodes in heap order
 * along the lanes. `node` is that of the first vector. */
INLINE void within_vectors(bool inverse, Complex *x, SplitView table, size_t node)
{
#if LANE_LEVELS > 0
    UNROLLED_FOR (int step = 0; step < LANE_LEVELS; step++) {
        const int level = inverse ? LANE_LEVELS - 1 - step : step;
        UNROLLED_FOR (int v = 0; v < GROUP_VECTORS; v += 2) {
            const size_t k = (node + v) << level;
            const Complex w = {vec_repeat(table.re + k, 2 << level),
                               vec_repeat(table.im + k, 2 << level)};
            if (inverse) {
                inverse_butterfly(&x[v], &x[v + 1], w, false);
                vec_unzip(&x[v].re, &x[v + 1].re);
                vec_unzip(&x[v].im, &x[v + 1].im);
            } else {
                vec_zip(&x[v].re, &x[v + 1].re);
                vec_zip(&x[v].im, &x[v + 1].im);
                butterfly(&x[v], &x[v + 1], w, false);
            }
        }
    }
#else
    (void)inverse, (void)x, (void)table, (void)node;
#endif
}

INLINE void load_vectors(int count, Complex *x, SplitView source, size_t at, size_t stride)
{
    UNROLLED_FOR (int v = 0; v < count; v++) {
        x[v].re = vec_load(source.re + at + v * stride);
        x[v].im = vec_load(source.im + at + v * stride);
        KEEP_IN_REGISTER(x[v].re);
        KEEP_IN_REGISTER(x[v].im);
    }
}

INLINE void store_vectors(int count, Split target, const Complex *x, size_t at, size_t stride)
{
    UNROLLED_FOR (int v = 0; v < count; v++) {
        vec_store(target.re + at + v * stride, x[v].re);
        vec_store(target.im + at + v * stride, x[v].im);
    }
}

INLINE void pass(int levels, bool inverse, const Transform *transform, Split target,
                 SplitView source, size_t size, size_t first, size_t end)
{
    const int size_bits = __builtin_ctzl(size);
    const size_t stride = size >> levels;
    /* A column is one bin of each of the parts that a node splits into. */
    const size_t last_column = end * GROUP >> levels;
    for (size_t column = first * GROUP >> levels; column < last_column;) {
        const size_t node = column >> (size_bits - levels);
        const size_t stop = (node + 1) * stride < last_column ? (node + 1) * stride : last_column;
        Complex w[GROUP_VECTORS];
        load_twiddles(levels, w, transform->twiddles, (transform->bins >> size_bits) + node);
        for (; column < stop; column += LANES) {
            const size_t at = node * (size - stride) + column;
            Complex x[GROUP_VECTORS];
            load_vectors(1 << levels, x, source, at, stride);
            across_vectors(levels, inverse, x, w);
            store_vectors(1 << levels, target, x, at, stride);
        }
    }
}

INLINE void any_pass(int levels, bool inverse, const Transform *transform, Split target,
                     SplitView source, size_t size, size_t first, size_t end)
{
    if (levels == GROUP_LEVELS) {
        pass(GROUP_LEVELS, inverse, transform, target, source, size, first, end);
    } else if (levels == 1) {
        pass(1, inverse, transform, target, source, size, first, end);
    } else {
        pass(2, inverse, transform, target, source, size, first, end);
    }
}

static void forward_pass(const Transform *transform, Split target, SplitView source, size_t size,
                         int levels, size_t first, size_t end)
{
    any_pass(levels, false, transform, target, source, size, first, end);
}

static void inverse_pass(const Transform *transform, Split data, size_t size, int levels,
                         size_t first, size_t end)
{
    any_pass(levels, true, transform, data, (SplitView){data.re, data.im}, size, first, end);
}

static void forward_groups(const Transform *transform, float *spectrum, size_t stride,
                           SplitView source, size_t first, size_t end)
{
    const SplitView table = transform->twiddles;
    const size_t first_node = transform->bins / GROUP;
    for (size_t group = first; group < end; group++) {
        Complex x[GROUP_VECTORS];
        Complex w[GROUP_VECTORS];
        load_vectors(GROUP_VECTORS, x, source, group * GROUP, LANES);
        load_twiddles(GROUP_LEVELS, w, table, first_node + group);
        across_vectors(GROUP_LEVELS, false, x, w);
        within_vectors(false, x, table, (first_node + group) * GROUP_VECTORS);
        float *to = spectrum + group * stride;
        store_vectors(GROUP_VECTORS, (Split){to, to + LANES}, x, 0, 2 * LANES);
    }
}

INLINE void add_products(Complex *sums, const Run *run, size_t group)
{
    const float *input = run->input + group * run->input_group;
    const float *taps = run->taps + group * run->taps_group;
    for (size_t left = run->partitions; left > 0; left--, input += 2 * GROUP, taps += 2 * GROUP) {
        UNROLLED_FOR (int v = 0; v < GROUP_VECTORS; v++) {
            Complex x;
            Complex h;
            load_vectors(1, &x, (SplitView){input, input + LANES}, 2 * v * LANES, 0);
            load_vectors(1, &h, (SplitView){taps, taps + LANES}, 2 * v * LANES, 0);
            sums[v].re = vec_nmadd(x.im, h.im, vec_madd(x.re, h.re, sums[v].re));
            sums[v].im = vec_madd(x.im, h.re, vec_madd(x.re, h.im, sums[v].im));
        }
    }
}

static void inverse_groups(const Transform *transform, Split target, const Run *runs, size_t count,
                           size_t first, size_t end)
{
    const SplitView table = transform->twiddles;
    const size_t first_node = transform->bins / GROUP;
    for (size_t group = first; group < end; group++) {
        Complex x[GROUP_VECTORS];
        Complex w[GROUP_VECTORS];
        UNROLLED_FOR (int v = 0; v < GROUP_VECTORS; v++) {
            x[v] = (Complex){vec_splat(0), vec_splat(0)};
        }
        for (size_t i = 0; i < count; i++) {
            add_products(x, &runs[i], group);
        }
        within_vectors(true, x, table, (first_node + group) * GROUP_VECTORS);
        load_twiddles(GROUP_LEVELS, w, table, first_node + group);
        across_vectors(GROUP_LEVELS, true, x, w);
        store_vectors(GROUP_VECTORS, target, x, group * GROUP, LANES);
    }
}

#endif
