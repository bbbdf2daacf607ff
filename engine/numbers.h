/* Integer arithmetic on counts and on times, which are frames since the last reset. */
#ifndef FIRTREE_NUMBERS_H
#define FIRTREE_NUMBERS_H

#include "modules/integers.h"

#include <stdint.h>

/* Far enough to compare as such, and near enough to add to. */
#define LONG_AGO (INT64_MIN / 4)

static inline int64_t earlier(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static inline int64_t later(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

/* The index of the block that a time lies in, before time 0 too. */
static inline int64_t block_at(int64_t time, int64_t block)
{
    return time / block - (time % block < 0);
}

#endif
