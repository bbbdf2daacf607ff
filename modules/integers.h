/* Integer arithmetic on counts. */
#ifndef FIRTREE_MODULES_INTEGERS_H
#define FIRTREE_MODULES_INTEGERS_H

#include <stddef.h>

static inline size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t larger(size_t a, size_t b)
{
    return a > b ? a : b;
}

static inline size_t divide_up(size_t count, size_t unit)
{
    return (count + unit - 1) / unit;
}

static inline size_t round_up(size_t count, size_t unit)
{
    return divide_up(count, unit) * unit;
}

static inline size_t common_divisor(size_t a, size_t b)
{
    return a % b ? common_divisor(b, a % b) : b;
}

static inline int log2_up(size_t count)
{
    return count > 1 ? 64 - __builtin_clzll(count - 1) : 0;
}

#endif
