/* The arithmetic of a transform's levels, on vectors in registers. */
#ifndef FIRTREE_KERNELS_BUTTERFLIES_H
#define FIRTREE_KERNELS_BUTTERFLIES_H

#include "engine/kernels/complex.h"

/* (a, b) becomes (a + wb, a - wb). Where `turned`, w stands for iw, its odd neighbour.
 * Six fused operations would do, but are slower where additions have units of their own. */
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

/* Takes `levels` levels from a node in `count` vectors. Its twiddle is w[0], and w[k] is that of
 * the even child of its kth descendant, counting the node itself as the first. */
INLINE void butterflies(int count, int levels, bool inverse, Complex *x, const Complex *w)
{
    UNROLLED_FOR (int step = 0; step < levels; step++) {
        const int level = inverse ? levels - 1 - step : step;
        const int half = count >> (level + 1);
        UNROLLED_FOR (int pair = 0; pair < count / 2; pair++) {
            const int node = pair / half;
            Complex *a = &x[2 * half * node + pair % half];
            if (inverse) {
                inverse_butterfly(a, a + half, w[((1 << level) + node) / 2], node & 1);
            } else {
                butterfly(a, a + half, w[((1 << level) + node) / 2], node & 1);
            }
        }
    }
}

static const float SINE_OF_60 = 0.8660254037844386F;

/* From x^3n - i to x^n - c, where c is -i, and then that turned by 120 and 240 degrees. */
INLINE void split_in_three(Complex *x)
{
    const Complex sum = {x[1].im - x[2].re, x[1].re + x[2].im}; /* its imaginary part negated */
    const Complex across = {x[1].re - x[2].im, x[1].im + x[2].re};
    const Vec half = vec_splat(0.5F);
    const Vec sine = vec_splat(SINE_OF_60);
    const Complex middle = {vec_nmadd(half, sum.re, x[0].re), vec_madd(half, sum.im, x[0].im)};
    x[0] = (Complex){x[0].re + sum.re, x[0].im - sum.im};
    x[1] = (Complex){vec_madd(sine, across.re, middle.re), vec_madd(sine, across.im, middle.im)};
    x[2] = (Complex){vec_nmadd(sine, across.re, middle.re), vec_nmadd(sine, across.im, middle.im)};
}

/* The imaginary parts of its inverse, times 3. */
INLINE void join_three(Complex *x)
{
    const Complex sum = {x[1].re + x[2].re, x[1].im + x[2].im};
    const Complex across = {x[1].re - x[2].re, x[1].im - x[2].im};
    const Vec half = vec_splat(0.5F);
    const Vec sine = vec_splat(SINE_OF_60);
    x[1].im = vec_madd(sine, across.im, vec_nmadd(half, sum.re, x[0].re));
    x[2].im = vec_nmadd(sine, across.re, half * sum.im - x[0].im);
    x[0].im += sum.im;
}

#endif
