/* The taps of a nesting's subfilters, in double precision. */
#ifndef FIRTREE_ALGORITHMS_SUBFILTERS_H
#define FIRTREE_ALGORITHMS_SUBFILTERS_H

#include "modules/nesting.h"

typedef struct {
    size_t count;
    size_t length;
    double *taps; /* subfilter by subfilter; the innermost module's leaf changes fastest */
} Subfilters;

/* Zeros fill the last block. False where there is no memory. The caller frees `taps`. */
bool subfilters_split(const Nesting *nesting, const double *taps, size_t length,
                      Subfilters *subfilters);

/* The least number that makes the subfilters of whole taps whole: 6 for F(5,5). */
unsigned subfilters_divisor(const Nesting *nesting);

/* The least multiple of `unit` that does so for one leaf's weights of the phases. */
unsigned subfilter_divisor(const double *weights, size_t size, unsigned unit);

#endif
