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
    const size_t alignment = size >= HUGE_PAGE ? HUGE_PAGE : CACHE_LINE;
    void *memory = aligned_alloc(alignment, round_up(size, alignment));
    if (!memory) {
        return NULL;
    }
#ifdef MADV_HUGEPAGE
    if (alignment == HUGE_PAGE) {
        /* Only advice: long filters then prepare sooner and miss the TLB less. */
        madvise(memory, size / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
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
