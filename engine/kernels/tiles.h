/* Takes a tile of a transform to its single bins, and back. Bins stay in the order that the levels
 * leave them in, which a product does not mind. */
#ifndef FIRTREE_KERNELS_TILES_H
#define FIRTREE_KERNELS_TILES_H

#include "engine/kernels/passes.h"

/* A group's levels that come before its nodes fit a quad of four vectors. */
enum { GROUP_LEVELS = LANE_LEVELS > 2 ? LANE_LEVELS - 2 : 0 };

/* With AVX2, a loop over all of a group's levels mostly waits for its own results. */
enum { TWO_LOOPS = LANES == 8 };

#define REARRANGE(how, x)                                                                          \
    do {                                                                                           \
        Vec re[4] = {(x)[0].re, (x)[1].re, (x)[2].re, (x)[3].re};                                  \
        Vec im[4] = {(x)[0].im, (x)[1].im, (x)[2].im, (x)[3].im};                                  \
        how(re);                                                                                   \
        how(im);                                                                                   \
        UNROLLED_FOR (int v = 0; v < 4; v++) {                                                     \
            (x)[v] = (Complex){re[v], im[v]};                                                      \
        }                                                                                          \
    } while (0)

/* Between a group, which is `node`, and nodes of four bins that lie in a quad each. */
INLINE void quad_levels(bool inverse, Complex *x, const Transform *transform, size_t node)
{
    Complex outer[2];
    load_twiddles(GROUP_LEVELS, outer, transform, node);
    if (!inverse) {
        butterflies(GROUP_VECTORS, GROUP_LEVELS, false, x, outer);
        REARRANGE(vec_deal, x);
    }
    const SplitView own = view_at(transform->twiddles, node << GROUP_LEVELS);
    const SplitView even = view_at(transform->children, node << GROUP_LEVELS);
    const Complex w[2] = {{vec_per_quad(own.re), vec_per_quad(own.im)},
                          {vec_per_quad(even.re), vec_per_quad(even.im)}};
    butterflies(GROUP_VECTORS, 2, inverse, x, w);
    if (inverse) {
        REARRANGE(vec_collect, x);
        butterflies(GROUP_VECTORS, GROUP_LEVELS, true, x, outer);
    }
}

/* Between those nodes and single bins. Transposed, each node has a lane to itself. */
INLINE void lane_levels(bool inverse, Complex *x, const Transform *transform, size_t node)
{
    Complex w[2];
    load_vectors(1, &w[0], transform->twiddles, node * LANES, 0);
    load_vectors(1, &w[1], transform->children, node * LANES, 0);
    if (!inverse) {
        REARRANGE(vec_transpose, x);
    }
    butterflies(GROUP_VECTORS, 2, inverse, x, w);
    if (inverse) {
        REARRANGE(vec_transpose, x);
    }
}

/* Stores to vectors could change any memory, so the loops read a copy of the tables' places. */
INLINE Transform tables_of(const Transform *transform)
{
    return (Transform){
        .twiddles = transform->twiddles, .children = transform->children, .bins = transform->bins};
}

/* Asks for one group's share of the next tile: its bins, and the twiddles of its lanes. */
INLINE void prefetch_group(const Transform *transform, SplitView tile, size_t first_node,
                           size_t group)
{
    const size_t lane = (first_node + group) * LANES;
    const float *const tables[] = {transform->twiddles.re, transform->twiddles.im,
                                   transform->children.re, transform->children.im};
    if (lane % LINE_FLOATS == 0) {
        UNROLLED_FOR (int i = 0; i < 4; i++) {
            prefetch(tables[i] + lane, LANES);
        }
    }
    prefetch(tile.re + group * GROUP, GROUP);
    prefetch(tile.im + group * GROUP, GROUP);
}

/* A whole transform of one or two groups stays in the registers. */
INLINE void small_transform(int groups, bool inverse, Complex *x, const Transform *transform)
{
    Complex w;
    load_twiddles(1, &w, transform, 1);
    if (!inverse) {
        butterflies(groups * GROUP_VECTORS, groups - 1, false, x, &w);
    }
    UNROLLED_FOR (int turn = 0; turn < 2; turn++) {
        UNROLLED_FOR (int group = 0; group < groups; group++) {
            if ((turn == 0) == inverse) {
                lane_levels(inverse, x + group * GROUP_VECTORS, transform, (size_t)groups + group);
            } else {
                quad_levels(inverse, x + group * GROUP_VECTORS, transform, (size_t)groups + group);
            }
        }
    }
    if (inverse) {
        butterflies(groups * GROUP_VECTORS, groups - 1, true, x, &w);
    }
}

INLINE void forward_small(int groups, const Transform *transform, const Products *products,
                          float *spectrum, size_t count, SplitView source)
{
    Complex x[2 * GROUP_VECTORS];
    float *second = spectrum + bin_place(products->bundle_bits, count * products->stride, GROUP);
    load_vectors(groups * GROUP_VECTORS, x, source, 0, LANES);
    small_transform(groups, false, x, transform);
    UNROLLED_FOR (int group = 0; group < groups; group++) {
        store_spectrum(GROUP_VECTORS, group ? second : spectrum, x + group * GROUP_VECTORS);
    }
}

