/* How the system runs threads. */
#ifndef FIRTREE_PLUGIN_SCHEDULING_H
#define FIRTREE_PLUGIN_SCHEDULING_H

#include <pthread.h>
#include <stdbool.h>

/* Of the calling thread. A system call. */
bool thread_is_real_time(void);

/* The thread takes neither the host's signals nor a real-time priority from its maker. */
bool thread_start_in_background(pthread_t *id, void *(*run)(void *), void *argument);

#endif
