/* Times things that filter audio. Rivals take turns, and each keeps its best round, so that a
 * noisy machine spoils neither the figures nor their ratios. */
#ifndef FIRTREE_BENCH_MEASURE_H
#define FIRTREE_BENCH_MEASURE_H

#include "bench/library.h"

#include <time.h>

enum { BENCH_RATE = 48000, MOST_CHANNELS = 16, MOST_COPIES = 64 };

typedef struct {
    size_t taps;
    uint32_t period;
    uint32_t max_delay;
    firtree_method method;
    const char *tree;
    uint32_t side;          /* inputs and outputs of a dense matrix; 0 means 1 */
    uint32_t copies;        /* engines that take turns; 0 means 1 */
    const Library *library; /* NULL means the one built in */
} Setup;

/* Engines that are filtering noise. */
typedef struct {
    Setup setup;
    firtree_plan plan;
    firtree_engine *engines[MOST_COPIES];
    float *taps;
    float *in;
    float *out;
    double cost; /* nanoseconds a frame for each engine, once measured */
} Subject;

double clock_nanoseconds(clockid_t clock);
double nanoseconds(void); /* by the monotonic clock */

/* These end the program on failure. */
firtree_plan setup_plan(Setup setup);
Subject subject_open(Setup setup);
firtree_prepared *subject_prepare(const Subject *subject);
void subject_close(Subject *subject);

/* One period of each engine. */
void subject_call(const Subject *subject);

/* Fills in each one's cost. */
void measure_costs(Subject *subjects, size_t count);

/* The first one's cost over the second's: the median of rounds that they run back to back. */
double measure_ratio(const Subject pair[2]);

typedef struct {
    double bytes;
    double milliseconds;
} Preparation;

Preparation measure_preparation(const Subject *subject);

/* Room for timings, with its pages in place. The caller frees it. */
double *make_times(size_t count);

/* Sorts the values, and gives the one that `share` of them do not pass. */
double percentile(double *values, size_t count, double share);

/* As "2x2x2 over 128, 15x128, 14x1024". */
void print_plan(const firtree_plan *plan);

#endif
