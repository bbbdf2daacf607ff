#include "engine/cost.h"

#include "engine/numbers.h"
#include "engine/stage.h"
#include "engine/tree.h"

#include <math.h>

/* Overheads that hardly depend on the kernel level. */
static const float CALL = 18;
static const float CHANNEL_CALL = 4;
static const float KERNEL_CALL = 3;
static const float LEVEL_LATENCY = 3;
static const float NARROW_ROW = 1.6F;
static const float NEXT_BATCH = 8;
static const float PADDING = 12; /* an unfinished block */
static const float STAGE_CALL = 5;
static const float SLICE = 20;
static const float CHANNEL_JOB = 15;
static const float VECTOR_COPY = 0.4F;

enum { NEAR_CACHE = 32 << 10, MIDDLE_CACHE = 512 << 10, FAR_CACHE = 32 << 20 };

void ft_workload_init(Workload *workload, const Kernels *kernels, const Matrix *matrix,
                      size_t period)
{
    LengthClass classes[LENGTH_CLASSES] = {{0}};
    for (uint32_t output = 0; output < matrix->outputs; output++) {
        for (const Route *route = routes_to(matrix, output); route < routes_to(matrix, output + 1);
             route++) {
            const size_t length = matrix->responses[route->response].length;
            LengthClass *class = &classes[log2_up(length)];
            class->length = larger(class->length, length);
            class->routes++;
            class->channels.inputs |= channel_bit(route->input);
            class->channels.outputs |= channel_bit(output);
        }
    }
    for (size_t i = 0; i < matrix->response_count; i++) {
        classes[log2_up(matrix->responses[i].length)].responses++;
    }
    *workload = (Workload){.kernels = kernels, .period = period, .longest = matrix->longest};
    for (size_t i = 0; i < LENGTH_CLASSES; i++) {
        if (classes[i].routes > 0) {
            workload->classes[workload->class_count++] = classes[i];
        }
    }
}

/* How much of a matrix lies in a stretch of taps, counted in units of `unit` taps. */
typedef struct {
    float inputs;
    float outputs;
    float routes;
    size_t route_units;
    size_t stored_units;
    size_t most_units;
} Share;

static Share share_of(const Workload *workload, size_t first, size_t count, size_t unit)
{
    Share share = {0};
    Channels channels = {0, 0};
    for (size_t i = 0; i < workload->class_count; i++) {
        const LengthClass *class = &workload->classes[i];
        if (class->length > first) {
            share.most_units = divide_up(smaller(class->length - first, count), unit);
            share.routes += (float)class->routes;
            share.route_units += class->routes * share.most_units;
            share.stored_units += class->responses * share.most_units;
            channels.inputs |= class->channels.inputs;
            channels.outputs |= class->channels.outputs;
        }
    }
    share.inputs = (float)channel_count(channels.inputs);
    share.outputs = (float)channel_count(channels.outputs);
    return share;
}

float ft_cost_frame(const Workload *workload)
{
    const Share share = share_of(workload, 0, SIZE_MAX / 2, 1);
    const float channels = share.inputs + share.outputs;
    return (CALL + CHANNEL_CALL * channels) / (float)workload->period +
           channels * VECTOR_COPY / (float)workload->kernels->lanes;
}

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

