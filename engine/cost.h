/* What the parts of a plan cost, in nanoseconds on the reference machine. */
#ifndef FIRTREE_COST_H
#define FIRTREE_COST_H

#include "engine/kernels.h"
#include "engine/matrix.h"
#include "modules/nesting.h"

enum { LENGTH_CLASSES = 25 };

/* Routes whose lengths lie within a factor of two, all taken as the longest. */
typedef struct {
    size_t length;
    size_t routes;
    size_t responses;
    Channels channels;
} LengthClass;

typedef struct {
    const Kernels *kernels;
    size_t period;
    size_t longest;
    size_t class_count;
    LengthClass classes[LENGTH_CLASSES];
} Workload;

/* What a tree's cost depends on. */
typedef struct {
    size_t block;
    size_t leaves;
    size_t depth;
    size_t warm_rows;
    bool narrow;
    float terms_before;
    float terms_after;
} TreeSize;

void ft_workload_init(Workload *workload, const Kernels *kernels, const Matrix *matrix,
                      size_t period);

TreeSize ft_tree_size(const Kernels *kernels, const Module *const *modules, size_t depth);

/* Of one bin: through `levels` of a pass, through the levels within a group, and in one product
 * of a stage that keeps `spectra` spectra in all. */
float ft_cost_levels(const Kernels *kernels, size_t bins, int levels);
float ft_cost_group(const Kernels *kernels, size_t bins);
float ft_cost_product(const Kernels *kernels, size_t bins, size_t spectra);

/* Of one frame: taking it in and handing it out, a head, and a stage. */
float ft_cost_frame(const Workload *workload);
float ft_cost_head(const Workload *workload, const TreeSize *tree, size_t taps, size_t delay);
float ft_cost_stage(const Workload *workload, size_t block, size_t first_tap, size_t partitions);

#endif
