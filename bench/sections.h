/* The parts of the benchmark. Each prints its tables, and returns how many targets it missed. */
#ifndef FIRTREE_BENCH_SECTIONS_H
#define FIRTREE_BENCH_SECTIONS_H

#include <stdbool.h>

typedef struct {
    bool paced;          /* run plugins on the sample clock */
    const char *plot;    /* an SVG file to draw the comparison in, or NULL */
    const char *library; /* an earlier libfirtree.so, or NULL */
} BenchOptions;

int bench_trees(const BenchOptions *options);
int bench_long(const BenchOptions *options);
int bench_swaps(const BenchOptions *options);
int bench_peers(const BenchOptions *options);
int bench_mix(const BenchOptions *options);
int bench_against(const BenchOptions *options);
int bench_algorithms(const BenchOptions *options);
int bench_eq(const BenchOptions *options);

/* These print a figure beside its target, and return 1 if it misses. */
int at_least(const char *what, double value, double target, const char *unit);
int at_most(const char *what, double value, double target, const char *unit);

#endif
