/* The first taps of every path, in the time domain: as a tree, or in direct form. */
#ifndef FIRTREE_HEAD_H
#define FIRTREE_HEAD_H

#include "engine/tree.h"

typedef struct {
    const Kernels *kernels;
    const Matrix *matrix;
    HeadTaps *responses;
    Channels channels;
    size_t taps;
    size_t reach;  /* frames of input before an output that it reads */
    size_t block;  /* 1 in direct form */
    size_t batch;  /* blocks that are cheapest run together */
    float *window; /* for the direct form, where the history wraps */
    float *out;
    size_t out_stride;
    int64_t start; /* the time of out[0] */
    int64_t valid; /* outputs from here on have not been worked out for good */
    Tree tree;
} Head;

/* `chunk` is the most frames that are asked for at once. */
void ft_head_place(Head *head, Arena *arena, const Kernels *kernels, const Matrix *matrix,
                   const Nesting *nesting, size_t taps, size_t chunk);

/* Lays the taps out, once the arena is open. False if memory runs out. */
bool ft_head_load(Head *head, const Nesting *nesting);

void ft_head_restart(Head *head);

/* Gets ready for outputs from `time` on, as far as `*credit` pays for. True once it is. */
bool ft_head_catch_up(Head *head, const History *history, int64_t time, float *credit);

/* Output 0 from `time` on, with the others `out_stride` apart; NULL if all are silent. */
const float *ft_head_run(Head *head, const History *history, int64_t time, size_t frames);

#endif