INLINE void inverse_small(int groups, const Transform *transform, Split data)
{
    Complex x[2 * GROUP_VECTORS];
    load_vectors(groups * GROUP_VECTORS, x, view_of(data), 0, LANES);
    small_transform(groups, true, x, transform);
    UNROLLED_FOR (int v = 0; v < groups * GROUP_VECTORS; v++) {
        vec_store(data.im + v * LANES, x[v].im);
    }
}

INLINE bool is_small(const Transform *transform, size_t groups)
{
    return LANES >= 8 && transform->bins == groups * GROUP;
}

static __attribute__((noinline)) void forward_large(const Transform *transform,
                                                    const Products *products, float *spectrum,
                                                    size_t count, SplitView source, size_t at)
{
    _Alignas(64) float room[2][MAX_TILE + MAX_LANES];
    const Split tile = {room[0], room[1]};
    const Transform tables = tables_of(transform);
    const size_t bins = transform->tile;
    const size_t first_node = (tables.bins + at) / GROUP;
    const int bits = products->bundle_bits;
    const size_t pitch = count * products->stride;
    const bool far = transform->outer_passes > 0;
    const SplitView next = view_at(source, at + bins);
    source = view_at(source, at);
    for (size_t i = transform->outer_passes; i < transform->pass_count; i++) {
        run_pass(FORWARD, &tables, transform->passes[i], tile, source, at, bins, 0);
        source = view_of(tile);
    }
    Complex x[GROUP_VECTORS];
    for (size_t group = 0; group < bins / GROUP; group++) {
        float *target = spectrum + bin_place(bits, pitch, at + group * GROUP);
        load_vectors(GROUP_VECTORS, x, source, group * GROUP, LANES);
        if (far) {
            prefetch(target, TWO_LOOPS ? GROUP_FLOATS : 0);
            prefetch_group(&tables, next, first_node + bins / GROUP, group);
        }
        if (LANES > 1) {
            quad_levels(false, x, &tables, first_node + group);
        }
        if (TWO_LOOPS) {
            store_vectors(GROUP_VECTORS, tile, x, group * GROUP, LANES);
        } else {
            lane_levels(false, x, &tables, first_node + group);
            store_spectrum(GROUP_VECTORS, target, x);
        }
    }
    for (size_t group = 0; TWO_LOOPS && group < bins / GROUP; group++) {
        load_vectors(GROUP_VECTORS, x, view_of(tile), group * GROUP, LANES);
        lane_levels(false, x, &tables, first_node + group);
        store_spectrum(GROUP_VECTORS, spectrum + bin_place(bits, pitch, at + group * GROUP), x);
    }
}

static void forward_tile(const Transform *transform, const Products *products, float *spectrum,
                         size_t count, SplitView source, size_t at)
{
    if (is_small(transform, 1)) {
        forward_small(1, transform, products, spectrum, count, source);
    } else if (is_small(transform, 2)) {
        forward_small(2, transform, products, spectrum, count, source);
    } else {
        forward_large(transform, products, spectrum, count, source, at);
    }
}

static __attribute__((noinline)) void inverse_large(const Transform *transform, Split data,
                                                    size_t at)
{
    const Split tile = split_at(data, at);
    const Transform tables = tables_of(transform);
    const size_t bins = transform->tile;
    const size_t first_node = (tables.bins + at) / GROUP;
    const bool far = transform->outer_passes > 0;
    Complex x[GROUP_VECTORS];
    for (size_t group = 0; TWO_LOOPS && group < bins / GROUP; group++) {
        load_vectors(GROUP_VECTORS, x, view_of(tile), group * GROUP, LANES);
        lane_levels(true, x, &tables, first_node + group);
        store_vectors(GROUP_VECTORS, tile, x, group * GROUP, LANES);
    }
    for (size_t group = 0; group < bins / GROUP; group++) {
        load_vectors(GROUP_VECTORS, x, view_of(tile), group * GROUP, LANES);
        if (far) {
            prefetch_group(&tables, view_at(view_of(tile), bins), first_node + bins / GROUP, group);
        }
        if (!TWO_LOOPS) {
            lane_levels(true, x, &tables, first_node + group);
        }
        if (LANES > 1) {
            quad_levels(true, x, &tables, first_node + group);
        }
        store_vectors(GROUP_VECTORS, tile, x, group * GROUP, LANES);
    }
    for (size_t i = transform->pass_count; i-- > transform->outer_passes;) {
        undo_pass(&tables, transform->passes[i], tile, at, bins, 0);
    }
}

static void inverse_tile(const Transform *transform, Split data, size_t at)
{
    if (is_small(transform, 1)) {
        inverse_small(1, transform, data);
    } else if (is_small(transform, 2)) {
        inverse_small(2, transform, data);
    } else {
        inverse_large(transform, data, at);
    }
}

#endif
