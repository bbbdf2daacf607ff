/* A triple buffer: one writer, one reader, no waiting, and only the newest letter is read.
 * It holds no letters itself, but says which of the user's three slots each side may touch. */
#ifndef FIRTREE_PLUGIN_MAILBOX_H
#define FIRTREE_PLUGIN_MAILBOX_H

#include <stdatomic.h>
#include <stdbool.h>

enum { MAILBOX_SLOTS = 3, MAILBOX_FRESH = 4 };

typedef struct {
    unsigned writing;
    unsigned reading;
    atomic_uint between;
} Mailbox;

static inline void mailbox_init(Mailbox *box)
{
    box->writing = 0;
    box->reading = 1;
    atomic_init(&box->between, 2);
}

/* Sends slot `writing`, which then names another slot, of stale content. */
static inline void mailbox_post(Mailbox *box)
{
    box->writing = atomic_exchange(&box->between, box->writing | MAILBOX_FRESH) & ~MAILBOX_FRESH;
}

/* Makes slot `reading` the newest letter. False if it was already. */
static inline bool mailbox_take(Mailbox *box)
{
    if (!(atomic_load(&box->between) & MAILBOX_FRESH)) {
        return false;
    }
    box->reading = atomic_exchange(&box->between, box->reading) & ~MAILBOX_FRESH;
    return true;
}

#endif
