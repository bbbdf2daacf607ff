/* Runs a shallow tree whose modules take whole vectors as their samples, or else the direct form.
 * It keeps no state: each run starts from the history, at any time. */
#ifndef FIRTREE_STRIDED_TREE_H
#define FIRTREE_STRIDED_TREE_H

#include "engine/head_taps.h"
#include "engine/history.h"
#include "engine/matrix.h"

typedef struct {
    HeadTaps response;
    uint8_t input;
    uint8_t output;
    bool opens; /* its input's first */
    bool add;   /* not its output's first */
} HeadRoute;

typedef struct {
    HeadRoute *routes; /* by input, whose differences are then made once */
    HeadRoute *routes_end;
    size_t past;   /* frames that an output depends on */
    float *planes; /* the first serves where the history wraps */
    Strides strides;
} StridedTree;

/* `length` is the longest leaf, and `frames` the most that are asked for at once. */
void ft_strided_tree_place(StridedTree *tree, Arena *arena, const Kernels *kernels,
                           const Matrix *matrix, const Nesting *nesting, size_t length,
                           size_t frames);

/* Lists the routes, once the arena is open. */
void ft_strided_tree_load(StridedTree *tree, const Matrix *matrix, const HeadTaps *responses);

/* Writes each output from `time` on: `frames`, and on to the end of the last block. */
void ft_strided_tree_run(const StridedTree *tree, const History *history, int64_t time,
                         size_t frames, float *out, size_t out_stride);

#endif
