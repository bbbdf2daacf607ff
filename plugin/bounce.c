#include "plugin/bounce.h"

#include "plugin/scheduling.h"

#include <time.h>

enum { BOUNCE_PERIOD = 8192, CONVINCING_BLOCKS = 3 };

void bounce_note_period(Bounce *bounce, uint32_t period)
{
    const bool possible = period == BOUNCE_PERIOD && !thread_is_real_time();
    atomic_store(&bounce->announcer, possible ? pthread_self() : 0);
}

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC_COARSE, &now); /* which never enters the kernel */
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* `share` is the time that a block took, against the time that it lasts. */
static void weigh_pace(Bounce *bounce, double share)
{
    const bool against = bounce->paced ? share < 0.5 : share > 0.8 && share < 1.25;
    bounce->against = against ? bounce->against + 1 : 0;
    if (bounce->against == CONVINCING_BLOCKS) {
        bounce->paced = !bounce->paced;
        bounce->against = 0;
    }
}

bool bounce_follow(Bounce *bounce, uint32_t frames, uint32_t rate)
{
    const bool was_suspected = bounce->suspected;
    bounce->suspected = pthread_equal(atomic_load(&bounce->announcer), pthread_self());
    if (!bounce->suspected) {
        return false;
    }
    if (!was_suspected) {
        bounce->paced = false;
        bounce->against = 0;
        bounce->frames = 0;
        bounce->began = seconds_now();
    } else if (bounce->frames >= BOUNCE_PERIOD) {
        const double now = seconds_now();
        weigh_pace(bounce, (now - bounce->began) * rate / (double)bounce->frames);
        bounce->frames = 0;
        bounce->began = now;
    }
    bounce->frames += frames;
    return !bounce->paced;
}
