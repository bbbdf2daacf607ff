#include "host-test/host_worker.h"

#include "tests/support/process.h"

#include <string.h>

static LV2_Worker_Status push(Queue *queue, uint32_t size, const void *body)
{
    if (size > QUEUE_SLOT_BYTES || queue->head - queue->tail == QUEUE_SLOTS) {
        return LV2_WORKER_ERR_NO_SPACE;
    }
    const unsigned slot = queue->head % QUEUE_SLOTS;
    queue->slots[slot].size = size;
    if (size > 0) {
        memcpy(queue->slots[slot].body, body, size);
    }
    queue->head++;
    return LV2_WORKER_SUCCESS;
}

static LV2_Worker_Status respond(LV2_Worker_Respond_Handle handle, uint32_t size, const void *body)
{
    HostWorker *worker = handle;
    if (worker->mode == WORKER_INSIDE_RUN) {
        return worker->interface->work_response(worker->handle, size, body);
    }
    return push(&worker->responses, size, body);
}

static LV2_Worker_Status schedule(LV2_Worker_Schedule_Handle handle, uint32_t size,
                                  const void *body)
{
    HostWorker *worker = handle;
    if (worker->mode == WORKER_INSIDE_RUN) {
        return worker->interface->work(worker->handle, respond, worker, size, body);
    }
    const LV2_Worker_Status status = push(&worker->requests, size, body);
    if (worker->mode == WORKER_THREAD) {
        sem_post(&worker->wake);
    }
    return status;
}

void worker_drain(HostWorker *worker)
{
    for (Queue *queue = &worker->requests; queue->tail != queue->head; queue->tail++) {
        const unsigned slot = queue->tail % QUEUE_SLOTS;
        worker->interface->work(worker->handle, respond, worker, queue->slots[slot].size,
                                queue->slots[slot].body);
    }
}

static void *work_until_stopped(void *argument)
{
    HostWorker *worker = argument;
    while (!worker->stopping) {
        if (worker->mode == WORKER_THREAD) {
            sem_wait(&worker->wake);
        } else {
            sleep_seconds(0.025);
        }
        worker_drain(worker);
    }
    return NULL;
}

void worker_init(HostWorker *worker, WorkerMode mode)
{
    explicit_bzero(worker, sizeof *worker); /* so that no request touches a fresh page */
    worker->mode = mode;
    worker->schedule = (LV2_Worker_Schedule){worker, schedule};
    sem_init(&worker->wake, 0, 0);
}

bool worker_start(HostWorker *worker, LilvInstance *instance)
{
    worker->handle = lilv_instance_get_handle(instance);
    worker->interface = lilv_instance_get_extension_data(instance, LV2_WORKER__interface);
    if (!worker->interface ||
        (worker->mode != WORKER_THREAD && worker->mode != WORKER_EVERY_25MS)) {
        return true;
    }
    worker->threaded = pthread_create(&worker->thread, NULL, work_until_stopped, worker) == 0;
    return worker->threaded;
}

void worker_stop(HostWorker *worker)
{
    worker->stopping = true;
    if (worker->threaded) {
        sem_post(&worker->wake);
        pthread_join(worker->thread, NULL);
    }
    sem_destroy(&worker->wake);
}

void worker_end_cycle(HostWorker *worker)
{
    for (Queue *queue = &worker->responses; queue->tail != queue->head; queue->tail++) {
        const unsigned slot = queue->tail % QUEUE_SLOTS;
        worker->interface->work_response(worker->handle, queue->slots[slot].size,
                                         queue->slots[slot].body);
    }
    if (worker->interface && worker->interface->end_run) {
        worker->interface->end_run(worker->handle);
    }
}

bool worker_idle(HostWorker *worker)
{
    return worker->requests.head == worker->requests.tail &&
           worker->responses.head == worker->responses.tail;
}
