/* What the parts of a plan cost, in nanoseconds on the reference machine: here, the work that they
 * share out, and what any plan costs. */
#ifndef FIRTREE_COST_H
#define FIRTREE_COST_H

#include "engine/kernels.h"
#include "engine/matrix.h"

enum { LENGTH_CLASSES = 25 };
enum { NEAR_CACHE = 32 << 10, MIDDLE_CACHE = 512 << 10, FAR_CACHE = 32 << 20 };

static const float VECTOR_COPY = 0.4F;
static const float TAP_BYTES = 4 * sizeof(float); /* its spectrum, and that of its input */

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

/* How much of a matrix lies in a stretch of taps, counted in units of some taps. */
typedef struct {
    float inputs;
    float outputs;
    float routes;
    float responses;
    size_t route_units;
    size_t stored_units;
    size_t most_units;
    float filter_bytes; /* of the whole filter, and not only this stretch */
    float roominess;    /* from 1 if the whole filter is tiny, to 0 if it fills the middle cache */
} Share;

void ft_workload_init(Workload *workload, const Kernels *kernels, const Matrix *matrix,
                      size_t period);

Share ft_workload_share(const Workload *workload, size_t first, size_t count, size_t unit);

/* Of taking one frame in and handing it out. */
float ft_cost_frame(const Workload *workload);

#endif
