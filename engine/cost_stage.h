/* What a stage costs: its arithmetic, and the bytes that it fetches. */
#ifndef FIRTREE_COST_STAGE_H
#define FIRTREE_COST_STAGE_H

#include "engine/cost.h"

static const float STEP_COST = 6;

/* The jobs that share a sweep over a group's spectra. */
size_t ft_sweep_for(const Kernels *kernels, size_t bins, size_t partitions);

/* Of one bin: through an outer pass, through its tile, and in all its products `since` jobs after
 * their sweep. */
float ft_cost_pass(const Kernels *kernels, const Transform *transform, size_t pass);
float ft_cost_tile(const Kernels *kernels, const Transform *transform);
float ft_cost_products(const Kernels *kernels, const Share *share, size_t bins, size_t sweep,
                       size_t since);

/* Of one frame. */
float ft_cost_stage(const Workload *workload, size_t block, size_t first_tap, size_t partitions);

#endif
