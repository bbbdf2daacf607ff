/* The planner: a pure function from a matrix, options and a kernel level to a plan. */
#ifndef FIRTREE_PLAN_H
#define FIRTREE_PLAN_H

#include "engine/kernels.h"
#include "engine/matrix.h"

/* Puts the defaults in place of NULL, and checks the rest. */
firtree_status ft_options_check(const firtree_options *options, firtree_options *checked);

typedef struct {
    firtree_plan shown;
    bool strided; /* the form of the head */
} Plan;

firtree_status ft_plan(const Kernels *kernels, const Matrix *matrix, const firtree_options *options,
                       Plan *plan);

#endif
