/* A triple buffer: one writer, one reader, no waiting, and only the newest letter is read.
 * It holds no letters itself, but says which of the user's three slots each side may touch. */
#ifndef FIRTREE_PLUGIN_TRIPLE_BUFFER_H
#define FIRTREE_PLUGIN_TRIPLE_BUFFER_H

#include <stdatomic.h>
#include <stdbool.h>

enum { TRIPLE_BUFFER_SLOTS = 3, TRIPLE_BUFFER_FRESH = 4 };

typedef struct {
    unsigned writing;
    unsigned reading;
    atomic_uint between;
} TripleBuffer;

static inline void triple_buffer_init(TripleBuffer *box)
{
    box->writing = 0;
    box->reading = 1;
    atomic_init(&box->between, 2);
}

/* Sends slot `writing`, which then names another slot, of stale content. */
static inline void triple_buffer_post(TripleBuffer *box)
{
    box->writing =
        atomic_exchange(&box->between, box->writing | TRIPLE_BUFFER_FRESH) & ~TRIPLE_BUFFER_FRESH;
}

/* Makes slot `reading` the newest letter. False if it was already. */
static inline bool triple_buffer_take(TripleBuffer *box)
{
    if (!(atomic_load(&box->between) & TRIPLE_BUFFER_FRESH)) {
        return false;
    }
    box->reading = atomic_exchange(&box->between, box->reading) & ~TRIPLE_BUFFER_FRESH;
    return true;
}

#endif
