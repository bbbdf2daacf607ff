/* The sizes of the transform, and how its levels fall into passes over memory. */
#ifndef FIRTREE_TRANSFORM_H
#define FIRTREE_TRANSFORM_H

#include "engine/kernels.h"

enum { MAX_BINS = 65536 };

/* The least transform that holds a block: a power of two, or three times one. */
size_t ft_transform_bins(const Kernels *kernels, size_t block);

/* It has no twiddles yet. */
Transform ft_transform_make(const Kernels *kernels, size_t bins);

/* A whole forward transform, into one of `count` spectra. It spoils `data`. */
void ft_transform_whole(const Kernels *kernels, const Transform *transform,
                        const Products *products, Split data, float *spectrum, size_t count);

#endif
