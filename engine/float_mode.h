/* Round to nearest, no traps, and denormals as zero, for the length of a call. */
#ifndef FIRTREE_FLOAT_MODE_H
#define FIRTREE_FLOAT_MODE_H

#include <stdint.h>

#if defined(__x86_64__)
#include <xmmintrin.h>

typedef unsigned FloatMode;

enum { FLOAT_FLAGS = 0x3F, FLOAT_WANTED = 0x9FC0 };

static inline FloatMode float_mode_enter(void)
{
    const FloatMode old = _mm_getcsr();
    if ((old & ~FLOAT_FLAGS) != FLOAT_WANTED) {
        _mm_setcsr((old & FLOAT_FLAGS) | FLOAT_WANTED);
    }
    return old;
}

static inline void float_mode_leave(FloatMode old)
{
    if ((old & ~FLOAT_FLAGS) != FLOAT_WANTED) {
        _mm_setcsr(old);
    }
}

#elif defined(__aarch64__)

typedef uint64_t FloatMode;

static inline void float_mode_leave(FloatMode old)
{
    __asm__ volatile("msr fpcr, %0" : : "r"(old) : "memory");
}

static inline FloatMode float_mode_enter(void)
{
    enum { FLUSH_TO_ZERO = 1 << 24 };
    FloatMode old;
    __asm__ volatile("mrs %0, fpcr" : "=r"(old));
    float_mode_leave(FLUSH_TO_ZERO);
    return old;
}

#else /* C has no way to flush denormals, so other CPUs keep the caller's mode. */

typedef int FloatMode;

static inline FloatMode float_mode_enter(void)
{
    return 0;
}

static inline void float_mode_leave(FloatMode old)
{
    (void)old;
}

#endif

#endif
