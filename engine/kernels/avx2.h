#ifndef FIRTREE_KERNELS_AVX2_H
#define FIRTREE_KERNELS_AVX2_H

#include <immintrin.h>

#define LANE_LEVELS 3
enum { LANES = 1 << LANE_LEVELS, SPAN = 8, REGISTERS = 16 };
#define KERNELS ft_kernels_avx2
#define LEVEL_NAME "avx2"
#define LEVEL_COSTS 0.15F, 0.17F, 0.06F, 0.03F, 0.08F

typedef __m256 Vec;
typedef int32_t Bits __attribute__((vector_size(32)));

INLINE Vec vec_madd(Vec a, Vec b, Vec c)
{
    return _mm256_fmadd_ps(a, b, c);
}

INLINE Vec vec_nmadd(Vec a, Vec b, Vec c)
{
    return _mm256_fnmadd_ps(a, b, c);
}

INLINE Vec vec_splat(float value)
{
    return _mm256_set1_ps(value);
}

INLINE Vec vec_pick(const float *source, Bits lanes)
{
    return _mm256_permutevar8x32_ps(_mm256_loadu_ps(source), (__m256i)lanes);
}

INLINE Vec vec_repeat(const float *source, int count)
{
    if (count == 2) {
        double pair;
        memcpy(&pair, source, sizeof pair);
        return (Vec)_mm256_set1_pd(pair);
    }
    return count == 4 ? _mm256_broadcast_ps((const __m128 *)source) : _mm256_loadu_ps(source);
}

INLINE void vec_zip(Vec *a, Vec *b)
{
    const Vec low = _mm256_unpacklo_ps(*a, *b);
    const Vec high = _mm256_unpackhi_ps(*a, *b);
    *a = _mm256_permute2f128_ps(low, high, 0x20);
    *b = _mm256_permute2f128_ps(low, high, 0x31);
}

INLINE void vec_unzip(Vec *a, Vec *b)
{
    const Vec low = _mm256_permute2f128_ps(*a, *b, 0x20);
    const Vec high = _mm256_permute2f128_ps(*a, *b, 0x31);
    *a = _mm256_shuffle_ps(low, high, 0x88);
    *b = _mm256_shuffle_ps(low, high, 0xDD);
}

#endif
