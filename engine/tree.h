/* Runs a nesting of modules on a matrix, with one leaf in each lane. A row is one block's values.
 */
#ifndef FIRTREE_TREE_H
#define FIRTREE_TREE_H

#include "engine/additions.h"
#include "engine/history.h"
#include "engine/matrix.h"

/* The start of one response, laid out for a kernel. */
typedef struct {
    float *taps;
    size_t length; /* taps of a leaf, or vectors of the direct form */
} HeadTaps;

typedef struct {
    const Kernels *kernels;
    const Matrix *matrix;
    const HeadTaps *responses;
    Channels channels;
    size_t block;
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
} Tree;

/* `length` is the longest leaf. The caller fills in the first four members. */
void ft_tree_place(Tree *tree, Arena *arena, const Nesting *nesting, size_t length);

/* Splits `count` taps among the leaves. False if memory runs out. */
bool ft_tree_split(const Tree *tree, const Nesting *nesting, const float *taps, size_t count,
                   const HeadTaps *target);

/* Takes in up to `most` of the rows that outputs from `time` on depend on. Returns how many. */
size_t ft_tree_seek(Tree *tree, const History *history, int64_t time, size_t most);

/* Writes `rows` blocks of each output from `tree->next` on, and moves past the first `whole` of
 * them. The rest lack some of their input, and will be run again. */
void ft_tree_run(Tree *tree, const History *history, size_t rows, size_t whole, float *out,
                 size_t out_stride);

/* Rows in the next batch. The last two batches are evened out, as few rows fill no registers. */
static inline size_t batch_of(size_t rows)
{
    if (rows <= BATCH_ROWS) {
        return rows;
    }
    return rows < 2 * BATCH_ROWS ? (rows + 1) / 2 : BATCH_ROWS;
}

#endif
