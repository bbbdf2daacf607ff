#ifndef FIRTREE_KERNELS_SSE2_H
#define FIRTREE_KERNELS_SSE2_H

#include <emmintrin.h>

/* SSE2 cannot rearrange lanes by a table, so a term spreads one value. */
#define LANE_LEVELS 2
enum { LANES = 1 << LANE_LEVELS, SPAN = 1, REGISTERS = 16 };
#define KERNELS ft_kernels_sse2
#define LEVEL_NAME "sse2"
#define LEVEL_COSTS 0.195F, 0.2F, 0.25F, 0.125F, 0.1F, 0.2F, 1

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

INLINE bool bits_any(Bits bits)
{
    return _mm_movemask_ps((Vec)(bits != 0)) != 0;
}

INLINE Vec vec_pick(const float *source, Bits lanes)
{
    (void)lanes;
    return _mm_set1_ps(*source);
}

INLINE void vec_transpose(Vec *v)
{
    _MM_TRANSPOSE4_PS(v[0], v[1], v[2], v[3]);
}

#endif
