/* A filter that is given by its coefficients: (b0 + b1/z + ...) / (a0 + a1/z + ...). */
#ifndef FIRTREE_FILTERS_FORMATS_EQ_RECURSION_H
#define FIRTREE_FILTERS_FORMATS_EQ_RECURSION_H

#include "filters/formats/eq/script.h"

enum { RECURSION_MAX_ORDER = 32 }; /* of `a` */

typedef struct {
    const double *b;
    size_t b_count;
    const double *a; /* the first is not 0 */
    size_t a_count;
} Recursion;

/* Refuses one that is not stable. */
bool recursion_add(const Place *place, const Recursion *filter);

#endif
