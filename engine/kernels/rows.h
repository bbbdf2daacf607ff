#ifndef FIRTREE_KERNELS_ROWS_H
#define FIRTREE_KERNELS_ROWS_H

#include "engine/kernels.h"

/* Calls `function` with its row count as a constant. */
#define ROWS_CASE(rows, function, ...)                                                             \
    case rows:                                                                                     \
        function(rows, __VA_ARGS__);                                                               \
        break;
#define WITH_ROWS(rows, ...)                                                                       \
    switch (rows) {                                                                                \
        ROWS_CASE(1, __VA_ARGS__)                                                                  \
        ROWS_CASE(2, __VA_ARGS__)                                                                  \
        ROWS_CASE(3, __VA_ARGS__)                                                                  \
        ROWS_CASE(4, __VA_ARGS__)                                                                  \
        ROWS_CASE(5, __VA_ARGS__)                                                                  \
        ROWS_CASE(6, __VA_ARGS__)                                                                  \
        ROWS_CASE(7, __VA_ARGS__)                                                                  \
    default:                                                                                       \
        ROWS_CASE(BATCH_ROWS, __VA_ARGS__)                                                         \
    }

/* Likewise, where the count may also be that of a long batch. */
#define WITH_LONG_ROWS(rows, function, ...)                                                        \
    if ((int)LANES == MAX_LANES && (rows) == LONG_BATCH) {                                         \
        function(LONG_BATCH, __VA_ARGS__);                                                         \
    } else {                                                                                       \
        WITH_ROWS(rows, function, __VA_ARGS__)                                                     \
    }

#endif
