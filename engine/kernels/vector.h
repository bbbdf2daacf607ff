/* The vector type of the level being compiled. In plain C it is one float. */
#ifndef FIRTREE_KERNELS_VECTOR_H
#define FIRTREE_KERNELS_VECTOR_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* Loop bounds that are constant after inlining keep arrays of vectors in registers. */
#define INLINE static inline __attribute__((always_inline))
#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define SANITIZED
#endif
#endif
#if defined(SANITIZED) || defined(__SANITIZE_ADDRESS__) /* which takes minutes over unrolled code  \
                                                         */
#define UNROLLED_FOR(...) for (__VA_ARGS__)
#elif defined(__clang__)
#define UNROLLED_FOR(...) _Pragma("clang loop unroll(full)") for (__VA_ARGS__)
#else
#define UNROLLED_FOR(...) _Pragma("GCC unroll 32") for (__VA_ARGS__)
#endif

/* Each level gives:
 *   vec_madd(a, b, c)        c + a * b
 *   vec_nmadd(a, b, c)       c - a * b
 *   vec_splat(value)
 *   bits_any(bits)           whether any is set
 *   vec_pick(source, lanes)  source[lanes[n]] in lane n, for lanes below SPAN
 *
 * A quad is four neighbouring lanes. Levels that have one give:
 *   vec_transpose(v)         in each quad, lane m of v[n] and lane n of v[m] change places
 * and those that have several:
 *   vec_per_quad(source)     source[n] in every lane of quad n
 *   vec_deal(v)              quad n of v[0] to v[3] takes the values from 16n on, in order
 *   vec_collect(v)           its inverse */
#if defined(LEVEL_avx512)
#include "engine/kernels/avx512.h"
#elif defined(LEVEL_avx2)
#include "engine/kernels/avx2.h"
#elif defined(LEVEL_sse2)
#include "engine/kernels/sse2.h"
#elif defined(LEVEL_neon)
#include "engine/kernels/neon.h"
#else
#include "engine/kernels/plain.h"
#endif

#if LANE_LEVELS == 0
#define vec_transpose(v) (void)(v)
#endif
#if LANE_LEVELS <= 2
#define vec_per_quad(source) vec_splat(*(source))
#define vec_deal(v) (void)(v)
#define vec_collect(v) (void)(v)
#endif

/* Stops x86 compilers from loading a value again in each instruction that uses it. */
#if defined(__x86_64__) && LANE_LEVELS > 0
#define KEEP_IN_REGISTER(value) __asm__("" : "+v"(value))
#else
#define KEEP_IN_REGISTER(value) (void)(value)
#endif

INLINE Vec vec_load(const float *source)
{
    Vec value;
    memcpy(&value, source, sizeof value);
    return value;
}

INLINE void vec_store(float *target, Vec value)
{
    memcpy(target, &value, sizeof value);
}

INLINE Bits bits_load(const void *source)
{
    Bits value;
    memcpy(&value, source, sizeof value);
    return value;
}

#endif
