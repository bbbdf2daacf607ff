/* The inner loops, as one table for each instruction set. All of them are real-time safe. */
#ifndef FIRTREE_KERNELS_H
#define FIRTREE_KERNELS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    MAX_LANES = 16,
    BATCH_ROWS = 8,  /* blocks of a tree that share each coefficient load */
    LONG_BATCH = 12, /* what the narrow tree takes instead, where that fills a period */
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
    size_t output_plane;
    NarrowSum before[NARROW_DEPTH - 1][2];
    NarrowSum after[NARROW_DEPTH][2];
} Narrow;

/* Subfilters side by side in the lanes. Each vector of them has a plane of rows to itself. */
typedef struct {
    size_t vectors;
    size_t ring_rows;    /* of an input plane, without its apron */
    size_t apron_rows;   /* its first rows, repeated after its end so that no load wraps */
    size_t output_plane; /* floats */
} Leaves;

enum { MAX_DIFFERENCES = 8, MAX_STRIDED_LEAVES = 36, MAX_STRIDED_TERMS = 100 };

/* A signal that leaves of a strided tree filter: an earlier plane, plus that plane from one and two
 * steps before, weighted. Plane 0 is the input, and difference n makes plane n + 1. */
typedef struct {
    uint16_t source;
    uint16_t step;  /* frames */
    uint32_t first; /* the oldest frames that it cannot know */
    float weights[2];
} Difference;

typedef struct {
    uint8_t plane;
    uint8_t terms;
    int16_t shift; /* frames */
} StridedLeaf;

/* A leaf's share in one vector of each block. */
typedef struct {
    uint16_t at; /* frames */
    bool first;
    float weight;
} StridedTerm;

/* A tree whose modules take whole vectors as their samples. */
typedef struct {
    size_t block; /* frames */
    size_t plane; /* floats from one to the next */
    size_t difference_count;
    size_t leaf_count;
    size_t term_count;
    Difference differences[MAX_DIFFERENCES];
    StridedLeaf leaves[MAX_STRIDED_LEAVES];
    StridedTerm terms[MAX_STRIDED_TERMS]; /* leaf by leaf */
} Strides;

typedef struct {
    float *re;
    float *im;
} Split;

typedef struct {
    const float *re;
    const float *im;
} SplitView;

enum { MAX_PASSES = 8, MAX_TILE = 1024 };

/* One trip over memory, which splits nodes of `size` bins into 2, 3, 4 or 8. */
typedef struct {
    uint32_t size;
    uint32_t radix;
} Pass;

/* A transform of `bins` points reduces a polynomial modulo x^bins - i to its values at the roots.
 * Node 1 is that modulus, or else nodes 3 to 5 are its thirds. Node k, x^n - w[k]^2, splits into
 * x^(n/2) - w[k] and x^(n/2) + w[k], which are nodes 2k and 2k + 1.
 *
 * The outer passes leave tiles, each of which is finished at once, in the nearest cache. */
typedef struct {
    SplitView twiddles; /* w[k] */
    SplitView children; /* w[2k]; w[2k + 1] is i times that */
    uint32_t bins;
    uint32_t tile;
    uint32_t outer_passes;
    uint32_t pass_count;
    Pass passes[MAX_PASSES];
} Transform;

/* With the widest vectors, a tile's last levels take two groups at once if they can. */
static inline bool ends_in_pairs(size_t lanes, size_t bins)
{
    return lanes == MAX_LANES && bins % (8 * lanes) == 0;
}

/* Neighbouring partitions of one path, none of them all zeros. */
typedef struct {
    uint32_t input;
    uint32_t first;
    uint32_t end;
    uint32_t place;   /* of the first, among the stored partitions */
    uint32_t spacing; /* places from one to the next */
    bool opens;       /* no earlier output has fetched this input */
} Run;

enum { MAX_SWEEP = 4 };

/* What a stage multiplies. Spectra are cut into bundles of bins, and a bundle's partitions lie
 * together, so that memory is read in order.
 *
 * A bin is swept once in `sweep` jobs. A sweep fetches its spectra once for this job and the next
 * ones, and carries their sums forward. Those jobs then add only the partitions whose input has
 * come since. */
