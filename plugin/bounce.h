/* Tells Ardour's bounce, which must wait for each new filter, from live play, which must not.
 *
 * A bounce does not freewheel. It only announces a period of 8192, as a sound card may. But the
 * thread that announces a bounce goes on to run the plugin, and not at the pace of a sound card. */
#ifndef FIRTREE_PLUGIN_BOUNCE_H
#define FIRTREE_PLUGIN_BOUNCE_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    _Atomic(pthread_t) announcer; /* or 0 where the period cannot be a bounce's */

    /* The audio thread's own. */
    bool suspected;   /* bounce_follow() must then see every call */
    bool paced;       /* like a sound card */
    unsigned against; /* blocks in a row whose pace says otherwise */
    uint64_t frames;  /* of the block under way */
    double began;     /* in seconds */
} Bounce;

/* On the thread that announces it. */
void bounce_note_period(Bounce *bounce, uint32_t period);

/* Whether this call is part of a bounce. [audio thread] */
bool bounce_follow(Bounce *bounce, uint32_t frames, uint32_t rate);

#endif
