/* Follows a script through its channels. Each ends as a sum of inputs, filtered and delayed. */
#ifndef FIRTREE_FILTERS_FORMATS_EQ_FLOW_H
#define FIRTREE_FILTERS_FORMATS_EQ_FLOW_H

#include "filters/formats/eq/script.h"

enum { FLOW_CHANNELS = 2 * FIRTREE_MAX_CHANNELS, FLOW_TERMS = 256 };

/* A section, a curve or taps. Chains of steps share their beginnings. */
typedef struct {
    const Command *command;
    const Impulse *impulse; /* the channel of the command's taps */
    size_t before;
} Step;

typedef struct {
    uint32_t input;
    double gain;
    size_t delay;
    size_t lead;  /* the latency of the resampled taps in its chain */
    size_t chain; /* 1 + the index of its last step, or 0 for none; so too Step.before */
} Term;

typedef struct {
    Term *terms;
    size_t count;
} Sum;

/* Start from {0}. The outputs come first, and then channels that Copy made. */
typedef struct {
    Sum channels[FLOW_CHANNELS];
    Step *steps;
    size_t step_count;
    size_t lead; /* the outputs' terms are delayed so that all have this much */
} Flow;

/* Channel n starts as input n modulo `inputs`. */
bool flow_follow(Flow *flow, const Script *script, uint32_t inputs, uint32_t outputs);

void flow_free(Flow *flow);

#endif
