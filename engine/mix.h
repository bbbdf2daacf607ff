/* The wet and dry gains, which glide to where they are set. */
#ifndef FIRTREE_MIX_H
#define FIRTREE_MIX_H

#include "engine/history.h"

/* Two one-pole smoothers in a row, kept as distances from the target so that they reach it. */
typedef struct {
    float target;
    float first;
    float second;
} Glide;

typedef struct {
    bool plain; /* at rest, with the wet signal alone at unity gain */
    bool gliding;
    float pole;
    Glide wet;
    Glide dry;
} Mix;

void ft_mix_init(Mix *mix, double rate);

void ft_mix_set(Mix *mix, float wet, float dry);

/* Ends any glide at once. */
void ft_mix_settle(Mix *mix);

/* Mixes the history from `time` on into the outputs, from `offset` on. */
void ft_mix_apply(Mix *mix, const History *history, int64_t time, float *const *outputs,
                  uint32_t output_count, size_t offset, size_t frames);

#endif
