#include "engine/cost_head.h"

#include "engine/batches.h"
#include "engine/numbers.h"
#include "engine/strides.h"

#include <math.h>

/* Overheads that hardly depend on the kernel level. */
static const float KERNEL_CALL = 3;
static const float LEVEL_LATENCY = 3;
static const float NARROW_ROW = 1.6F;
static const float NEXT_BATCH = 8;
static const float PADDING = 12;     /* an unfinished block */
static const float LEAF = 3.5F;      /* starting a strided one */
static const float ADDITION = 0.25F; /* of a vector, in memory */
static const float LOAD = 0.15F;     /* of an aligned vector */

static float count_nonzero(const float *weights, size_t count)
{
    float total = 0;
    for (size_t i = 0; i < count; i++) {
        total += weights[i] != 0 ? 1.0F : 0.0F;
    }
    return total;
}

/* Terms for a row of `values` sums of `addends` each, drawn from `sources` values. */
static float count_terms(const Kernels *kernels, size_t values, size_t sources, float addends)
{
    if (kernels->span == 1) {
        return addends * (float)values;
    }
    /* Sums that straddle the source's vectors need terms from each. */
    const float straddling = sources > kernels->lanes ? 1.6F : 1;
    return ceilf((float)values / (float)kernels->lanes) * ceilf(addends) * straddling;
}

TreeSize ft_tree_size(const Kernels *kernels, const Module *const *modules, size_t depth)
{
    TreeSize tree = {.block = 1, .leaves = 1, .depth = depth};
    for (size_t i = 0; i < depth; i++) {
        tree.block *= (size_t)modules[i]->size;
    }
    size_t samples = tree.block;
    for (size_t i = 0; i < depth; i++) {
        const Module *module = modules[i];
        const size_t leaves = (size_t)module->leaves;
        const size_t inner = samples / (size_t)module->size;
        float pre = 0;
        float post = 0;
        for (size_t leaf = 0; leaf < leaves; leaf++) {
            pre += count_nonzero(module->pre[leaf], 2 * (size_t)module->size - 1);
        }
        for (int output = 0; output < module->size; output++) {
            post += count_nonzero(module->post[output][0], leaves) +
                    count_nonzero(module->post[output][1], leaves);
        }
        tree.terms_before += count_terms(kernels, tree.leaves * leaves * (2 * inner - 1),
                                         tree.leaves * (2 * samples - 1), pre / (float)leaves);
        tree.terms_after += count_terms(kernels, tree.leaves * samples,
                                        tree.leaves * leaves * inner, post / (float)module->size);
        tree.leaves *= leaves;
        samples = inner;
    }
    Strides strides;
    tree.can_stride = ft_strides_derive(&strides, modules, depth, kernels->lanes);
    if (tree.can_stride) {
        tree.differences = strides.difference_count;
        tree.strided_terms = strides.term_count;
    }
    return tree;
}

/* A batch of few rows waits for its loads, the more so the farther away they are. */
static float multiply_add_cost(const Kernels *kernels, float rows, size_t bytes)
{
    const float load = bytes <= NEAR_CACHE ? 1.2F : bytes <= MIDDLE_CACHE ? 3 : 8;
    if (kernels->lanes < MAX_LANES && rows > BATCH_ROWS / 2.0F) {
        rows = (rows + BATCH_ROWS) / 2; /* too many for two sums each, and too few for one */
    }
    return kernels->costs.multiply_add * fmaxf(rows + 0.3F, rows / 2 + load);
}

/* The blocks that a run works on, and the frames that it moves on by, on average. */
typedef struct {
    float rows;
    float frames;
    bool pads;
} Outing;

/* A head that keeps to a `grid` starts at multiples of its block, and so may straddle one more. */
static Outing outing_of(size_t period, size_t block, size_t delay, bool grid)
{
    const size_t divisor = common_divisor(period, block);
    const size_t span = grid ? period + block - divisor : round_up(period, block);
    Outing outing = {(float)span / (float)block, (float)period, delay + divisor < block};
    if (delay > 0 && !outing.pads) {
        const size_t ahead = smaller((period + delay + divisor - block) / block, BATCH_ROWS);
        outing.rows = fmaxf((float)ahead, outing.frames / (float)block);
        outing.frames = outing.rows * (float)block;
    }
    return outing;
}

static size_t head_bytes(const Share *share, size_t floats)
{
    return (share->stored_units + (size_t)share->inputs * share->most_units) * floats *
           sizeof(float);
}

