/* Operation counts of nested modules, and the search for the least (Mou and Duhamel, section IV).
 */
#ifndef FIRTREE_ALGORITHMS_COUNTS_H
#define FIRTREE_ALGORITHMS_COUNTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { COUNTS_TREE_TEXT = 80 };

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

/* The nesting of F(5,5), F(2,2) and F(3,3) that costs least an output; of equals, the one with the
 * smallest block. */
Counts counts_search(const Search *search);

uint64_t counts_total(const Counts *counts, Criterion criterion);
double counts_per_output(const Counts *counts, Criterion criterion);

#endif
