#include "cli/live/crew.h"

#include <errno.h>
#include <firtree/firtree.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "filters/status.h"

enum { STACK_BYTES = 1 << 20 }; /* all of it may be locked in memory */

typedef struct {
    Crew *crew;
    pthread_t thread;
    sem_t wake;
    atomic_bool woken;     /* keeps wake-ups from piling up on a thread that lags */
    atomic_bool unclaimed; /* whoever clears it does the share */
} Worker;

struct Crew {
    CrewJob *job;
    void *user;
    uint32_t shares;
    sem_t finished;
    atomic_bool stopping;
    Worker workers[]; /* by share; the first has no thread */
};

static void semaphore_take(sem_t *semaphore)
{
    while (sem_wait(semaphore) != 0 && errno == EINTR) {
    }
}

static void *worker_run(void *user)
{
    Worker *worker = user;
    Crew *crew = worker->crew;
    while (!crew->stopping) {
        semaphore_take(&worker->wake);
        worker->woken = false;
        if (atomic_exchange(&worker->unclaimed, false)) {
            crew->job(crew->user, (uint32_t)(worker - crew->workers));
            sem_post(&crew->finished);
        }
    }
    return NULL;
}

static int worker_start(Crew *crew, Worker *worker)
{
    worker->crew = crew;
    sem_init(&worker->wake, 0, 0);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    const int error = pthread_create(&worker->thread, &attributes, worker_run, worker);
    pthread_attr_destroy(&attributes);
    return error;
}

Crew *crew_create(uint32_t shares, CrewJob *job, void *user, Report *report)
{
    Crew *crew = calloc(1, sizeof *crew + shares * sizeof(Worker));
    if (!crew) {
        report_status(report, NULL, FIRTREE_NO_MEMORY);
        return NULL;
    }
    crew->job = job;
    crew->user = user;
    sem_init(&crew->finished, 0, 0);
    for (crew->shares = 1; crew->shares < shares; crew->shares++) {
        const int error = worker_start(crew, &crew->workers[crew->shares]);
        if (error) {
            report_error(report, NULL, 0, "cannot start a thread: %s", strerror(error));
            crew_destroy(crew);
            return NULL;
        }
    }
    return crew;
}

pthread_t crew_thread(const Crew *crew, uint32_t share)
{
    return crew->workers[share].thread;
}

void crew_run(Crew *crew)
{
    for (uint32_t share = 1; share < crew->shares; share++) {
        Worker *worker = &crew->workers[share];
        worker->unclaimed = true;
        if (!atomic_exchange(&worker->woken, true)) {
            sem_post(&worker->wake);
        }
    }
    crew->job(crew->user, 0);
    uint32_t under_way = 0;
    for (uint32_t share = 1; share < crew->shares; share++) {
        if (atomic_exchange(&crew->workers[share].unclaimed, false)) {
            crew->job(crew->user, share);
        } else {
            under_way++;
        }
    }
    for (; under_way > 0; under_way--) {
        semaphore_take(&crew->finished);
    }
}

void crew_destroy(Crew *crew)
{
    if (!crew) {
        return;
    }
    crew->stopping = true;
    for (uint32_t share = 1; share < crew->shares; share++) {
        sem_post(&crew->workers[share].wake);
        pthread_join(crew->workers[share].thread, NULL);
        sem_destroy(&crew->workers[share].wake);
    }
    sem_destroy(&crew->finished);
    free(crew);
}
