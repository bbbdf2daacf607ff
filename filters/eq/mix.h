/* Follows a script through its channels. Each ends as a sum of inputs, filtered and delayed. */
#ifndef FIRTREE_FILTERS_EQ_MIX_H
#define FIRTREE_FILTERS_EQ_MIX_H

#include "filters/eq/script.h"

enum { MIX_CHANNELS = 2 * FIRTREE_MAX_CHANNELS, MIX_TERMS = 256 };

/* A section, a curve or taps. Chains of stages share their beginnings. */
typedef struct {
    const Command *command;
    const Impulse *impulse; /* the channel of the command's taps */
    size_t before;
} Stage;

typedef struct {
    uint32_t input;
    double gain;
    size_t delay;
    size_t chain; /* 1 + the index of its last stage, or 0 for none; so too Stage.before */
} Term;

typedef struct {
    Term *terms;
    size_t count;
} Sum;

/* Start from {0}. The outputs come first, and then channels that Copy made. */
typedef struct {
    Sum channels[MIX_CHANNELS];
    Stage *stages;
    size_t stage_count;
} Mix;

/* Channel n starts as input n modulo `inputs`. */
bool mix_follow(Mix *mix, const Script *script, uint32_t inputs, uint32_t outputs);

void mix_free(Mix *mix);

#endif
