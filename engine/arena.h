/* One allocation for all of a prepared filter. Its parts are placed twice: first with no memory,
 * which only counts the bytes, and again after ft_arena_open(). */
#ifndef FIRTREE_ARENA_H
#define FIRTREE_ARENA_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    char *memory;  /* for free() */
    uint64_t used; /* wide enough not to wrap where size_t would */
} Arena;

/* Zeroed and aligned to a cache line; NULL while counting. */
void *ft_arena_take(Arena *arena, uint64_t count, size_t size);

/* Allocates what was counted, and touches every page of it. */
bool ft_arena_open(Arena *arena);

/* Zeroed memory whose pages have all been touched, which calloc() does not promise. For free(). */
void *ft_allocate_touched(size_t size);

#endif