static float lane_tree_cost(const Workload *workload, const TreeSize *tree, size_t taps,
                            size_t delay)
{
    const Kernels *kernels = workload->kernels;
    const Share share = ft_workload_share(workload, 0, taps, tree->block);
    const Outing outing = outing_of(workload->period, tree->block, delay, true);
    const float batches =
        ceilf(outing.rows / (float)lane_batch_for(tree->narrow, workload->period));
    const float batch = outing.rows / batches + (float)tree->warm_rows;
    const size_t vectors = divide_up(tree->leaves, kernels->lanes);
    const size_t bytes = head_bytes(&share, vectors * kernels->lanes);
    float cost = (float)(share.route_units * vectors) * multiply_add_cost(kernels, batch, bytes) +
                 share.routes * KERNEL_CALL;
    if (tree->narrow) {
        cost += (share.inputs + share.outputs) * (KERNEL_CALL + NARROW_ROW * batch);
    } else {
        const float terms = share.inputs * tree->terms_before + share.outputs * tree->terms_after +
                            2 * share.routes * (float)vectors;
        cost += terms * kernels->costs.term * (batch + 2) +
                (share.inputs + share.outputs) * (KERNEL_CALL + LEVEL_LATENCY * (float)tree->depth);
    }
    return (cost * batches + (batches - 1) * NEXT_BATCH +
            (outing.pads ? share.inputs * PADDING : 0)) /
           outing.frames;
}

/* Of one tap on some vectors. With few of them, loading takes longer than multiplying. */
static float direct_tap_cost(const Kernels *kernels, float rows, size_t bytes)
{
    const float step = (float)direct_step((int)ceilf(rows), kernels->registers);
    return fmaxf(multiply_add_cost(kernels, rows, bytes),
                 (rows + step - 1) * kernels->costs.window / step + LOAD);
}

static float direct_cost(const Workload *workload, size_t taps, size_t delay)
{
    const Kernels *kernels = workload->kernels;
    const Share share = ft_workload_share(workload, 0, taps, kernels->lanes);
    const Outing outing = outing_of(workload->period, kernels->lanes, delay, false);
    const size_t bytes = head_bytes(&share, kernels->lanes);
    const float full = floorf(outing.rows / BATCH_ROWS);
    const float rest = outing.rows - full * BATCH_ROWS;
    const float tap = full * direct_tap_cost(kernels, BATCH_ROWS, bytes) +
                      (rest > 0 ? direct_tap_cost(kernels, rest, bytes) : 0);
    /* Vectors of taps that fill no step share no loads. */
    const float odd = share.routes * (float)(share.most_units % 4) * outing.rows *
                      (kernels->costs.window + LOAD - kernels->costs.multiply_add);
    return ((float)kernels->lanes * ((float)share.route_units * tap + odd) +
            share.routes * KERNEL_CALL * ceilf(outing.rows / BATCH_ROWS)) /
           outing.frames;
}

/* All the leaves of one route, on one batch. Each step takes as long as its multiply-adds or its
 * loads do, and too few sums leave the pipeline half empty. */
static float strided_leaves_cost(const Kernels *kernels, const TreeSize *tree, size_t length,
                                 float rows)
{
    const KernelCosts *costs = &kernels->costs;
    float cost = 0;
    while (length > 0) {
        const Stint stint = stint_of(length, kernels->lanes);
        const float step = (float)stint.step;
        const float ways = (float)sums_for((int)ceilf(rows), (int)stint.step, kernels->registers);
        const float arithmetic = costs->multiply_add * step * fmaxf(rows, BATCH_ROWS / ways);
        const float loads = (rows + step - 1) * costs->window + step * LOAD;
        const size_t steps = stint.length / stint.step * kernels->lanes;
        cost += (float)tree->leaves * ((float)steps * fmaxf(arithmetic, loads) + LEAF) +
                (float)tree->strided_terms * rows * ADDITION + KERNEL_CALL;
        length -= stint.length;
    }
    return cost;
}

static float strided_cost(const Workload *workload, const TreeSize *tree, size_t taps, size_t delay)
{
    const Kernels *kernels = workload->kernels;
    const size_t block = tree->block * kernels->lanes;
    const Share share = ft_workload_share(workload, 0, taps, block);
    const Outing outing = outing_of(workload->period, block, delay, false);
    const float batches = ceilf(outing.rows / BATCH_ROWS);
    const float routes = (float)share.route_units / (float)share.most_units;
    const float vectors = ((float)share.most_units + outing.rows) * (float)tree->block;
    const float input = KERNEL_CALL + (float)tree->differences * (LEAF + vectors * ADDITION) +
                        (outing.pads ? PADDING + vectors * ADDITION : 0);
    return (routes * batches *
                strided_leaves_cost(kernels, tree, share.most_units, outing.rows / batches) +
            share.inputs * input) /
           outing.frames;
}

HeadCost ft_cost_head(const Workload *workload, const TreeSize *tree, size_t taps, size_t delay)
{
    /* Outputs that are made early have to be kept. */
    const float keeping = delay > 0 ? 2 * KERNEL_CALL / (float)workload->period : 0;
    if (tree->depth == 0) {
        return (HeadCost){direct_cost(workload, taps, delay) + keeping, true};
    }
    const float lanes = lane_tree_cost(workload, tree, taps, delay);
    const float strided = tree->can_stride ? strided_cost(workload, tree, taps, delay) : INFINITY;
    return (HeadCost){fminf(lanes, strided) + keeping, strided < lanes};
}
