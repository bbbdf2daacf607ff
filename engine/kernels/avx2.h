#ifndef FIRTREE_KERNELS_AVX2_H
#define FIRTREE_KERNELS_AVX2_H

#include <immintrin.h>

#define LANE_LEVELS 3
enum { LANES = 1 << LANE_LEVELS, SPAN = 8, REGISTERS = 16 };
#define KERNELS ft_kernels_avx2
#define LEVEL_NAME "avx2"
#define LEVEL_COSTS 0.145F, 0.22F, 0.4F, 0.06F, 0.04F, 0.08F, 1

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

INLINE bool bits_any(Bits bits)
{
    return !_mm256_testz_si256((__m256i)bits, (__m256i)bits);
}

INLINE Vec vec_pick(const float *source, Bits lanes)
{
    return _mm256_permutevar8x32_ps(_mm256_loadu_ps(source), (__m256i)lanes);
}

INLINE Vec vec_per_quad(const float *source)
{
    double pair;
    memcpy(&pair, source, sizeof pair);
    return _mm256_permutevar_ps((Vec)_mm256_set1_pd(pair), (__m256i)(Bits){0, 0, 0, 0, 1, 1, 1, 1});
}

INLINE void vec_transpose(Vec *v)
{
    const Vec low[2] = {_mm256_unpacklo_ps(v[0], v[1]), _mm256_unpacklo_ps(v[2], v[3])};
    const Vec high[2] = {_mm256_unpackhi_ps(v[0], v[1]), _mm256_unpackhi_ps(v[2], v[3])};
    v[0] = _mm256_shuffle_ps(low[0], low[1], 0x44);
    v[1] = _mm256_shuffle_ps(low[0], low[1], 0xEE);
    v[2] = _mm256_shuffle_ps(high[0], high[1], 0x44);
    v[3] = _mm256_shuffle_ps(high[0], high[1], 0xEE);
}

INLINE void vec_deal(Vec *v)
{
    const Vec old[4] = {v[0], v[1], v[2], v[3]};
    v[0] = _mm256_permute2f128_ps(old[0], old[2], 0x20);
    v[1] = _mm256_permute2f128_ps(old[0], old[2], 0x31);
    v[2] = _mm256_permute2f128_ps(old[1], old[3], 0x20);
    v[3] = _mm256_permute2f128_ps(old[1], old[3], 0x31);
}

INLINE void vec_collect(Vec *v)
{
    const Vec old[4] = {v[0], v[1], v[2], v[3]};
    v[0] = _mm256_permute2f128_ps(old[0], old[1], 0x20);
    v[1] = _mm256_permute2f128_ps(old[2], old[3], 0x20);
    v[2] = _mm256_permute2f128_ps(old[0], old[1], 0x31);
    v[3] = _mm256_permute2f128_ps(old[2], old[3], 0x31);
}

#endif
