#include "engine/transform.h"

#include "engine/numbers.h"

#include <math.h>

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

Transform ft_transform_make(const Kernels *kernels, size_t bins, const Twiddles *twiddles)
{
    Transform transform = {.bins = (uint32_t)bins, .tile = (uint32_t)bins};
    if (twiddles) {
        transform.twiddles = (SplitView){twiddles->own.re, twiddles->own.im};
        transform.children = (SplitView){twiddles->children.re, twiddles->children.im};
    }
    for (uint32_t size = transform.bins; size > kernels->group;) {
        const uint32_t radix =
            size % 3 == 0 ? 3 : radix_for(kernels, log2_up(size / kernels->group));
        transform.passes[transform.pass_count++] = (Pass){size, radix};
        if (size > MAX_TILE) {
            transform.outer_passes++;
            transform.tile = size / radix;
        }
        size /= radix;
    }
    return transform;
}

static void set_twiddle(Split table, size_t node, double angle)
{
    table.re[node] = (float)cos(angle);
    table.im[node] = (float)sin(angle);
}

/* Fills in all that lies under `root`, whose modulus is x^n - e^(i angle). */
static void fill_under(const Twiddles *table, size_t root, double angle)
{
    const size_t nodes = table->bins / 2;
    set_twiddle(table->own, root, angle / 2);
    for (size_t width = 1; root * width < nodes; width *= 2) {
        size_t reversed = 0; /* the bits of the node's place in its level, backwards */
        for (size_t node = root * width; node < (root + 1) * width; node++) {
            set_twiddle(table->children, node,
                        (angle + 2 * M_PI * (double)reversed) / (double)(4 * width));
            if (2 * node < nodes) {
                table->own.re[2 * node] = table->own.im[2 * node + 1] = table->children.re[node];
                table->own.im[2 * node] = table->children.im[node];
                table->own.re[2 * node + 1] = -table->children.im[node];
            }
            size_t bit = width / 2;
            for (; reversed & bit; bit /= 2) {
                reversed ^= bit;
            }
            reversed |= bit;
        }
    }
}

Twiddles ft_twiddles_place(Arena *arena, size_t bins)
{
    Twiddles table = {.bins = bins};
    float **parts[] = {&table.own.re, &table.own.im, &table.children.re, &table.children.im};
    for (size_t i = 0; i < 4; i++) {
        /* The gaps keep them out of each other's cache sets. */
        *parts[i] = ft_arena_take(arena, bins ? bins / 2 + MAX_LANES : 0, sizeof(float));
    }
    if (table.own.re && bins % 3 != 0) {
        fill_under(&table, 1, M_PI / 2);
    }
    for (size_t third = 0; table.own.re && bins > 0 && bins % 3 == 0 && third < 3; third++) {
        fill_under(&table, 3 + third, 2 * M_PI * (double)third / 3 - M_PI / 2);
    }
    return table;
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
