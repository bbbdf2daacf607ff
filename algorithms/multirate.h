/* Runs a polyphase matrix on the engine, at the rate of its blocks. A block of interleaved frames
 * is taken as one frame of that many times the channels, which are called streams here. As an
 * engine has only so many inputs and outputs, the matrix is cut into tiles. */
#ifndef FIRTREE_ALGORITHMS_MULTIRATE_H
#define FIRTREE_ALGORITHMS_MULTIRATE_H

#include "algorithms/polyphase.h"

/* For the paths, times a block's inputs, times its outputs. Each takes up to 1 KB. */
enum { MULTIRATE_MOST_SUBFILTERS = 1 << 21 };

typedef struct {
    const firtree_filter *filter; /* at the raised rate */
    Polyphase polyphase;
    firtree_options options; /* for each tile, which is given no delay */
} MultiratePlan;

/* The blocks to run at a time. */
size_t multirate_blocks(const Polyphase *polyphase);

typedef struct {
    size_t subfilters; /* with a tap that is not zero */
    size_t longest;
    uint64_t taps;
    double nanoseconds; /* predicted, for a block */
} MultirateCost;

/* The filter's taps may be NULL. */
firtree_status multirate_cost(const MultiratePlan *plan, MultirateCost *cost);

typedef struct Multirate Multirate;

/* Stream n of what is run starts at n * `stride`. Free it after a failure too. */
firtree_status multirate_new(const MultiratePlan *plan, float gain, size_t stride,
                             Multirate **multirate);
void multirate_free(Multirate *multirate);

/* The output streams fall into so many bands, which different threads may run. */
size_t multirate_bands(const Multirate *multirate);

/* Fills one band's streams of `out`, for up to multirate_blocks(). */
void multirate_run(Multirate *multirate, size_t band, const float *in, float *out, size_t blocks);

#endif