float ft_cost_head(const Workload *workload, const TreeSize *tree, size_t taps, size_t delay)
{
    const Kernels *kernels = workload->kernels;
    const size_t period = workload->period;
    const size_t unit = tree->depth ? tree->block : kernels->lanes;
    const Share share = share_of(workload, 0, taps, unit);
    if (share.routes == 0) {
        return 0;
    }

    /* Rows that a run works on, and frames that it moves on by, on average. */
    size_t divisor = unit;
    for (size_t rest = period % unit; rest > 0;) {
        const size_t next = divisor % rest;
        divisor = rest;
        rest = next;
    }
    float frames = (float)period;
    float rows =
        (float)(tree->depth ? period + unit - divisor : round_up(period, unit)) / (float)unit;
    if (delay + divisor >= unit && delay > 0) {
        const size_t ahead = smaller((period + delay + divisor - unit) / unit, BATCH_ROWS);
        rows = fmaxf((float)ahead, frames / (float)unit);
        frames = rows * (float)unit;
    }
    const float batches = ceilf(rows / BATCH_ROWS);
    const float batch = rows / batches + (float)tree->warm_rows;

    const size_t vectors = tree->depth ? divide_up(tree->leaves, kernels->lanes) : kernels->lanes;
    const size_t floats = tree->depth ? vectors * kernels->lanes : kernels->lanes;
    const size_t bytes =
        (share.stored_units + (size_t)share.inputs * share.most_units) * floats * sizeof(float);
    float cost = (float)(share.route_units * vectors) * multiply_add_cost(kernels, batch, bytes) +
                 share.routes * KERNEL_CALL;
    if (tree->narrow) {
        cost += (share.inputs + share.outputs) * (KERNEL_CALL + NARROW_ROW * batch);
    } else if (tree->depth > 0) {
        const float terms = share.inputs * tree->terms_before + share.outputs * tree->terms_after +
                            2 * share.routes * (float)vectors;
        cost += terms * kernels->costs.term * (batch + 2) +
                (share.inputs + share.outputs) * (KERNEL_CALL + LEVEL_LATENCY * (float)tree->depth);
    }
    cost *= batches;
    if (tree->depth > 0) {
        const bool pads = divisor < unit && delay + divisor < unit;
        cost += (batches - 1) * NEXT_BATCH + (pads ? share.inputs * PADDING : 0);
    }
    /* Outputs that are made early have to be kept. */
    return cost / frames + (delay > 0 ? 2 * KERNEL_CALL / (float)period : 0);
}

float ft_cost_levels(const Kernels *kernels, size_t bins, int levels)
{
    /* Larger transforms come round too seldom for their data to stay in the caches. */
    const float distance = bins <= 2048 ? 1 : bins <= 16384 ? 1.5F : bins < MAX_BINS ? 2 : 3.5F;
    return kernels->costs.level * (float)levels * distance;
}

float ft_cost_group(const Kernels *kernels, size_t bins)
{
    return ft_cost_levels(kernels, bins, log2_up(kernels->group)) +
           kernels->costs.shuffle * (float)log2_up(kernels->lanes);
}

float ft_cost_product(const Kernels *kernels, size_t bins, size_t spectra)
{
    const uint64_t bytes = (uint64_t)spectra * bins * 2 * sizeof(float);
    /* The far cache is shared, and holds less of a stage the more there is. */
    const float far = 0.16F + 0.24F * fminf((float)bytes / FAR_CACHE, 1);
    const float fetch = bytes <= NEAR_CACHE ? 0 : bytes <= MIDDLE_CACHE ? 0.09F : far;
    return fmaxf(kernels->costs.product, fetch);
}

float ft_cost_stage(const Workload *workload, size_t block, size_t first_tap, size_t partitions)
{
    const Kernels *kernels = workload->kernels;
    const size_t bins = ft_stage_bins(kernels, block);
    const Share share = share_of(workload, first_tap, partitions * block, block);
    /* Later stages crowd this one's spectra out of the caches. */
    const size_t crowding = first_tap + partitions * block < workload->longest ? 2 : 1;
    const size_t spectra =
        crowding * (share.stored_units + (size_t)share.inputs * share.most_units);
    const float transform = ft_cost_levels(kernels, bins, log2_up(bins / kernels->group)) +
                            ft_cost_group(kernels, bins);
    const float job =
        (share.inputs + share.outputs) * (transform * (float)bins + CHANNEL_JOB) +
        ft_cost_product(kernels, bins, spectra) * (float)share.route_units * (float)bins;
    /* Below a period of 64, not every call takes a slice. */
    const float call =
        STAGE_CALL +
        (block > 2 * workload->period ? SLICE * fminf(1, (float)workload->period / 64) : 0);
    return job / (float)block + call / (float)workload->period +
           share.outputs * VECTOR_COPY / (float)kernels->lanes;
}
