/* Operation counts of trees, and the search for the least (Mou and Duhamel, section IV). A cyclic
 * convolution of N points costs what N outputs of a filter of N taps do by the same levels. */
#ifndef FIRTREE_ALGORITHMS_COUNTS_H
#define FIRTREE_ALGORITHMS_COUNTS_H

#include "algorithms/levels.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { COUNTS_TREE_TEXT = MAX_LEVELS * sizeof "lm2at" };

typedef enum {
    CRITERION_MULTS,
    CRITERION_OPS, /* multiplications and additions */
    CRITERION_MACS /* multiply-accumulates, and the additions outside the subfilters */
} Criterion;

/* The operations are those for `taps` outputs, as the paper's tables count. */
typedef struct {
    char tree[COUNTS_TREE_TEXT]; /* "" is the direct form */
    uint64_t taps;               /* with any zeros that fill the last block */
    uint64_t block;
    uint64_t subfilters;
    uint64_t multiplications;
    uint64_t additions;
    uint64_t outer_additions; /* those of `additions` that are outside the subfilters */
} Counts;

typedef struct {
    size_t taps; /* from 1 to FIRTREE_MAX_TAPS */
    Criterion criterion;
    uint64_t max_block;
    bool may_pad; /* otherwise the block must divide `taps` */
} Search;

/* False where the engine would refuse the tree. */
bool counts_of_tree(const char *tree, size_t taps, Counts *counts);

Counts counts_of_levels(const Levels *levels, size_t taps);

/* The nesting of F(5,5), F(2,2) and F(3,3) that costs least an output; of equals, the one with the
 * smallest block. */
Counts counts_search(const Search *search);

/* The cheapest tree of any modules and short transforms for a cyclic convolution; of equals, the
 * one with the fewest multiplications, and then additions. `padded` is the cheapest for any length
 * in which this one fits without wrapping round, if that is cheaper still, and otherwise the same.
 * False where there is no memory. */
bool counts_search_cyclic(size_t points, Criterion criterion, Counts *best, Counts *padded);

uint64_t counts_total(const Counts *counts, Criterion criterion);
double counts_per_output(const Counts *counts, Criterion criterion);

#endif
