/* A loaded filter as the integers that its file holds. */
#ifndef FIRTREE_CLI_RENDER_INTEGER_TAPS_H
#define FIRTREE_CLI_RENDER_INTEGER_TAPS_H

#include "algorithms/exact.h"
#include "filters/taps.h"

typedef struct {
    ExactFilter filter;
    int shift; /* a tap is its integer / 2^shift */
    int32_t *words;
    ExactPath *paths;
} IntegerTaps;

/* Refuses taps that loading or shaping may have rounded. Free the result either way. */
bool integer_taps_make(IntegerTaps *integers, const Taps *taps, Report *report);
void integer_taps_free(IntegerTaps *integers);

/* The bits in a sample of a libsndfile format, or 0 where it does not hold integers. */
int integer_format_bits(int format);

#endif
