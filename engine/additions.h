/* Turns a nesting into the tables of lanes and weights that the additions kernel runs.
 *
 * A level sees `streams` signals, each of which has `samples` samples in one block of the tree.
 * Before the leaves a row holds the latest 2 * samples - 1 of each stream, so that no level needs
 * state of its own. After them it holds each stream's `samples` outputs. */
#ifndef FIRTREE_ADDITIONS_H
#define FIRTREE_ADDITIONS_H

#include "engine/arena.h"
#include "engine/kernels.h"
#include "modules/nesting.h"

typedef struct {
    size_t depth;
    Additions before[MAX_DEPTH]; /* from samples to a ring of the leaves' inputs */
    Additions after[MAX_DEPTH];  /* from the leaves' outputs to samples */
    Narrow *narrow;              /* or NULL */
    size_t widest;               /* vectors in the widest row */
    size_t terms_before;         /* as a measure of their cost */
} TreeAdditions;

/* Rows between levels lie in planes of `leaves->output_plane` floats, one for each vector. */
void ft_additions_place(TreeAdditions *additions, Arena *arena, const Kernels *kernels,
                        const Nesting *nesting, const Leaves *leaves);

#endif
