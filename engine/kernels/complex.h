/* Vectors of complex numbers, which the transforms and the products share. */
#ifndef FIRTREE_KERNELS_COMPLEX_H
#define FIRTREE_KERNELS_COMPLEX_H

#include "engine/kernels.h"
#include "engine/kernels/vector.h"
#include "engine/prefetch.h"

/* In a spectrum, each vector of a group has its imaginary parts just after its real parts. */
enum { GROUP_VECTORS = 4, GROUP = GROUP_VECTORS * LANES, GROUP_FLOATS = 2 * GROUP };

typedef struct {
    Vec re;
    Vec im;
} Complex;

INLINE SplitView view_of(Split data)
{
    return (SplitView){data.re, data.im};
}

INLINE Split split_at(Split data, size_t at)
{
    return (Split){data.re + at, data.im + at};
}

INLINE SplitView view_at(SplitView data, size_t at)
{
    return (SplitView){data.re + at, data.im + at};
}

INLINE void load_vectors(int count, Complex *x, SplitView source, size_t at, size_t stride)
{
    UNROLLED_FOR (int v = 0; v < count; v++) {
        x[v].re = vec_load(source.re + at + v * stride);
        x[v].im = vec_load(source.im + at + v * stride);
        if (4 * count <= REGISTERS) {
            KEEP_IN_REGISTER(x[v].re);
            KEEP_IN_REGISTER(x[v].im);
        }
    }
}

INLINE void store_vectors(int count, Split target, const Complex *x, size_t at, size_t stride)
{
    UNROLLED_FOR (int v = 0; v < count; v++) {
        vec_store(target.re + at + v * stride, x[v].re);
        vec_store(target.im + at + v * stride, x[v].im);
    }
}

/* Where a bin lies, if its bundle is `pitch` floats from the one before. */
INLINE size_t bin_place(int bundle_bits, size_t pitch, size_t bin)
{
    const size_t bundle = bin >> bundle_bits;
    return bundle * pitch + 2 * (bin - (bundle << bundle_bits));
}

INLINE void load_spectrum(int count, Complex *x, const float *spectrum)
{
    load_vectors(count, x, (SplitView){spectrum, spectrum + LANES}, 0, 2 * LANES);
}

INLINE void store_spectrum(int count, float *spectrum, const Complex *x)
{
    store_vectors(count, (Split){spectrum, spectrum + LANES}, x, 0, 2 * LANES);
}

#endif
