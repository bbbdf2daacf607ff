/* In a mix, little of a filter stays in the caches from one call to the next. */
#ifndef FIRTREE_PREFETCH_H
#define FIRTREE_PREFETCH_H

#include <stddef.h>

enum { LINE_FLOATS = 16 };

/* Asks for memory that is soon needed. Any address will do: a prefetch never faults. */
static inline __attribute__((always_inline)) void prefetch(const float *start, size_t floats)
{
#pragma GCC unroll 8
    for (size_t at = 0; at < floats; at += LINE_FLOATS) {
        __builtin_prefetch(start + at);
    }
}

#endif
