#include "engine/arena.h"

#include "engine/numbers.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { CACHE_LINE = 64, HUGE_PAGE = 2 << 20 };

void *ft_arena_take(Arena *arena, uint64_t count, size_t size)
{
    void *part = arena->memory ? arena->memory + arena->used : NULL;
    arena->used += (count * size + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
    return part;
}

void *ft_allocate_touched(size_t size)
{
    /* Huge pages make a long filter quicker to prepare and to run. One more is worth a little
     * waste. */
    const size_t whole_pages = round_up(size, HUGE_PAGE);
    size = whole_pages - size < size / 4 ? whole_pages : size;
    void *memory = NULL;
    if (posix_memalign(&memory, size >= HUGE_PAGE ? HUGE_PAGE : CACHE_LINE, size) != 0) {
        return NULL;
    }
#ifdef MADV_HUGEPAGE
    if (size >= HUGE_PAGE) {
        madvise(memory, size / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE); /* only advice */
    }
#endif
    return memset(memory, 0, size);
}

bool ft_arena_open(Arena *arena)
{
    arena->memory = arena->used <= SIZE_MAX / 2 ? ft_allocate_touched((size_t)arena->used) : NULL;
    arena->used = 0;
    return arena->memory != NULL;
}
