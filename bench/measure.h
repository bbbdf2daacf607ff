/* Times things that filter audio. Rivals take turns, and each keeps its best round, so that a
 * noisy machine spoils neither the figures nor their ratios. */
#ifndef FIRTREE_BENCH_MEASURE_H
#define FIRTREE_BENCH_MEASURE_H

#include <firtree/firtree.h>
#include <time.h>

enum { BENCH_RATE = 48000, BENCH_CHANNELS = 2 };

typedef struct {
    size_t taps;
    uint32_t period;
    uint32_t max_delay;
    firtree_method method;
    bool true_stereo;
    const char *tree;
} Setup;

/* An engine that is filtering noise. */
typedef struct {
    Setup setup;
    firtree_plan plan;
    firtree_engine *engine;
    float *taps;
    float *in;
    float *out;
    double cost; /* nanoseconds a frame, once measured */
} Subject;

double clock_nanoseconds(clockid_t clock);
double nanoseconds(void); /* by the monotonic clock */

/* These end the program on failure. */
firtree_plan setup_plan(Setup setup);
Subject subject_open(Setup setup);
firtree_prepared *subject_prepare(const Subject *subject);
void subject_close(Subject *subject);

/* One period. */
void subject_call(const Subject *subject);

/* Fills in each one's cost. */
void measure_costs(Subject *subjects, size_t count);

/* Sorts the values, and gives the one that `share` of them do not pass. */
double percentile(double *values, size_t count, double share);

/* As "2x2x2 over 128, 15x128, 14x1024". */
void print_plan(const firtree_plan *plan);

#endif
