#ifndef FIRTREE_KERNELS_NEON_H
#define FIRTREE_KERNELS_NEON_H

#include <arm_neon.h>

#define LANE_LEVELS 2
enum { LANES = 1 << LANE_LEVELS, SPAN = 4, REGISTERS = 32 };
#define KERNELS ft_kernels_neon
#define LEVEL_NAME "neon"
/* Not measured: these are AVX2's figures at half the width. */
#define LEVEL_COSTS 0.15F, 0.17F, 0.2F, 0.1F, 0.08F, 0.16F, 1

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

INLINE bool bits_any(Bits bits)
{
    return vmaxvq_u32((uint32x4_t)bits) != 0;
}

INLINE Vec vec_pick(const float *source, Bits lanes)
{
    const uint8x16_t bytes = (uint8x16_t)(lanes * 0x04040404 + 0x03020100);
    return (Vec)vqtbl1q_u8((uint8x16_t)vld1q_f32(source), bytes);
}

INLINE void vec_transpose(Vec *v)
{
    const float64x2_t even[2] = {(float64x2_t)vtrn1q_f32(v[0], v[1]),
                                 (float64x2_t)vtrn1q_f32(v[2], v[3])};
    const float64x2_t odd[2] = {(float64x2_t)vtrn2q_f32(v[0], v[1]),
                                (float64x2_t)vtrn2q_f32(v[2], v[3])};
    v[0] = (Vec)vtrn1q_f64(even[0], even[1]);
    v[1] = (Vec)vtrn1q_f64(odd[0], odd[1]);
    v[2] = (Vec)vtrn2q_f64(even[0], even[1]);
    v[3] = (Vec)vtrn2q_f64(odd[0], odd[1]);
}

#endif
