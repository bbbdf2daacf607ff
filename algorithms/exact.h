/* A matrix of integer filters on integer samples, with no rounding: blocks go through the
 * number-theoretic transform, joined by overlap-add or overlap-save (Burrus, section 1). */
#ifndef FIRTREE_ALGORITHMS_EXACT_H
#define FIRTREE_ALGORITHMS_EXACT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
    OVERLAP_SAVE, /* keeps past input, as Type S does */
    OVERLAP_ADD   /* keeps unfinished output, as Type A does */
} Overlap;

typedef struct {
    uint32_t input;
    uint32_t output;
    const int32_t *taps; /* paths with the same taps and length share their spectrum */
    size_t length;
} ExactPath;

typedef struct {
    uint32_t inputs;
    uint32_t outputs;
    const ExactPath *paths;
    size_t path_count;
} ExactFilter;

typedef struct Exact Exact;

/* The widest samples, in bits with the sign, that can make no output overflow. At most 32. */
int exact_sample_bits(const ExactFilter *filter);

/* The filter is not needed afterwards. NULL where there is no memory. */
Exact *exact_new(const ExactFilter *filter, Overlap overlap);

/* NULL is allowed. */
void exact_free(Exact *exact);

size_t exact_block(const Exact *exact);

/* Filters the next exact_block() frames, interleaved, with no delay. */
void exact_process(Exact *exact, const int32_t *input, int64_t *output);

#endif
