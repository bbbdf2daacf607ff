/* The twiddles of the transform, and how its levels fall into passes over memory. */
#ifndef FIRTREE_TRANSFORM_H
#define FIRTREE_TRANSFORM_H

#include "engine/kernels.h"

enum { MAX_BINS = 65536, MAX_PASSES = 8 };

typedef struct {
    uint32_t size; /* bins in each node that it splits */
    int levels;
} Pass;

/* The table for `bins` serves every smaller transform too. */
void ft_twiddles_fill(Split table, size_t bins);

/* The passes that leave nodes of one group each, in the forward order. Returns their number. */
size_t ft_passes_list(const Kernels *kernels, size_t bins, Pass passes[MAX_PASSES]);

/* A whole forward transform, which spoils `data`. Groups are stored `stride` floats apart. */
void ft_transform_whole(const Kernels *kernels, const Transform *transform, Split data,
                        float *spectrum, size_t stride);

#endif
