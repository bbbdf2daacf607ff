#include "algorithms/sections.h"

#include "modules/integers.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

enum { MAX_THREADS = 64 };

/* The signals at one level, end to end. */
typedef struct {
    double *samples;
    size_t count;
    size_t frames;
} Signals;

typedef struct {
    const Sections *sections;
    Signals signals;
    atomic_size_t next;
    atomic_bool failed;
} Queue;

static void *filter_queued(void *argument)
{
    Queue *queue = argument;
    const Signals signals = queue->signals;
    for (size_t i = queue->next++; i < signals.count && !queue->failed; i = queue->next++) {
        if (!queue->sections->filter(queue->sections->context, i,
                                     signals.samples + i * signals.frames, signals.frames)) {
            queue->failed = true;
        }
    }
    return NULL;
}

static bool filter_all(const Sections *sections, Signals signals)
{
    Queue queue = {.sections = sections, .signals = signals};
    const size_t wanted = smaller(smaller(sections->threads, MAX_THREADS), signals.count);
    pthread_t threads[MAX_THREADS];
    size_t started = 0;
    /* The work of a thread that cannot start is left to the others. */
    while (started + 1 < wanted &&
           pthread_create(&threads[started], NULL, filter_queued, &queue) == 0) {
        started++;
    }
    filter_queued(&queue);
    for (size_t i = 0; i < started; i++) {
        pthread_join(threads[i], NULL);
    }
    return !queue.failed;
}

static void add_before(const Module *module, Signals outer, Signals inner)
{
    const size_t size = (size_t)module->size;
    const size_t leaves = (size_t)module->leaves;
    for (size_t i = 0; i < inner.count; i++) {
        const double *x = outer.samples + i / leaves * outer.frames;
        double *a = inner.samples + i * inner.frames;
        for (size_t j = 0; j < 2 * size - 1; j++) {
            const double weight = module->pre[i % leaves][j];
            for (size_t block = 0; weight != 0 && block < inner.frames; block++) {
                const size_t end = block * size + j + 1;
                a[block] += weight * x[end >= size ? end - size : end + outer.frames - size];
            }
        }
    }
}

static void add_after(const Module *module, Signals inner, Signals outer)
{
    const size_t size = (size_t)module->size;
    const size_t leaves = (size_t)module->leaves;
    for (size_t i = 0; i < outer.count; i++) {
        const double *m = inner.samples + i * leaves * inner.frames;
        double *y = outer.samples + i * outer.frames;
        for (size_t block = 0; block < inner.frames; block++) {
            const size_t before = (block ? block : inner.frames) - 1;
            for (size_t phase = 0; phase < size; phase++) {
                double sum = 0;
                for (size_t leaf = 0; leaf < leaves; leaf++) {
                    sum += module->post[phase][0][leaf] * m[leaf * inner.frames + block] +
                           module->post[phase][1][leaf] * m[leaf * inner.frames + before];
                }
                y[block * size + phase] = sum;
            }
        }
    }
}

static bool run_level(const Sections *sections, size_t level, Signals outer)
{
    if (level == sections->nesting->depth) {
        return filter_all(sections, outer);
    }
    const Module *module = &sections->nesting->modules[level];
    Signals inner = {NULL, outer.count * (size_t)module->leaves,
                     outer.frames / (size_t)module->size};
    inner.samples = calloc(inner.count, inner.frames * sizeof *inner.samples);
    if (!inner.samples) {
        return false;
    }
    add_before(module, outer, inner);
    const bool done = run_level(sections, level + 1, inner);
    if (done) {
        add_after(module, inner, outer);
    }
    free(inner.samples);
    return done;
}

bool sections_run(const Sections *sections, double *samples, size_t frames)
{
    return run_level(sections, 0, (Signals){samples, 1, frames});
}
