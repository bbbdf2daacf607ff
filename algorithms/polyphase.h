/* A filter between an upsampler and a downsampler, as a matrix of subfilters that does not vary in
 * time (Burrus, 4.6 and 4.7).
 *
 * With y[m] the sum of x[n] h[m down - n up], the pattern repeats after a block of inputs and
 * outputs. Input q of each block reaches output p of the block j later through the tap
 * j span + p down - q up. */
#ifndef FIRTREE_ALGORITHMS_POLYPHASE_H
#define FIRTREE_ALGORITHMS_POLYPHASE_H

#include <firtree/firtree.h>

enum { RATIO_MOST = 640 }; /* of either term: enough for 44.1 to 192 kHz */

typedef struct {
    uint32_t up;
    uint32_t down;
} Ratio;

typedef struct {
    Ratio ratio;
    uint32_t inputs; /* frames of a block */
    uint32_t outputs;
    size_t span;        /* the same block, in taps */
    size_t padding;     /* zeros put before the taps, so that what is left out is whole blocks */
    size_t lead_blocks; /* those blocks */
} Polyphase;

/* For an output that starts `lead` taps into the filter. */
Polyphase polyphase_of(Ratio ratio, size_t lead);

typedef struct {
    int64_t first; /* the tap that it starts with; below 0 that is a zero */
    size_t length; /* 0 where it has only zeros */
} Subfilter;

/* The path's taps may be NULL, and then none counts as zero. */
Subfilter polyphase_subfilter(const Polyphase *polyphase, const firtree_path *path, uint32_t input,
                              uint32_t output);

void polyphase_gather(const Polyphase *polyphase, const firtree_path *path, Subfilter subfilter,
                      float *taps);

#endif
