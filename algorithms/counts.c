#include "algorithms/counts.h"

#include "algorithms/names.h"
#include "modules/integers.h"
#include "modules/nesting.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FACTOR_COUNT = 3 };

typedef struct {
    Label name;
    uint64_t size;
    uint64_t leaves;
    uint64_t additions;
} Factor;

/* Some levels of a tree, from the outside in. */
typedef struct {
    char tree[COUNTS_TREE_TEXT];
    uint64_t block;
    uint64_t leaves;
    uint64_t additions; /* for one block */
} Levels;

static const Levels no_levels = {.block = 1, .leaves = 1};

static Factor factor_at(const char *tree, size_t level)
{
    ModuleGraph graph;
    Factor factor = {.name = tree_level(tree, level, &graph)};
    factor.size = (uint64_t)graph.pre.input_count;
    factor.leaves = (uint64_t)graph.pre.output_count;
    factor.additions = (uint64_t)ft_flow_additions(&graph.pre) + ft_flow_additions(&graph.post);
    return factor;
}

/* Equations 9 and 10, of which 17 and 18 are the repetition. */
static Levels nest(Levels levels, const Factor *inner)
{
    const size_t used = strlen(levels.tree);
    snprintf(levels.tree + used, sizeof levels.tree - used, "%s%s", used ? "x" : "",
             inner->name.text);
    levels.additions = inner->size * levels.additions + levels.leaves * inner->additions;
    levels.block *= inner->size;
    levels.leaves *= inner->leaves;
    return levels;
}

static Counts count(const Levels *levels, size_t taps)
{
    const uint64_t blocks = divide_up(taps, levels->block); /* and taps in a subfilter */
    Counts counts = {
        .taps = blocks * levels->block,
        .block = levels->block,
        .subfilters = levels->leaves,
        .multiplications = blocks * levels->leaves * blocks,
        .additions = blocks * (levels->additions + levels->leaves * (blocks - 1)),
        .outer_additions = blocks * levels->additions,
    };
    memcpy(counts.tree, levels->tree, sizeof counts.tree);
    return counts;
}

uint64_t counts_total(const Counts *counts, Criterion criterion)
{
    return counts->multiplications + (criterion == CRITERION_OPS    ? counts->additions
                                      : criterion == CRITERION_MACS ? counts->outer_additions
                                                                    : 0);
}

double counts_per_output(const Counts *counts, Criterion criterion)
{
    return (double)counts_total(counts, criterion) / (double)counts->taps;
}

bool counts_of_tree(const char *tree, size_t taps, Counts *counts)
{
    Nesting nesting;
    if (!ft_nesting_parse(&nesting, tree)) {
        return false;
    }
    Levels levels = no_levels;
    for (size_t level = 0; level < nesting.depth; level++) {
        const Factor factor = factor_at(tree, level);
        levels = nest(levels, &factor);
    }
    *counts = count(&levels, taps);
    return true;
}

/* Equation 14: the smaller Q = (leaves - size) / additions goes outside. */
static int compare_quality(const void *first, const void *second)
{
    const Factor *one = first;
    const Factor *other = second;
    const uint64_t left = (one->leaves - one->size) * other->additions;
    const uint64_t right = (other->leaves - other->size) * one->additions;
    return (left > right) - (left < right);
}

static void search_inside(const Search *search, const Levels *levels, const Factor *factors,
                          size_t factor_count, Counts *best)
{
    const Counts counts = count(levels, search->taps);
    const double cost = counts_per_output(&counts, search->criterion);
    const double least = counts_per_output(best, search->criterion);
    if (cost < least || (cost == least && counts.block < best->block)) {
        *best = counts;
    }
    for (size_t i = 0; i < factor_count && levels->block < search->taps; i++) {
        const Levels deeper = nest(*levels, &factors[i]);
        if (deeper.block <= search->max_block &&
            (search->may_pad || search->taps % deeper.block == 0)) {
            search_inside(search, &deeper, factors + i, factor_count - i, best);
        }
    }
}

Counts counts_search(const Search *search)
{
    Factor factors[FACTOR_COUNT] = {factor_at("2", 0), factor_at("3", 0), factor_at("5", 0)};
    qsort(factors, FACTOR_COUNT, sizeof factors[0], compare_quality);
    Counts best = count(&no_levels, search->taps);
    search_inside(search, &no_levels, factors, FACTOR_COUNT, &best);
    return best;
}
