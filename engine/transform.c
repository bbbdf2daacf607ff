#include "engine/transform.h"

#include "engine/numbers.h"

#include <math.h>

void ft_twiddles_fill(Split table, size_t bins)
{
    const double pi = acos(-1);
    table.re[1] = table.im[1] = (float)sqrt(0.5);
    for (size_t width = 2; width < bins; width *= 2) {
        size_t reversed = 0; /* the bits of the node's place in its level, backwards */
        for (size_t node = width; node < 2 * width; node += 2) {
            const double angle = pi * ((double)reversed + 0.25) / (double)width;
            table.re[node] = table.im[node + 1] = (float)cos(angle);
            table.im[node] = (float)sin(angle);
            table.re[node + 1] = -table.im[node];
            size_t bit = width / 4;
            for (; reversed & bit; bit /= 2) {
                reversed ^= bit;
            }
            reversed |= bit;
        }
    }
}

size_t ft_passes_list(const Kernels *kernels, size_t bins, Pass passes[MAX_PASSES])
{
    size_t levels = (size_t)log2_up(bins / kernels->group);
    const size_t count = divide_up(levels, (size_t)kernels->pass_levels);
    for (size_t i = 0; i < count; i++) {
        passes[i] = (Pass){(uint32_t)bins, (int)(levels / (count - i))};
        levels -= (size_t)passes[i].levels;
        bins >>= passes[i].levels;
    }
    return count;
}

void ft_transform_whole(const Kernels *kernels, const Transform *transform, Split data,
                        float *spectrum, size_t stride)
{
    const SplitView source = {data.re, data.im};
    const size_t groups = transform->bins / kernels->group;
    Pass passes[MAX_PASSES];
    const size_t count = ft_passes_list(kernels, transform->bins, passes);
    for (size_t i = 0; i < count; i++) {
        kernels->forward_pass(transform, data, source, passes[i].size, passes[i].levels, 0, groups);
    }
    kernels->forward_groups(transform, spectrum, stride, source, 0, groups);
}
