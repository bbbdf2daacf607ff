/* The first taps of every path, in the time domain. */
#ifndef FIRTREE_HEAD_H
#define FIRTREE_HEAD_H

#include "engine/lane_tree.h"
#include "engine/strided_tree.h"

typedef struct {
    const Nesting *nesting;
    bool strided; /* as the direct form is; or else a lane tree */
    size_t taps;
    size_t chunk; /* the most frames that are asked for at once */
} HeadShape;

typedef struct {
    /* What every call looks at comes first. */
    Channels channels;
    size_t taps;
    size_t block; /* frames that it must start at a multiple of: 1 if strided */
    size_t batch; /* blocks that are cheapest run together */
    float *out;
    size_t out_stride;
    int64_t start; /* the time of out[0] */
    int64_t valid; /* outputs from here on have not been worked out for good */
    union {
        StridedTree strided;
        LaneTree lanes;
    };
    HeadTaps *responses;
    size_t reach; /* frames of input before an output that it reads */
} Head;

void ft_head_place(Head *head, Arena *arena, const Kernels *kernels, const Matrix *matrix,
                   const HeadShape *shape);

/* Lays the taps out, once the arena is open. False if memory runs out. */
bool ft_head_load(Head *head, const Kernels *kernels, const Matrix *matrix, const HeadShape *shape);

void ft_head_restart(Head *head);

/* Gets ready for outputs from `time` on, as far as `*credit` pays for. True once it is. */
bool ft_head_catch_up(Head *head, const History *history, int64_t time, float *credit);

/* Output 0 from `time` on, with the others `out_stride` apart; NULL if all are silent. */
const float *ft_head_run(Head *head, const History *history, int64_t time, size_t frames);

#endif
