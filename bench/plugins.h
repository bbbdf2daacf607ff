/* Runs LV2 convolvers in the lilv host on the same work, and measures them. */
#ifndef FIRTREE_BENCH_PLUGINS_H
#define FIRTREE_BENCH_PLUGINS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { OURS, LSP, ZCONVO, PLUGINS };
enum { RIGHT_ENOUGH_DB = -80 };

extern const char *const plugin_names[PLUGINS];

typedef struct {
    size_t taps;
    uint32_t period;
    uint32_t copies; /* instances that take turns */
} Match;

typedef struct {
    bool ran;
    double cost;      /* nanoseconds a frame for each instance, on all threads */
    double slow_call; /* the 99.9th-percentile period, in nanoseconds */
    double error;     /* dB */
} Score;

/* Each one's best figures and worst error. */
void plugins_compare(Match match, bool paced, Score best[PLUGINS]);

void plugins_print_heading(const char *title, bool paced);

/* Returns the better peer's figures over ours, which are infinite if none was right. */
Score plugins_print_row(Match match, const Score scores[PLUGINS]);

#endif
