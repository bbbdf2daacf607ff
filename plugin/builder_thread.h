/* The thread on which an instance builds its filters. It sleeps until it is woken.
 *
 * A host's worker cannot do this job: Ardour calls cleanup() while work() is still under way. */
#ifndef FIRTREE_PLUGIN_BUILDER_THREAD_H
#define FIRTREE_PLUGIN_BUILDER_THREAD_H

#include "plugin/builder.h"

#include <semaphore.h>

typedef struct {
    Builder *builder;
    void (*free_owner)(void *owner); /* the owner holds both the builder and this */
    void *owner;

    sem_t wake;
    pthread_t id;
    atomic_bool one_has_left; /* of the host and the thread; the other one frees the owner */
} BuilderThread;

/* The first three fields must be set, and the rest zero. */
bool builder_thread_start(BuilderThread *thread);

/* Never blocks. It is the only system call of the audio thread. [audio thread] */
static inline void builder_thread_wake(BuilderThread *thread)
{
    sem_post(&thread->wake);
}

/* Ends the thread and frees the owner. It does not wait for a long step of a build: the thread
 * then frees the owner itself when that step is over. */
void builder_thread_end(BuilderThread *thread);

#endif
