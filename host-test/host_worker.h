/* The host's side of the LV2 worker, in each manner that real hosts have. */
#ifndef FIRTREE_HOST_TEST_HOST_WORKER_H
#define FIRTREE_HOST_TEST_HOST_WORKER_H

#include "host-test/host.h"

#include <lv2/worker/worker.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>

enum { QUEUE_SLOTS = 32, QUEUE_SLOT_BYTES = 4096 }; /* a slot is the size of jalv's whole ring */

typedef struct {
    struct {
        _Alignas(8) char body[QUEUE_SLOT_BYTES];
        uint32_t size;
    } slots[QUEUE_SLOTS];
    atomic_uint head;
    atomic_uint tail;
} Queue;

typedef struct {
    WorkerMode mode;
    LV2_Worker_Schedule schedule;
    const LV2_Worker_Interface *interface;
    LV2_Handle handle;
    Queue requests;
    Queue responses;
    sem_t wake;
    pthread_t thread;
    bool threaded;
    atomic_bool stopping;
} HostWorker;

void worker_init(HostWorker *worker, WorkerMode mode);
bool worker_start(HostWorker *worker, LilvInstance *instance);
void worker_stop(HostWorker *worker);

void worker_drain(HostWorker *worker);
void worker_end_cycle(HostWorker *worker);
bool worker_idle(HostWorker *worker);

#endif
