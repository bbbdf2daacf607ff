/* Gathers a Feed on the audio thread. It stops by itself when the window stops asking, since a
 * window that is closed or has crashed cannot say so. */
#ifndef FIRTREE_PLUGIN_FEEDER_H
#define FIRTREE_PLUGIN_FEEDER_H

#include "plugin/feed.h"

#include <firtree/firtree.h>

typedef struct {
    uint32_t peaks_left; /* frames */
    uint32_t samples_left;
    bool unbroken; /* no frame has been left out since the last that was kept */
    Feed feed;
} Feeder;

/* Renews the window's wish, for a while. */
void feeder_ask(Feeder *feeder, FeedWish wish, uint32_t rate);

/* firtree_process(), with a look at the sound on both sides. False once the wish has run out. */
bool feeder_process(Feeder *feeder, const Variant *variant, firtree_engine *engine,
                    const float *const *inputs, float *const *outputs, uint32_t frames);

/* Whether the feed is worth a message. */
bool feeder_is_due(const Feeder *feeder);

/* Begins the next feed. */
void feeder_restart(Feeder *feeder);

#endif
