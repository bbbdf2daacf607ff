/* Threads that share out the work of one audio callback. */
#ifndef FIRTREE_CLI_LIVE_CREW_H
#define FIRTREE_CLI_LIVE_CREW_H

#include <pthread.h>
#include <stdint.h>

#include "filters/report.h"

typedef void CrewJob(void *user, uint32_t share);

typedef struct Crew Crew;

/* Starts a thread for each share but the first. Returns NULL on failure. */
Crew *crew_create(uint32_t shares, CrewJob *job, void *user, Report *report);

/* For a share from 1 on. */
pthread_t crew_thread(const Crew *crew, uint32_t share);

/* Does the job once for each share. The caller does the first, and then any that no thread has
 * begun, so it waits only for work that is under way. With one share there is no system call.
 * [audio thread] */
void crew_run(Crew *crew);

/* NULL is allowed. */
void crew_destroy(Crew *crew);

#endif
