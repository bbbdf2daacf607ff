/* Runs any nesting of modules on a matrix, with one leaf in each lane. It suits deep trees, and
 * periods of few vectors. A row is one block's values. */
#ifndef FIRTREE_LANE_TREE_H
#define FIRTREE_LANE_TREE_H

#include "engine/additions.h"
#include "engine/head_taps.h"
#include "engine/history.h"
#include "engine/matrix.h"

typedef struct {
    const Kernels *kernels;
    const Matrix *matrix;
    const HeadTaps *responses;
    Channels channels;
    size_t block;
    size_t batch;     /* the most rows at once */
    size_t warm_rows; /* run again before each batch, for modules that delay their outputs */
    size_t past_rows; /* that an output depends on */
    Leaves leaves;
    float *rings; /* the leaves' inputs, for each input */
    size_t ring_stride;
    float *window;
    float *products;
    float *scratch[2];
    int64_t next;    /* the time of the first row that is not in the rings for good */
    size_t ring_row; /* its place there */
    TreeAdditions additions;
} LaneTree;

/* `length` is the longest leaf. The caller fills in the first four members. */
void ft_lane_tree_place(LaneTree *tree, Arena *arena, const Nesting *nesting, size_t length,
                        size_t period);

/* Takes in up to `most` of the rows that outputs from `time` on depend on. Returns how many. */
size_t ft_lane_tree_seek(LaneTree *tree, const History *history, int64_t time, size_t most);

/* Writes `rows` blocks of each output from `tree->next` on, and moves past the first `whole` of
 * them. The rest lack some of their input, and will be run again. */
void ft_lane_tree_run(LaneTree *tree, const History *history, size_t rows, size_t whole, float *out,
                      size_t out_stride);

#endif
