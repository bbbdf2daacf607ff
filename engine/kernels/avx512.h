#ifndef FIRTREE_KERNELS_AVX512_H
#define FIRTREE_KERNELS_AVX512_H

#include <immintrin.h>

#define LANE_LEVELS 4
enum { LANES = 1 << LANE_LEVELS, SPAN = 16, REGISTERS = 32 };
#define KERNELS ft_kernels_avx512
#define LEVEL_NAME "avx512"
#define LEVEL_COSTS 0.15F, 0.25F, 0.033F, 0.012F, 0.045F

typedef __m512 Vec;
typedef int32_t Bits __attribute__((vector_size(64)));

INLINE Vec vec_madd(Vec a, Vec b, Vec c)
{
    return _mm512_fmadd_ps(a, b, c);
}

INLINE Vec vec_nmadd(Vec a, Vec b, Vec c)
{
    return _mm512_fnmadd_ps(a, b, c);
}

INLINE Vec vec_splat(float value)
{
    return _mm512_set1_ps(value);
}

INLINE Vec vec_pick(const float *source, Bits lanes)
{
    return _mm512_permutexvar_ps((__m512i)lanes, _mm512_loadu_ps(source));
}

#define PICKS_FROM_TWO

INLINE Vec vec_pick_from_two(Vec a, Vec b, Bits lanes)
{
    return _mm512_permutex2var_ps(a, (__m512i)lanes, b);
}

INLINE Vec vec_repeat(const float *source, int count)
{
    if (count == 2) {
        double pair;
        memcpy(&pair, source, sizeof pair);
        return (Vec)_mm512_set1_pd(pair);
    }
    if (count == 4) {
        return _mm512_broadcast_f32x4(_mm_loadu_ps(source));
    }
    return count == 8 ? _mm512_broadcast_f32x8(_mm256_loadu_ps(source)) : _mm512_loadu_ps(source);
}

INLINE void vec_pick_twice(Vec *a, Vec *b, Bits lanes, int32_t shift)
{
    const Vec first = vec_pick_from_two(*a, *b, lanes);
    *b = vec_pick_from_two(*a, *b, lanes + shift);
    *a = first;
}

INLINE void vec_zip(Vec *a, Vec *b)
{
    vec_pick_twice(a, b, (Bits){0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23}, 8);
}

INLINE void vec_unzip(Vec *a, Vec *b)
{
    vec_pick_twice(a, b, (Bits){0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30}, 1);
}

#endif
