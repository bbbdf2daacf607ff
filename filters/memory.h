/* Allocation that reports its own failure. */
#ifndef FIRTREE_FILTERS_MEMORY_H
#define FIRTREE_FILTERS_MEMORY_H

#include <stdlib.h>

#include "filters/report.h"

/* Returns false, for `return`. */
static inline bool memory_ran_out(Report *report)
{
    report_error(report, NULL, 0, "there is not enough memory");
    return false;
}

/* Zeroed, or NULL. */
static inline void *memory_take(size_t count, size_t size, Report *report)
{
    void *memory = calloc(count ? count : 1, size);
    if (!memory) {
        memory_ran_out(report);
    }
    return memory;
}

/* Makes room for one more in an array that has only ever grown by this. Its capacity is a power of
 * two, and so needs no field. On failure the array stays as it was. */
static inline void *memory_grow(void *array, size_t count, size_t size, Report *report)
{
    if (count & (count - 1)) {
        return array;
    }
    void *grown = realloc(array, (count ? 2 * count : 1) * size);
    if (!grown) {
        memory_ran_out(report);
    }
    return grown;
}

#endif
