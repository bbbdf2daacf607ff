#include "algorithms/counts.h"

#include "modules/catalogue.h"
#include "modules/integers.h"

#include <firtree/firtree.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FACTOR_COUNT = 3 };

typedef struct {
    Label name;
    bool coprime;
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
} Outer;

static const Outer no_levels = {.block = 1, .leaves = 1};

static Factor factor_of(const Level *level)
{
    const int additions = ft_flow_additions(&level->pre) + ft_flow_additions(&level->post);
    return (Factor){level->name, level->coprime, level->size, level->leaves, (uint64_t)additions};
}

static Factor factor_named(const char *name)
{
    Level level;
    level_find(&level, name, strlen(name));
    return factor_of(&level);
}

/* Equations 9 and 10, of which 17 and 18 are the repetition. */
static Outer nest(Outer outer, const Factor *inner)
{
    const size_t used = strlen(outer.tree);
    snprintf(outer.tree + used, sizeof outer.tree - used, "%s%s", used ? "x" : "",
             inner->name.text);
    outer.additions = inner->size * outer.additions + outer.leaves * inner->additions;
    outer.block *= inner->size;
    outer.leaves *= inner->leaves;
    return outer;
}

static Counts count(const Outer *outer, size_t taps)
{
    const uint64_t blocks = divide_up(taps, outer->block); /* and taps in a subfilter */
    Counts counts = {
        .taps = blocks * outer->block,
        .block = outer->block,
        .subfilters = outer->leaves,
        .multiplications = blocks * outer->leaves * blocks,
        .additions = blocks * (outer->additions + outer->leaves * (blocks - 1)),
        .outer_additions = blocks * outer->additions,
    };
    memcpy(counts.tree, outer->tree, sizeof counts.tree);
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

Counts counts_of_levels(const Levels *levels, size_t taps)
{
    Outer outer = no_levels;
    for (size_t i = 0; i < levels->depth; i++) {
        const Factor factor = factor_of(&levels->at[i]);
        outer = nest(outer, &factor);
    }
    return count(&outer, taps);
}

bool counts_of_tree(const char *tree, size_t taps, Counts *counts)
{
    Levels levels;
    if (!levels_parse(&levels, tree) || levels.has_transform) {
        return false;
    }
    *counts = counts_of_levels(&levels, taps);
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

static void search_inside(const Search *search, const Outer *outer, const Factor *factors,
                          size_t factor_count, Counts *best)
{
    const Counts counts = count(outer, search->taps);
    const double cost = counts_per_output(&counts, search->criterion);
    const double least = counts_per_output(best, search->criterion);
    if (cost < least || (cost == least && counts.block < best->block)) {
        *best = counts;
    }
    for (size_t i = 0; i < factor_count && outer->block < search->taps; i++) {
        const Outer deeper = nest(*outer, &factors[i]);
        if (deeper.block <= search->max_block &&
            (search->may_pad || search->taps % deeper.block == 0)) {
            search_inside(search, &deeper, factors + i, factor_count - i, best);
        }
    }
}

Counts counts_search(const Search *search)
{
    Factor factors[FACTOR_COUNT] = {factor_named("2"), factor_named("3"), factor_named("5")};
    qsort(factors, FACTOR_COUNT, sizeof factors[0], compare_quality);
    Counts best = count(&no_levels, search->taps);
    search_inside(search, &no_levels, factors, FACTOR_COUNT, &best);
    return best;
}

/* The best way to one length of cyclic convolution. */
typedef struct {
    size_t points;
    const Factor *outermost; /* NULL for the direct form */
    uint64_t total;          /* by the criterion */
    uint64_t multiplications;
    uint64_t additions;
} Way;

/* Fewer than 3000 lengths up to FIRTREE_MAX_TAPS have no prime factor over 7, and any other has
 * fewer than 400 divisors. */
enum { WAY_SLOTS = 8191, MAX_FACTORS = 64 };

typedef struct {
    Criterion criterion;
    size_t factor_count;
    Factor factors[MAX_FACTORS];
    Way ways[WAY_SLOTS];
} Ways;

static bool is_cheaper(const Way *one, const Way *other)
{
    if (one->total != other->total) {
        return one->total < other->total;
    }
    return one->multiplications != other->multiplications
               ? one->multiplications < other->multiplications
               : one->additions < other->additions;
}

/* A level's sections are alike, so the best way to them is the best within any tree. */
static const Way *way_to(Ways *ways, size_t points)
{
    size_t slot = points % WAY_SLOTS;
    while (ways->ways[slot].points && ways->ways[slot].points != points) {
        slot = (slot + 1) % WAY_SLOTS;
    }
    Way *best = &ways->ways[slot];
    if (best->points) {
        return best;
    }
    const Counts direct = count(&no_levels, points);
    *best = (Way){points, NULL, counts_total(&direct, ways->criterion), direct.multiplications,
                  direct.additions};
    for (const Factor *factor = ways->factors; factor < ways->factors + ways->factor_count;
         factor++) {
        if (!level_fits(factor->size, factor->coprime, points)) {
            continue;
        }
        const Way *inner = way_to(ways, points / factor->size);
        const uint64_t additions = factor->additions * inner->points;
        const Way way = {
            points, factor,
            factor->leaves * inner->total + (ways->criterion == CRITERION_MULTS ? 0 : additions),
            factor->leaves * inner->multiplications, factor->leaves * inner->additions + additions};
        if (is_cheaper(&way, best)) {
            *best = way;
        }
    }
    return best;
}

/* The best of the multiples of `points` by primes from `prime` to 7, from `least` to twice that. */
static const Way *way_within(Ways *ways, size_t least, size_t points, size_t prime, const Way *best)
{
    if (points >= 2 * least || points > FIRTREE_MAX_TAPS) {
        return best;
    }
    if (points >= least) {
        const Way *way = way_to(ways, points);
        return way->total < best->total ? way : best;
    }
    for (; prime <= 7; prime += prime == 2 ? 1 : 2) {
        best = way_within(ways, least, points * prime, prime, best);
    }
    return best;
}

static Counts count_way(Ways *ways, const Way *whole)
{
    Outer outer = no_levels;
    for (const Way *way = whole; way->outermost; way = way_to(ways, whole->points / outer.block)) {
        outer = nest(outer, way->outermost);
    }
    return count(&outer, whole->points);
}

bool counts_search_cyclic(size_t points, Criterion criterion, Counts *best, Counts *padded)
{
    Ways *ways = calloc(1, sizeof *ways);
    if (!ways) {
        return false;
    }
    ways->criterion = criterion;
    for (size_t i = 0; winograd_name(i); i++) {
        ways->factors[ways->factor_count++] = factor_named(winograd_name(i));
    }
    for (size_t i = 0; ft_module_name(i) && ways->factor_count < MAX_FACTORS; i++) {
        ways->factors[ways->factor_count++] = factor_named(ft_module_name(i));
    }
    const Way *way = way_to(ways, points);
    *best = count_way(ways, way);
    *padded = count_way(ways, way_within(ways, 2 * points - 1, 1, 2, way));
    free(ways);
    return true;
}
