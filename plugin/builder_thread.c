#include "plugin/builder_thread.h"

#include "plugin/scheduling.h"

#include <time.h>

enum { PATIENCE_NANOSECONDS = 50000000, NANOSECONDS = 1000000000 };

static void free_owner(BuilderThread *thread)
{
    sem_destroy(&thread->wake);
    thread->free_owner(thread->owner);
}

static void *serve_until_abandoned(void *argument)
{
    BuilderThread *thread = argument;
    pthread_setname_np(pthread_self(), "firtree-builder");
    while (!thread->builder->abandoned) {
        if (sem_wait(&thread->wake) == 0 && !thread->builder->abandoned) {
            builder_serve(thread->builder);
        }
    }
    builder_stop_watching(thread->builder);
    if (atomic_exchange(&thread->one_has_left, true)) {
        free_owner(thread);
    }
    return NULL;
}

bool builder_thread_start(BuilderThread *thread)
{
    sem_init(&thread->wake, 0, 0);
    return thread_start_in_background(&thread->id, serve_until_abandoned, thread);
}

static bool joins_soon(pthread_t id)
{
    struct timespec limit;
    clock_gettime(CLOCK_REALTIME, &limit);
    limit.tv_nsec += PATIENCE_NANOSECONDS;
    limit.tv_sec += limit.tv_nsec / NANOSECONDS;
    limit.tv_nsec %= NANOSECONDS;
    return pthread_timedjoin_np(id, NULL, &limit) == 0;
}

/* The thread may outlive the instance, since the library is never unloaded. */
void builder_thread_end(BuilderThread *thread)
{
    const pthread_t id = thread->id;
    builder_abandon(thread->builder);
    builder_thread_wake(thread);
    if (joins_soon(id)) {
        free_owner(thread);
        return;
    }
    pthread_detach(id);
    if (atomic_exchange(&thread->one_has_left, true)) {
        free_owner(thread);
    }
}
