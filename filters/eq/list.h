/* Arrays that grow at their end. Their room is a power of two, so only the count is kept. */
#ifndef FIRTREE_FILTERS_EQ_LIST_H
#define FIRTREE_FILTERS_EQ_LIST_H

#include <stdlib.h>

/* The array with room for one more item, or NULL, which leaves it as it was. */
static inline void *list_grow(void *items, size_t count, size_t item_size)
{
    const int full = (count & (count - 1)) == 0;
    return full ? realloc(items, (count ? 2 * count : 1) * item_size) : items;
}

#endif
