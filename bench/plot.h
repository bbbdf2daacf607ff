/* The cost of a frame against the filter's length, on logarithmic axes, as SVG. */
#ifndef FIRTREE_BENCH_PLOT_H
#define FIRTREE_BENCH_PLOT_H

#include <stdbool.h>
#include <stddef.h>

enum { PLOT_POINTS = 16 };

typedef struct {
    const char *name; /* one of ours, which needs no escaping */
    const char *colour;
    bool dashed;
    size_t count;
    double taps[PLOT_POINTS];
    double costs[PLOT_POINTS];
} Curve;

bool plot_costs(const char *path, const char *title, const Curve *curves, size_t count);

#endif
