#include "bench/measure.h"

#include "tests/support/reference.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { ROUNDS = 40, LEAST_ROUND_NS = 30000 };

double clock_nanoseconds(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

double nanoseconds(void)
{
    return clock_nanoseconds(CLOCK_MONOTONIC);
}

static void check(firtree_status status)
{
    if (status != FIRTREE_OK) {
        fprintf(stderr, "bench: %s\n", firtree_strerror(status));
        exit(EXIT_FAILURE);
    }
}

typedef struct {
    firtree_path paths[BENCH_CHANNELS * BENCH_CHANNELS];
    firtree_filter filter;
    firtree_options options;
} Request;

static void fill_request(Request *request, Setup setup, const float *taps)
{
    const uint32_t side = setup.true_stereo ? BENCH_CHANNELS : 1;
    for (uint32_t i = 0; i < side * side; i++) {
        request->paths[i] = (firtree_path){i / side, i % side, taps ? taps + i : NULL, setup.taps};
    }
    request->filter =
        (firtree_filter){sizeof request->filter, side, side, request->paths, side * side, 0};
    request->options = (firtree_options){
        sizeof request->options, setup.period, setup.max_delay, setup.method, setup.tree, 0};
}

firtree_plan setup_plan(Setup setup)
{
    Request request;
    firtree_plan plan = FIRTREE_PLAN_INIT;
    fill_request(&request, setup, NULL);
    check(firtree_make_plan(&request.filter, &request.options, &plan));
    return plan;
}

firtree_prepared *subject_prepare(const Subject *subject)
{
    Request request;
    firtree_prepared *prepared = NULL;
    fill_request(&request, subject->setup, subject->taps);
    check(firtree_prepare(&request.filter, &request.options, &prepared));
    return prepared;
}

Subject subject_open(Setup setup)
{
    const uint32_t side = setup.true_stereo ? BENCH_CHANNELS : 1;
    Subject subject = {
        .setup = setup,
        .plan = setup_plan(setup),
        .taps = make_room(setup.taps + BENCH_CHANNELS * BENCH_CHANNELS, 1),
        .in = make_noise(BENCH_CHANNELS * (size_t)setup.period, 2),
        .out = must_calloc(BENCH_CHANNELS * (size_t)setup.period, sizeof(float)),
    };
    check(firtree_create(side, side, BENCH_RATE, &subject.engine));
    check(firtree_swap(subject.engine, subject_prepare(&subject)));
    /* Until the input is as long as the filter, the engine has less to do. */
    for (size_t done = 0; done < setup.taps + 1; done += setup.period) {
        subject_call(&subject);
    }
    return subject;
}

void subject_close(Subject *subject)
{
    firtree_destroy(subject->engine);
    free(subject->taps);
    free(subject->in);
    free(subject->out);
}

void subject_call(const Subject *subject)
{
    const size_t period = subject->setup.period;
    const float *inputs[BENCH_CHANNELS] = {subject->in, subject->in + period};
    float *outputs[BENCH_CHANNELS] = {subject->out, subject->out + period};
    firtree_process(subject->engine, inputs, outputs, period);
}

/* A round is a whole number of the largest blocks, so that it holds its share of every job. */
static double time_round(const Subject *subject)
{
    const firtree_plan *plan = &subject->plan;
    const double block = plan->stage_count ? plan->stages[plan->stage_count - 1].block : 1;
    const double frames = block * ceil(LEAST_ROUND_NS / plan->cost / block);
    const size_t calls = (size_t)ceil(frames / subject->setup.period);
    double start = 0;
    for (int pass = 0; pass < 3; pass++) { /* the first two warm the caches */
        start = nanoseconds();
        for (size_t call = 0; call < calls; call++) {
            subject_call(subject);
        }
    }
    return (nanoseconds() - start) / (double)(calls * subject->setup.period);
}

void measure_costs(Subject *subjects, size_t count)
{
    for (int round = 0; round < ROUNDS; round++) {
        for (Subject *subject = subjects; subject < subjects + count; subject++) {
            subject->cost = fmin(round ? subject->cost : INFINITY, time_round(subject));
        }
    }
}

static int compare_doubles(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double percentile(double *values, size_t count, double share)
{
    qsort(values, count, sizeof *values, compare_doubles);
    return values[(size_t)(share * (double)(count - 1))];
}

void print_plan(const firtree_plan *plan)
{
    if (plan->head_taps > 0) {
        printf("%s over %u", plan->tree[0] ? plan->tree : "direct", plan->head_taps);
    }
    for (size_t i = 0; i < plan->stage_count; i++) {
        printf("%s%u of %u", i > 0 || plan->head_taps > 0 ? ", " : "", plan->stages[i].partitions,
               plan->stages[i].block);
    }
}
