/* The trees that the planner may use, and the choice among them. */
#ifndef FIRTREE_PLAN_HEAD_H
#define FIRTREE_PLAN_HEAD_H

#include "engine/cost_head.h"

enum { MAX_CANDIDATES = 72 };

/* Costs within this factor count as equal. The least delay then wins, or the smallest tree. */
#define CLOSE_ENOUGH 1.05F

typedef struct {
    size_t count;
    TreeSize sizes[MAX_CANDIDATES];
    char names[MAX_CANDIDATES][sizeof((firtree_plan *)0)->tree];
} Candidates;

/* False if the options name a tree that there is not. */
bool ft_candidates_list(Candidates *candidates, const Kernels *kernels,
                        const firtree_options *options);

/* Gives `plan` a head of `taps`, at the delay that it has already. */
void ft_plan_head(firtree_plan *plan, const Workload *workload, const Candidates *candidates,
                  size_t taps);

/* Whether that head's tree is to be strided. */
bool ft_plan_head_is_strided(const firtree_plan *plan, const Workload *workload,
                             const Candidates *candidates);

#endif
