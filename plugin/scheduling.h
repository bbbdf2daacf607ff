/* How the system runs threads. */
#ifndef FIRTREE_PLUGIN_SCHEDULING_H
#define FIRTREE_PLUGIN_SCHEDULING_H

#include <pthread.h>
#include <stdbool.h>

/* Of the calling thread. A system call. */
bool thread_is_real_time(void);

/* Names the calling thread, and is never 0. Unlike a pthread_t, the name does not pass to the next
 * thread that starts once this one has ended. No system call. */
static inline clockid_t thread_identity(void)
{
    clockid_t clock = 0;
    pthread_getcpuclockid(pthread_self(), &clock);
    return clock;
}

/* The thread takes neither the host's signals nor a real-time priority from its maker. */
bool thread_start_in_background(pthread_t *id, void *(*run)(void *), void *argument);

#endif
