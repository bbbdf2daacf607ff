/* Runs one LV2 convolver in the lilv host, and measures it. */
#ifndef FIRTREE_BENCH_PLUGINS_H
#define FIRTREE_BENCH_PLUGINS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { OURS, LSP, ZCONVO, PLUGINS };

extern const char *const plugin_names[PLUGINS];

typedef struct {
    const char *file;
    const float *in;
    const double *right;
    size_t frames; /* a whole number of periods */
    uint32_t period;
    bool paced;
} Trial;

typedef struct {
    bool ran;
    double cost;      /* nanoseconds a frame, on all of its threads */
    double slow_call; /* the 99.9th percentile, in nanoseconds */
    double error;     /* dB */
} Score;

/* In a process of its own, so that no plugin's threads or memory outlast its turn. */
Score plugin_score(int plugin, const Trial *trial);

#endif
