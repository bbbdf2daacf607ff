/* The engine's state. A filter goes from `pending` to `incoming` to `playing` to `retired`. */
#ifndef FIRTREE_ENGINE_H
#define FIRTREE_ENGINE_H

#include "engine/prepared.h"

#include <pthread.h>

struct firtree_engine {
    /* The audio thread's own. */
    firtree_prepared *playing;
    firtree_prepared *incoming; /* catching up, and then fading in */
    bool fading;
    size_t faded; /* frames */
    bool heard;   /* anything but silence, since the last reset */
    Mix mix;

    /* Shared. */
    _Atomic(firtree_prepared *) pending;
    _Atomic(firtree_prepared *) retired; /* a stack */
    _Atomic(firtree_prepared *) witness; /* the running filter that remembers the most input */
    atomic_bool watched;                 /* while a control thread copies its history */
    atomic_uint_least64_t submitted;     /* the serial of the newest filter */
    atomic_uint_least64_t settled;       /* that of the last one to play alone */
    atomic_size_t next_fade_frames;
    atomic_size_t latency;

    /* Control threads take turns. Filters are freed only under this, so the witness stays. */
    pthread_mutex_t control;
    uint32_t inputs;
    uint32_t outputs;
    double rate;
};

#endif