typedef struct {
    float *inputs; /* by input, then bundle, then a ring of `depth` */
    float *taps;   /* by bundle, then place */
    size_t places;
    size_t bins;
    size_t bundle; /* bins: a power of two */
    size_t bundles;
    size_t stride;   /* floats from one partition of a bundle to the next */
    int bundle_bits; /* the logarithm of `bundle` */
    /* Floats by which to prefetch, by jobs since a sweep; or else zeros. */
    uint32_t ahead[MAX_SWEEP];
    size_t depth;
    size_t newest; /* the job's own place in the rings; older spectra follow */
    size_t sweep;  /* 1, 2 or 4 */
    int64_t job;
    int64_t *first_jobs; /* for each input: earlier spectra count as zeros */
} Products;

/* One output's sum of products. */
typedef struct {
    Run *runs;
    size_t run_count;
    float *carried;    /* a spectrum for each job of a sweep but the first */
    int64_t first_job; /* no earlier job has carried anything forward */
} Sum;

/* Nanoseconds on the reference machine, for the planner and for slicing. */
typedef struct {
    float multiply_add; /* a vector, in a leaf or the direct form */
    float window;       /* loading a vector that is not aligned */
    float term;         /* a row of one term of the additions */
    float level;        /* a bin through one level of a transform */
    float shuffles;     /* a bin, extra, for all the levels within a vector */
    float product;      /* a bin of one partition, from the nearest cache */
    float waiting; /* a factor on a stage's fetches and overheads, which follow the CPU's age */
} KernelCosts;

typedef struct {
    const char *name;
    size_t lanes;
    size_t span;        /* source values that one term can choose from: `lanes`, or 1 */
    size_t group;       /* bins in four vectors */
    size_t least_block; /* of a stage; a smaller one would mostly wait for its own results */
    int registers;
    KernelCosts costs;

    /* Copies, with 0 for what is not finite. Tells whether anything is not 0. */
    bool (*clean)(float *target, const float *source, size_t frames);
    void (*sum)(float *target, const float *const *sources, size_t count, size_t frames);
    /* Moves `target` towards `source` on a smooth curve, from `phase` in steps, within 0 to 1. */
    void (*fade)(float *target, const float *source, size_t frames, float phase, float step);

    /* out[n] (+)= sum of taps[k] * x[n - k], for whole vectors of both, which cover `frames`. */
    void (*direct)(float *out, const float *x, size_t frames, const float *taps, size_t tap_vectors,
                   bool add);
    /* Runs levels in turn on up to BATCH_ROWS rows, through the two scratch areas. */
    void (*additions)(const Additions *levels, size_t count, float *target, const float *source,
                      float *const scratch[2], size_t rows);
    /* Faster ways for the narrow tree, or NULL where a lane cannot pick from two vectors. */
    void (*narrow_before)(const Narrow *narrow, float *ring, const float *window, size_t rows);
    void (*narrow_after)(const Narrow *narrow, float *out, const float *products, size_t rows);
    /* Filters a batch of rows of the ring, from `first_row` on. */
    void (*leaves)(const Leaves *leaves, float *out, const float *ring, size_t first_row,
                   size_t rows, const float *taps, size_t length, bool add);
    /* Makes planes from `frames` of the input. `planes` is where plane 0 would start. */
    void (*differences)(const Strides *strides, float *planes, const float *x, size_t frames);
    /* Runs the leaves on `rows` blocks, and adds them up. Each has `length` vectors of taps. */
    void (*strided)(const Strides *strides, float *out, const float *x, const float *planes,
                    size_t rows, const float *taps, size_t length, bool add);

    /* Runs an outer pass on `columns` bins of each part of one node, from bin `at` on. */
    void (*forward_pass)(const Transform *transform, Pass pass, Split target, SplitView source,
                         size_t at, size_t columns);
    /* Finishes the tile at bin `at`, into one of `count` spectra that share their bundles. */
    void (*forward_tile)(const Transform *transform, const Products *products, float *spectrum,
                         size_t count, SplitView source, size_t at);
    /* Sums an output's products in `bins` bins from `at` on, `since` jobs after their sweep. */
    void (*multiply)(const Products *products, const Sum *sum, Split target, size_t at, size_t bins,
                     size_t since);
    /* These undo the forward ones in place, but for a factor of `bins` in all. The last pass gives
     * only the imaginary parts. */
    void (*inverse_tile)(const Transform *transform, Split data, size_t at);
    void (*inverse_pass)(const Transform *transform, Pass pass, Split data, size_t at,
                         size_t columns);
} Kernels;

extern const Kernels ft_kernels_c, ft_kernels_sse2, ft_kernels_avx2, ft_kernels_avx512,
    ft_kernels_neon;

/* The widest level that this CPU has and FIRTREE_CPU allows. */
const Kernels *ft_kernels_choose(void);

#endif
