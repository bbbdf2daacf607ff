/* The inner loops, as one table for each instruction set. All of them are real-time safe. */
#ifndef FIRTREE_KERNELS_H
#define FIRTREE_KERNELS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    MAX_LANES = 16,
    BATCH_ROWS = 8, /* blocks of a tree that share each coefficient load */
    /* A ring of rows repeats this many of its first rows after its end, so no load wraps. */
    APRON_ROWS = BATCH_ROWS + 2,
};

/* One level of a tree's additions. Each output vector is a sum of terms, and each term is a vector
 * of the source with its lanes rearranged and weighted. A row holds one block's values. */
typedef struct {
    size_t vectors;
    uint32_t *term_counts; /* for each vector; the last vector comes first */
    int32_t *offsets;      /* for each term: where its source lies, from the start of the row */
    int32_t *lanes;        /* for each term and lane */
    float *weights;        /* likewise */
    size_t source_row;     /* floats from row to row */
    size_t target_row;
    size_t target_vector; /* floats from vector to vector */
} Additions;

enum { NARROW_BLOCK = 8, NARROW_DEPTH = 3 };

/* Two picks from a row of two vectors. The second is weighted. */
typedef struct {
    _Alignas(64) int32_t lanes[2][MAX_LANES];
    float weights[MAX_LANES];
} NarrowSum;

/* The additions of 2x2x2, the narrow tree: its rows fit in two of the widest vectors.
 *
 * A row starts as a window of samples and the differences of its neighbours, which is all that the
 * outer level does. The last level picks from two rows, and gives both their blocks. */
typedef struct {
    size_t ring_plane; /* floats */
    NarrowSum before[NARROW_DEPTH - 1][2];
    NarrowSum after[NARROW_DEPTH][2];
} Narrow;

/* Subfilters side by side in the lanes. Each vector of them has a plane of rows to itself. */
typedef struct {
    size_t vectors;
    size_t ring_rows;    /* of an input plane, without its apron */
    size_t output_plane; /* floats */
} Leaves;

typedef struct {
    float *re;
    float *im;
} Split;

typedef struct {
    const float *re;
    const float *im;
} SplitView;

/* A transform of `bins` points reduces a polynomial modulo x^bins - i to its values at the roots.
 * Node 1 is that modulus; node k, x^n - w[k]^2, splits into x^(n/2) - w[k] and x^(n/2) + w[k],
 * which are nodes 2k and 2k + 1. Kernels work on a range of groups of bins, so it can be sliced. */
typedef struct {
    size_t bins;
    SplitView twiddles; /* w */
} Transform;

/* Neighbouring partitions of one path, and the input spectra that they multiply. */
typedef struct {
    const float *input;
    const float *taps;
    size_t partitions;
    size_t input_group; /* floats from one group of bins to the next */
    size_t taps_group;
} Run;

/* Nanoseconds on the reference machine, for the planner and for slicing. */
typedef struct {
    float multiply_add; /* a vector, in a leaf or the direct form */
    float term;         /* a row of one term of the additions */
    float level;        /* a bin through one level of a transform */
    float shuffle;      /* likewise, extra, where the level is within a vector */
    float product;      /* a bin of one partition, from the nearest cache */
} KernelCosts;

typedef struct {
    const char *name;
    size_t lanes;
    size_t span;     /* source values that one term can choose from: `lanes`, or 1 */
    size_t group;    /* bins that are finished together in registers */
    int pass_levels; /* the most levels in one pass over memory */
    KernelCosts costs;

    /* Copies, with 0 for what is not finite. Tells whether anything is not 0. */
    bool (*clean)(float *target, const float *source, size_t frames);
    void (*sum)(float *target, const float *const *sources, size_t count, size_t frames);
    /* Moves `target` towards `source` on a smooth curve, from `phase` in steps, within 0 to 1. */
    void (*fade)(float *target, const float *source, size_t frames, float phase, float step);

    /* out[n] (+)= sum of taps[k] * x[n - k], for whole vectors of both. */
    void (*direct)(float *out, const float *x, size_t vectors, const float *taps,
                   size_t tap_vectors, bool add);
    /* Runs levels in turn on up to BATCH_ROWS rows, through the two scratch areas. */
    void (*additions)(const Additions *levels, size_t count, float *target, const float *source,
                      float *const scratch[2], size_t rows);
    /* Faster ways for the narrow tree, or NULL where a lane cannot pick from two vectors. */
    void (*narrow_before)(const Narrow *narrow, float *ring, const float *window, size_t rows);
    void (*narrow_after)(const Narrow *narrow, float *out, const float *products, size_t rows);
    /* Filters up to BATCH_ROWS rows of the ring, from `first_row` on. */
    void (*leaves)(const Leaves *leaves, float *out, const float *ring, size_t first_row,
                   size_t rows, const float *taps, size_t length, bool add);

    /* Takes `levels` levels from nodes of `size` bins. */
    void (*forward_pass)(const Transform *transform, Split target, SplitView source, size_t size,
                         int levels, size_t first, size_t end);
    /* Takes the last levels, and stores each group `stride` floats after the one before. */
    void (*forward_groups)(const Transform *transform, float *spectrum, size_t stride,
                           SplitView source, size_t first, size_t end);
    /* Sums the products of the runs, and undoes the last levels. */
    void (*inverse_groups)(const Transform *transform, Split target, const Run *runs, size_t count,
                           size_t first, size_t end);
    /* Undoes forward_pass in place, but for a factor of 2 a level. */
    void (*inverse_pass)(const Transform *transform, Split data, size_t size, int levels,
                         size_t first, size_t end);
} Kernels;

extern const Kernels ft_kernels_c, ft_kernels_sse2, ft_kernels_avx2, ft_kernels_avx512,
    ft_kernels_neon;

/* The widest level that this CPU has and FIRTREE_CPU allows. */
const Kernels *ft_kernels_choose(void);

#endif
