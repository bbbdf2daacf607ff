#include "bench/measure.h"

#include "tests/support/reference.h"
#include "tests/support/scratch.h"

#include <malloc.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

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
    firtree_path paths[MOST_CHANNELS * MOST_CHANNELS];
    firtree_filter filter;
    firtree_options options;
} Request;

static Setup with_defaults(Setup setup)
{
    setup.side += setup.side == 0;
    setup.copies += setup.copies == 0;
    setup.library = setup.library ? setup.library : &built_in_library;
    return setup;
}

static void fill_request(Request *request, Setup setup, const float *taps)
{
    const uint32_t side = setup.side;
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
    setup = with_defaults(setup);
    fill_request(&request, setup, NULL);
    check(setup.library->make_plan(&request.filter, &request.options, &plan));
    return plan;
}

firtree_prepared *subject_prepare(const Subject *subject)
{
    Request request;
    firtree_prepared *prepared = NULL;
    fill_request(&request, subject->setup, subject->taps);
    check(subject->setup.library->prepare(&request.filter, &request.options, &prepared));
    return prepared;
}

Subject subject_open(Setup setup)
{
    setup = with_defaults(setup);
    const size_t side = setup.side;
    Subject subject = {
        .setup = setup,
        .plan = setup_plan(setup),
        .taps = make_room(setup.taps + side * side, 1),
        .in = make_noise(side * setup.period, 2),
        .out = must_calloc(side * setup.period, sizeof(float)),
    };
    for (size_t i = 0; i < setup.copies; i++) {
        check(setup.library->create(setup.side, setup.side, BENCH_RATE, &subject.engines[i]));
        check(setup.library->swap(subject.engines[i], subject_prepare(&subject)));
    }
    /* Until the input is as long as the filter, the engine has less to do. */
    for (size_t done = 0; done < setup.taps + 1; done += setup.period) {
        subject_call(&subject);
    }
    return subject;
}

void subject_close(Subject *subject)
{
    for (size_t i = 0; i < subject->setup.copies; i++) {
        subject->setup.library->destroy(subject->engines[i]);
    }
    free(subject->taps);
    free(subject->in);
    free(subject->out);
}

static void run_periods(const Subject *subject, size_t periods)
{
    const Setup setup = subject->setup;
    const float *inputs[MOST_CHANNELS];
    float *outputs[MOST_CHANNELS];
    for (size_t i = 0; i < setup.side; i++) {
        inputs[i] = subject->in + i * setup.period;
        outputs[i] = subject->out + i * setup.period;
    }
    for (; periods > 0; periods--) {
        for (size_t i = 0; i < setup.copies; i++) {
            setup.library->process(subject->engines[i], inputs, outputs, setup.period);
        }
    }
}

void subject_call(const Subject *subject)
{
    run_periods(subject, 1);
}

/* A round is a whole number of the largest blocks, so that it holds its share of every job. */
static double time_round(const Subject *subject)
{
    const firtree_plan *plan = &subject->plan;
    const double block = plan->stage_count ? plan->stages[plan->stage_count - 1].block : 1;
    const double frames = block * ceil(LEAST_ROUND_NS / plan->cost / block);
    const size_t calls = (size_t)ceil(frames / subject->setup.period);
    run_periods(subject, 2 * calls); /* to warm the caches */
    const double start = nanoseconds();
    run_periods(subject, calls);
    return (nanoseconds() - start) /
           (double)(calls * subject->setup.period * subject->setup.copies);
}

void measure_costs(Subject *subjects, size_t count)
{
    for (int round = 0; round < ROUNDS; round++) {
        for (Subject *subject = subjects; subject < subjects + count; subject++) {
            subject->cost = fmin(round ? subject->cost : INFINITY, time_round(subject));
        }
    }
}

double measure_ratio(const Subject pair[2])
{
    double ratios[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        ratios[round] = time_round(&pair[0]);
        ratios[round] /= time_round(&pair[1]);
    }
    return percentile(ratios, ROUNDS, 0.5);
}

static double bytes_in_use(void)
{
    char *text = file_read("/proc/self/statm", NULL);
    const char *resident = text ? strchr(text, ' ') : NULL;
    const double pages = resident ? strtod(resident, NULL) : NAN;
    free(text);
    return pages * (double)sysconf(_SC_PAGESIZE);
}

/* The memory is fresh each time, as it is when a user loads a file. */
Preparation measure_preparation(const Subject *subject)
{
    enum { TIMES = 9 };
    firtree_prepared *prepared[TIMES];
    double took[TIMES];
    malloc_trim(0);
    const double before = bytes_in_use();
    for (size_t i = 0; i < TIMES; i++) {
        const double start = nanoseconds();
        prepared[i] = subject_prepare(subject);
        took[i] = (nanoseconds() - start) / 1e6;
    }
    const Preparation preparation = {(bytes_in_use() - before) / TIMES,
                                     percentile(took, TIMES, 0.5)};
    for (size_t i = 0; i < TIMES; i++) {
        subject->setup.library->discard(prepared[i]);
    }
    return preparation;
}

double *make_times(size_t count)
{
    double *times = must_calloc(count, sizeof *times);
    for (size_t i = 0; i < count; i++) {
        times[i] = NAN;
    }
    return times;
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
