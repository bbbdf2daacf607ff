#ifndef FIRTREE_KERNELS_SSE2_H
#define FIRTREE_KERNELS_SSE2_H

#include <emmintrin.h>

/* SSE2 cannot rearrange lanes by a table, so a term spreads one value. */
#define LANE_LEVELS 2
enum { LANES = 1 << LANE_LEVELS, SPAN = 1, REGISTERS = 16 };
#define KERNELS ft_kernels_sse2
#define LEVEL_NAME "sse2"
#define LEVEL_COSTS 0.16F, 0.25F, 0.12F, 0.03F, 0.17F

typedef __m128 Vec;
typedef int32_t Bits __attribute__((vector_size(16)));

INLINE Vec vec_madd(Vec a, Vec b, Vec c)
{
    return c + a * b;
}

INLINE Vec vec_nmadd(Vec a, Vec b, Vec c)
{
    return c - a * b;
}

INLINE Vec vec_splat(float value)
{
    return _mm_set1_ps(value);
}

INLINE Vec vec_pick(const float *source, Bits lanes)
{
    (void)lanes;
    return _mm_set1_ps(*source);
}

INLINE Vec vec_repeat(const float *source, int count)
{
    return count == 2 ? _mm_setr_ps(source[0], source[1], source[0], source[1])
                      : _mm_loadu_ps(source);
}

INLINE void vec_zip(Vec *a, Vec *b)
{
    const Vec low = _mm_unpacklo_ps(*a, *b);
    *b = _mm_unpackhi_ps(*a, *b);
    *a = low;
}

INLINE void vec_unzip(Vec *a, Vec *b)
{
    const Vec even = _mm_shuffle_ps(*a, *b, 0x88);
    *b = _mm_shuffle_ps(*a, *b, 0xDD);
    *a = even;
}

#endif
