/* Watches one thread for what an audio thread must never do, in libraries and plugins too.
 * Link with `realtime_dep`, which cannot be used together with `failing_alloc_dep`. */
#ifndef FIRTREE_TESTS_REALTIME_H
#define FIRTREE_TESTS_REALTIME_H

#include <stdbool.h>

typedef struct {
    long allocations; /* and frees */
    long locks;       /* mutexes taken and semaphores waited for */
    long system_calls;
    long page_faults; /* code and stack fault in too, so rehearse on another instance first */
} Offences;

/* False under sanitizers and emulators, and on kernels that cannot trap a thread's system calls.
 * Nothing is counted then, so a test should skip. */
bool realtime_can_watch(void);

void realtime_enter(void);

/* Adds what this thread has done since realtime_enter(). */
void realtime_leave(Offences *offences);

#define assert_no_offences(offences)                                                               \
    do {                                                                                           \
        assert_below((offences).allocations, 1);                                                   \
        assert_below((offences).locks, 1);                                                         \
        assert_below((offences).system_calls, 1);                                                  \
        assert_below((offences).page_faults, 1);                                                   \
    } while (0)

#endif
