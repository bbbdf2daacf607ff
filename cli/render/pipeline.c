#include "cli/render/pipeline.h"

#include <pthread.h>
#include <stdint.h>

typedef struct Pipeline Pipeline;

typedef struct {
    Pipeline *pipeline;
    size_t index;
    uint64_t filtered;
} Lane;

/* The counts are of blocks. */
struct Pipeline {
    const PipelineSteps *steps;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    uint64_t read;
    uint64_t written;
    uint64_t end; /* the first block that no thread should start on */
    Lane lanes[PIPELINE_MAX_LANES];
};

/* Waits for `*count` to reach `least`. False if `block` turns out to be past the end. */
static bool count_await(Pipeline *pipeline, const uint64_t *count, uint64_t least, uint64_t block)
{
    pthread_mutex_lock(&pipeline->lock);
    while (*count < least && block < pipeline->end) {
        pthread_cond_wait(&pipeline->changed, &pipeline->lock);
    }
    const bool wanted = block < pipeline->end;
    pthread_mutex_unlock(&pipeline->lock);
    return wanted;
}

static void count_advance(Pipeline *pipeline, uint64_t *count)
{
    pthread_mutex_lock(&pipeline->lock);
    ++*count;
    pthread_mutex_unlock(&pipeline->lock);
    pthread_cond_broadcast(&pipeline->changed);
}

static void end_before(Pipeline *pipeline, uint64_t block)
{
    pthread_mutex_lock(&pipeline->lock);
    pipeline->end = block < pipeline->end ? block : pipeline->end;
    pthread_mutex_unlock(&pipeline->lock);
    pthread_cond_broadcast(&pipeline->changed);
}

static void *reader_run(void *argument)
{
    Pipeline *pipeline = argument;
    for (uint64_t block = 0;; block++) {
        const uint64_t slot_free = block < PIPELINE_SLOTS ? 0 : block - PIPELINE_SLOTS + 1;
        if (!count_await(pipeline, &pipeline->written, slot_free, block)) {
            return NULL;
        }
        if (pipeline->steps->read(pipeline->steps->context, block % PIPELINE_SLOTS) == BLOCK_LAST) {
            end_before(pipeline, block + 1);
        }
        count_advance(pipeline, &pipeline->read);
    }
}

static void *lane_run(void *argument)
{
    Lane *lane = argument;
    Pipeline *pipeline = lane->pipeline;
    for (uint64_t block = 0; count_await(pipeline, &pipeline->read, block + 1, block); block++) {
        pipeline->steps->filter(pipeline->steps->context, lane->index, block % PIPELINE_SLOTS);
        count_advance(pipeline, &lane->filtered);
    }
    return NULL;
}

static void writer_run(Pipeline *pipeline)
{
    for (uint64_t block = 0;; block++) {
        for (size_t lane = 0; lane < pipeline->steps->lanes; lane++) {
            if (!count_await(pipeline, &pipeline->lanes[lane].filtered, block + 1, block)) {
                return;
            }
        }
        if (!pipeline->steps->write(pipeline->steps->context, block % PIPELINE_SLOTS)) {
            return;
        }
        count_advance(pipeline, &pipeline->written);
    }
}

int pipeline_run(const PipelineSteps *steps)
{
    Pipeline pipeline = {.steps = steps,
                         .lock = PTHREAD_MUTEX_INITIALIZER,
                         .changed = PTHREAD_COND_INITIALIZER,
                         .end = UINT64_MAX};
    pthread_t threads[PIPELINE_MAX_LANES + 1];
    size_t started = 0;
    int error = 0;
    while (started <= steps->lanes && error == 0) {
        if (started < steps->lanes) {
            pipeline.lanes[started] = (Lane){.pipeline = &pipeline, .index = started};
            error = pthread_create(&threads[started], NULL, lane_run, &pipeline.lanes[started]);
        } else {
            error = pthread_create(&threads[started], NULL, reader_run, &pipeline);
        }
        started += error == 0;
    }
    if (error == 0) {
        writer_run(&pipeline);
    }
    end_before(&pipeline, 0);
    while (started > 0) {
        pthread_join(threads[--started], NULL);
    }
    return error;
}
