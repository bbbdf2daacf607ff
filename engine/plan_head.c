#include "engine/plan_head.h"

#include "modules/nesting.h"

#include <string.h>

/* Round-off grows with each level. These depths keep it under -125 dB and -115 dB. */
enum { AUTO_DEPTH = 4, TREE_DEPTH = 5 };

/* Over fewer taps a tree adds only round-off, so the first candidate runs: the direct form, or the
 * tree that was named. */
enum { LEAST_TREE = 32 };

/* The model cannot tell costs this close apart, and a tree then takes fewer multiplications. */
static const float TIE = 1.01F;

/* Other transposed modules that measure faster somewhere, at lengths where no FFT is allowed. */
static const char OTHER_TREES[][12] = {"2x5", "2x2x5", "2x5x2", "2xlm3s", "2xlm3sx2"};

static bool add_named(Candidates *candidates, const Kernels *kernels, const char *name)
{
    Nesting nesting;
    if (strlen(name) >= sizeof candidates->names[0] || !ft_nesting_parse(&nesting, name)) {
        return false;
    }
    const Module *modules[MAX_DEPTH];
    for (size_t i = 0; i < nesting.depth; i++) {
        modules[i] = &nesting.modules[i];
    }
    TreeSize *size = &candidates->sizes[candidates->count];
    *size = ft_tree_size(kernels, modules, nesting.depth);
    size->narrow = kernels->narrow_before && nesting.narrow;
    size->warm_rows = nesting.late_levels;
    name = nesting.depth > 0 ? name : "";
    memcpy(candidates->names[candidates->count++], name, strlen(name) + 1);
    return true;
}

bool ft_candidates_list(Candidates *candidates, const Kernels *kernels,
                        const firtree_options *options)
{
    candidates->count = 0;
    if (options->method == FIRTREE_METHOD_DIRECT || options->tree) {
        return add_named(candidates, kernels,
                         options->method == FIRTREE_METHOD_DIRECT ? "" : options->tree);
    }
    Nesting both;
    if (!ft_nesting_parse(&both, "2x3")) {
        return false;
    }
    const size_t deepest = options->method == FIRTREE_METHOD_TREE ? TREE_DEPTH : AUTO_DEPTH;
    for (size_t depth = 0; depth <= deepest; depth++) {
        for (size_t threes = 0; threes < (size_t)1 << depth; threes++) { /* a bit for each level */
            const Module *modules[TREE_DEPTH];
            char *name = candidates->names[candidates->count];
            for (size_t level = 0; level < depth; level++) {
                modules[level] = &both.modules[threes >> level & 1];
                name[2 * level] = (char)('0' + modules[level]->size);
                name[2 * level + 1] = 'x';
            }
            name[depth ? 2 * depth - 1 : 0] = '\0';
            TreeSize *size = &candidates->sizes[candidates->count++];
            *size = ft_tree_size(kernels, modules, depth);
            size->narrow = kernels->narrow_before && ft_nesting_is_narrow(name);
        }
    }
    bool known = true;
    for (size_t i = 0; deepest == TREE_DEPTH && i < sizeof OTHER_TREES / sizeof *OTHER_TREES; i++) {
        known &= add_named(candidates, kernels, OTHER_TREES[i]);
    }
    return known;
}

void ft_plan_head(firtree_plan *plan, const Workload *workload, const Candidates *candidates,
                  size_t taps)
{
    float costs[MAX_CANDIDATES] = {0};
    size_t best = 0;
    const size_t count = taps < LEAST_TREE ? 1 : candidates->count;
    for (size_t i = 0; i < count; i++) {
        costs[i] = ft_cost_head(workload, &candidates->sizes[i], taps, plan->delay).cost;
        best = costs[i] < costs[best] * (best == 0 ? TIE : 1) ? i : best;
    }
    const float limit = costs[best] * CLOSE_ENOUGH;
    for (size_t i = 0; i < count; i++) {
        const size_t block = candidates->sizes[i].block;
        const size_t best_block = candidates->sizes[best].block;
        if (costs[i] <= limit && block > 1 &&
            (block < best_block || (block == best_block && costs[i] < costs[best]))) {
            best = i;
        }
    }
    plan->head_taps = (uint32_t)taps;
    plan->head_cost = costs[best];
    plan->cost += costs[best];
    plan->tree_block = (uint32_t)candidates->sizes[best].block;
    plan->tree_leaves = (uint32_t)candidates->sizes[best].leaves;
    memcpy(plan->tree, candidates->names[best], strlen(candidates->names[best]) + 1);
}

bool ft_plan_head_is_strided(const firtree_plan *plan, const Workload *workload,
                             const Candidates *candidates)
{
    for (size_t i = 0; plan->head_taps > 0 && i < candidates->count; i++) {
        if (strcmp(candidates->names[i], plan->tree) == 0) {
            return ft_cost_head(workload, &candidates->sizes[i], plan->head_taps, plan->delay)
                .strided;
        }
    }
    return true;
}
