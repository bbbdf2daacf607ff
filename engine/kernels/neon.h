#ifndef FIRTREE_KERNELS_NEON_H
#define FIRTREE_KERNELS_NEON_H

#include <arm_neon.h>

#define LANE_LEVELS 2
enum { LANES = 1 << LANE_LEVELS, SPAN = 4, REGISTERS = 32 };
#define KERNELS ft_kernels_neon
#define LEVEL_NAME "neon"
/* Not measured: these are AVX2's figures at half the width. */
#define LEVEL_COSTS 0.15F, 0.2F, 0.12F, 0.03F, 0.16F

typedef float32x4_t Vec;
typedef int32_t Bits __attribute__((vector_size(16)));

INLINE Vec vec_madd(Vec a, Vec b, Vec c)
{
    return vfmaq_f32(c, a, b);
}

INLINE Vec vec_nmadd(Vec a, Vec b, Vec c)
{
    return vfmsq_f32(c, a, b);
}

INLINE Vec vec_splat(float value)
{
    return vdupq_n_f32(value);
}

INLINE Vec vec_pick(const float *source, Bits lanes)
{
    const uint8x16_t bytes = (uint8x16_t)(lanes * 0x04040404 + 0x03020100);
    return (Vec)vqtbl1q_u8((uint8x16_t)vld1q_f32(source), bytes);
}

INLINE Vec vec_repeat(const float *source, int count)
{
    return count == 2 ? vcombine_f32(vld1_f32(source), vld1_f32(source)) : vld1q_f32(source);
}

INLINE void vec_zip(Vec *a, Vec *b)
{
    const float32x4x2_t both = vzipq_f32(*a, *b);
    *a = both.val[0];
    *b = both.val[1];
}

INLINE void vec_unzip(Vec *a, Vec *b)
{
    const float32x4x2_t both = vuzpq_f32(*a, *b);
    *a = both.val[0];
    *b = both.val[1];
}

#endif
