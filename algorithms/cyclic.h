/* Cyclic convolution of any length, in sections that are filtered side by side. */
#ifndef FIRTREE_ALGORITHMS_CYCLIC_H
#define FIRTREE_ALGORITHMS_CYCLIC_H

#include <firtree/firtree.h>

typedef struct {
    const float *taps;
    size_t length;    /* at least 1; taps past the signal's length wrap round */
    const char *tree; /* modules and short transforms that fit the signal; NULL chooses some */
    unsigned threads;
} CyclicFilter;

/* Filters in place. */
firtree_status cyclic_convolve(const CyclicFilter *filter, double *samples, size_t frames);

#endif
