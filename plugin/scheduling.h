/* How the system runs the calling thread. */
#ifndef FIRTREE_PLUGIN_SCHEDULING_H
#define FIRTREE_PLUGIN_SCHEDULING_H

#include <sched.h>
#include <stdbool.h>

/* A system call. */
static inline bool thread_is_real_time(void)
{
    const int policy = sched_getscheduler(0) & ~SCHED_RESET_ON_FORK;
    return policy == SCHED_FIFO || policy == SCHED_RR;
}

#endif
