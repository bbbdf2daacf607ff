/* What a head costs, in either form. */
#ifndef FIRTREE_COST_HEAD_H
#define FIRTREE_COST_HEAD_H

#include "engine/cost.h"
#include "modules/module.h"

/* What a tree's cost depends on. */
typedef struct {
    size_t block;
    size_t leaves;
    size_t depth;
    size_t warm_rows;
    bool narrow;
    float terms_before;
    float terms_after;
    bool can_stride;
    size_t differences;
    size_t strided_terms;
} TreeSize;

TreeSize ft_tree_size(const Kernels *kernels, const Module *const *modules, size_t depth);

typedef struct {
    float cost; /* of one frame */
    bool strided;
} HeadCost;

/* The cheaper form, and its cost. */
HeadCost ft_cost_head(const Workload *workload, const TreeSize *tree, size_t taps, size_t delay);

#endif
