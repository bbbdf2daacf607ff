#include "engine/transform.h"

#include "engine/numbers.h"

size_t ft_transform_bins(const Kernels *kernels, size_t block)
{
    const size_t power = larger((size_t)1 << log2_up(block), kernels->group);
    return block <= power / 4 * 3 && power / 4 >= kernels->group ? power / 4 * 3 : power;
}

/* The radix for a node with `levels` left above its groups. Fours run best in 16 registers, so
 * there an odd level joins the last pass. */
static uint32_t radix_for(const Kernels *kernels, int levels)
{
    if (levels == 1 || levels == 3) {
        return 1U << levels;
    }
    return levels == 2 || levels == 4 ? 4 : (uint32_t)kernels->registers / 4;
}

Transform ft_transform_make(const Kernels *kernels, size_t bins)
{
    Transform transform = {.bins = (uint32_t)bins, .tile = (uint32_t)bins};
    const size_t last = kernels->group * (ends_in_pairs(kernels->lanes, bins) ? 2 : 1);
    const size_t most_tile = kernels->lanes == MAX_LANES ? MAX_TILE : MAX_TILE / 2;
    for (uint32_t size = transform.bins; size > last;) {
        const uint32_t radix = size % 3 == 0 ? 3 : radix_for(kernels, log2_up(size / last));
        transform.passes[transform.pass_count++] = (Pass){size, radix};
        if (size > most_tile) {
            transform.outer_passes++;
            transform.tile = size / radix;
        }
        size /= radix;
    }
    return transform;
}

void ft_transform_whole(const Kernels *kernels, const Transform *transform,
                        const Products *products, Split data, float *spectrum, size_t count)
{
    const SplitView source = {data.re, data.im};
    for (size_t at = 0; at < transform->bins; at += transform->tile) {
        for (size_t i = 0; i < transform->outer_passes; i++) {
            const Pass pass = transform->passes[i];
            if (at % pass.size == 0) {
                kernels->forward_pass(transform, pass, data, source, at, pass.size / pass.radix);
            }
        }
        kernels->forward_tile(transform, products, spectrum, count, source, at);
    }
}
