#include "plugin/builder_thread.h"

#include "plugin/scheduling.h"

#include <signal.h>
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
    if (atomic_exchange(&thread->one_has_left, true)) {
        free_owner(thread);
    }
    return NULL;
}

/* The thread takes neither the host's signals nor a real-time priority from its maker. */
bool builder_thread_start(BuilderThread *thread)
{
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    if (thread_is_real_time()) {
        pthread_attr_setinheritsched(&attributes, PTHREAD_EXPLICIT_SCHED);
        pthread_attr_setschedpolicy(&attributes, SCHED_OTHER);
    }
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    sem_init(&thread->wake, 0, 0);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    const bool started =
        pthread_create(&thread->id, &attributes, serve_until_abandoned, thread) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return started;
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
