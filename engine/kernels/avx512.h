#ifndef FIRTREE_KERNELS_AVX512_H
#define FIRTREE_KERNELS_AVX512_H

#include <immintrin.h>

#define LANE_LEVELS 4
enum { LANES = 1 << LANE_LEVELS, SPAN = 16, REGISTERS = 32 };
#define KERNELS ft_kernels_avx512
#define LEVEL_NAME "avx512"
#define LEVEL_COSTS 0.15F, 0.29F, 0.25F, 0.033F, 0.03F, 0.045F, 0.45F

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

INLINE bool bits_any(Bits bits)
{
    return _mm512_test_epi32_mask((__m512i)bits, (__m512i)bits) != 0;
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

INLINE Vec vec_per_quad(const float *source)
{
    const Bits quads = {0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3};
    return _mm512_permutevar_ps(_mm512_broadcast_f32x4(_mm_loadu_ps(source)), (__m512i)quads);
}

INLINE void vec_transpose(Vec *v)
{
    const Vec low[2] = {_mm512_unpacklo_ps(v[0], v[1]), _mm512_unpacklo_ps(v[2], v[3])};
    const Vec high[2] = {_mm512_unpackhi_ps(v[0], v[1]), _mm512_unpackhi_ps(v[2], v[3])};
    v[0] = _mm512_shuffle_ps(low[0], low[1], 0x44);
    v[1] = _mm512_shuffle_ps(low[0], low[1], 0xEE);
    v[2] = _mm512_shuffle_ps(high[0], high[1], 0x44);
    v[3] = _mm512_shuffle_ps(high[0], high[1], 0xEE);
}

INLINE void vec_deal(Vec *v)
{
    const Vec low[2] = {_mm512_shuffle_f32x4(v[0], v[1], 0x44),
                        _mm512_shuffle_f32x4(v[2], v[3], 0x44)};
    const Vec high[2] = {_mm512_shuffle_f32x4(v[0], v[1], 0xEE),
                         _mm512_shuffle_f32x4(v[2], v[3], 0xEE)};
    v[0] = _mm512_shuffle_f32x4(low[0], low[1], 0x88);
    v[1] = _mm512_shuffle_f32x4(low[0], low[1], 0xDD);
    v[2] = _mm512_shuffle_f32x4(high[0], high[1], 0x88);
    v[3] = _mm512_shuffle_f32x4(high[0], high[1], 0xDD);
}

INLINE void vec_collect(Vec *v)
{
    vec_deal(v);
}

#endif
