#include "engine/cost_stage.h"

#include "engine/numbers.h"
#include "engine/transform.h"

#include <math.h>

static const float STAGE_CALL = 5;
static const float JOB = 12;
static const float RUN = 1.5F;    /* starting on one, in each group */
static const float PIPELINE = 12; /* filling it, in each tile */
static const float BIN_BYTES = 2 * sizeof(float);
static const float NEAR_BYTE = 0.006F;
static const float FAR_BYTE = 0.055F;

size_t ft_sweep_for(const Kernels *kernels, size_t bins, size_t partitions)
{
    /* A small stage comes round often enough to stay in a cache, if it is swept often too. */
    size_t sweep = partitions >= 6 && bins >= 512 ? MAX_SWEEP : 2;
    while (sweep > 1 && bins % (sweep * kernels->group) != 0) {
        sweep /= 2;
    }
    return partitions >= 4 && bins >= 128 ? sweep : 1;
}

float ft_cost_pass(const Kernels *kernels, const Transform *transform, size_t pass)
{
    /* Larger nodes come round too seldom to stay in the caches. */
    const size_t size = transform->passes[pass].size;
    const float fetch = size <= 4096 ? 0.04F : size < MAX_BINS ? 0.12F : 0.25F;
    return kernels->costs.level * (float)log2_up(transform->passes[pass].radix) +
           kernels->costs.waiting * fetch;
}

float ft_cost_tile(const Kernels *kernels, const Transform *transform)
{
    return kernels->costs.level * (float)log2_up(transform->tile) + kernels->costs.shuffles +
           kernels->costs.waiting * PIPELINE / (float)transform->tile;
}

float ft_cost_products(const Kernels *kernels, const Share *share, size_t bins, size_t sweep,
                       size_t since)
{
    const float jobs = (float)sweep;
    const float kept = (float)share->stored_units + share->inputs * (float)share->most_units;
    /* Spectra that are multiplied, and spectra that are fetched or written. */
    float products = jobs * ((float)share->route_units - share->routes * (jobs - 1) / 2);
    float fetched = kept + share->outputs * (jobs - 1);
    if (since > 0) {
        products = share->routes * (float)since;
        fetched = (share->responses + share->inputs) * (float)since + share->outputs;
    }
    /* The rest of a mix shares the caches, so the more there is, the farther away it lies. A filter
     * that overflows the last cache by itself drives out its small stages too. */
    const float bytes =
        kept * (float)bins * BIN_BYTES + fmaxf(share->filter_bytes - FAR_CACHE, 0) / 8;
    const float distance = sqrtf(fminf(bytes / FAR_CACHE, 1));
    const float byte =
        (NEAR_BYTE + (FAR_BYTE - NEAR_BYTE) * distance) * (1 - 0.8F * share->roominess);
    const float waits = RUN * share->routes / (float)kernels->group + byte * fetched * BIN_BYTES;
    return kernels->costs.product * fmaxf(products, 0) + kernels->costs.waiting * waits;
}

float ft_cost_stage(const Workload *workload, size_t block, size_t first_tap, size_t partitions)
{
    const Kernels *kernels = workload->kernels;
    const size_t bins = ft_transform_bins(kernels, block);
    const Transform transform = ft_transform_make(kernels, bins);
    const Share share = ft_workload_share(workload, first_tap, partitions * block, block);
    const float step = kernels->costs.waiting * STEP_COST;
    float each_way = ft_cost_tile(kernels, &transform) + 1.5F * step / (float)transform.tile;
    for (size_t pass = 0; pass < transform.outer_passes; pass++) {
        each_way += ft_cost_pass(kernels, &transform, pass);
    }
    float bin = (share.inputs + share.outputs) * each_way;
    const size_t sweep = ft_sweep_for(kernels, bins, partitions);
    for (size_t since = 0; since < sweep; since++) {
        bin += ft_cost_products(kernels, &share, bins, sweep, since) / (float)sweep +
               share.outputs * step / (float)bins;
    }
    return (bin * (float)bins + kernels->costs.waiting * JOB) / (float)block +
           STAGE_CALL / (float)workload->period +
           share.outputs * VECTOR_COPY / (float)kernels->lanes;
}
