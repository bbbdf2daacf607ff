/* The plain C level: vectors of one float. */
#ifndef FIRTREE_KERNELS_PLAIN_H
#define FIRTREE_KERNELS_PLAIN_H

#define LANE_LEVELS 0
enum { LANES = 1 << LANE_LEVELS, SPAN = 1, REGISTERS = 16 };
#define KERNELS ft_kernels_c
#define LEVEL_NAME "c"
#define LEVEL_COSTS 0.15F, 0.15F, 0.3F, 0.45F, 0, 0.7F, 1

typedef float Vec;
typedef int32_t Bits;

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
    return value;
}

INLINE bool bits_any(Bits bits)
{
    return bits != 0;
}

INLINE Vec vec_pick(const float *source, Bits lanes)
{
    return source[lanes];
}

#endif
