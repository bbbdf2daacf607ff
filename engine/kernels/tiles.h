/* Takes a tile of a transform to its single bins, and back. Bins stay in the order that the levels
 * leave them in, which a product does not mind. */
#ifndef FIRTREE_KERNELS_TILES_H
#define FIRTREE_KERNELS_TILES_H

#include "engine/kernels/passes.h"

/* A group's levels that come before its nodes fit a quad of four vectors. */
enum { GROUP_LEVELS = LANE_LEVELS > 2 ? LANE_LEVELS - 2 : 0 };

/* With wide vectors, a loop over all of a group's levels mostly waits for its own results. */
enum { TWO_LOOPS = LANES >= 8 };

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

INLINE void prefetch_bins(SplitView tile, size_t at, size_t bins)
{
    prefetch(tile.re + at, bins);
    prefetch(tile.im + at, bins);
}

/* All the levels of a node of one or two groups, in the registers. */
INLINE void whole_node(int groups, bool inverse, Complex *x, const Transform *transform,
                       size_t node)
{
    Complex w;
    load_twiddles(1, &w, transform, node);
    if (!inverse) {
        butterflies(groups * GROUP_VECTORS, groups - 1, false, x, &w);
    }
    UNROLLED_FOR (int turn = 0; turn < 2; turn++) {
        UNROLLED_FOR (int group = 0; group < groups; group++) {
            if ((turn == 0) == inverse) {
                lane_levels(inverse, x + group * GROUP_VECTORS, transform, node * groups + group);
            } else {
                quad_levels(inverse, x + group * GROUP_VECTORS, transform, node * groups + group);
            }
        }
    }
    if (inverse) {
        butterflies(groups * GROUP_VECTORS, groups - 1, true, x, &w);
    }
}

/* Into the spectrum's groups from bin `at` on. Its bundles are `pitch` floats apart. */
INLINE void forward_node(int groups, const Transform *transform, SplitView source, float *spectrum,
                         int bundle_bits, size_t pitch, size_t at)
{
    Complex x[2 * GROUP_VECTORS];
    load_vectors(groups * GROUP_VECTORS, x, source, 0, LANES);
    whole_node(groups, false, x, transform, (transform->bins + at) / (groups * GROUP));
    UNROLLED_FOR (int group = 0; group < groups; group++) {
        store_spectrum(GROUP_VECTORS, spectrum + bin_place(bundle_bits, pitch, at + group * GROUP),
                       x + group * GROUP_VECTORS);
    }
}

INLINE void inverse_small(int groups, const Transform *transform, Split data)
{
    Complex x[2 * GROUP_VECTORS];
    load_vectors(groups * GROUP_VECTORS, x, view_of(data), 0, LANES);
    whole_node(groups, true, x, transform, 1);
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
    if (ends_in_pairs(LANES, bins)) {
        for (size_t bin = 0; bin < bins; bin += 2 * GROUP) {
            if (far) {
                prefetch_bins(next, bin, 2 * GROUP);
            }
            forward_node(2, &tables, view_at(source, bin), spectrum, bits, pitch, at + bin);
        }
        return;
    }
    Complex x[GROUP_VECTORS];
    for (size_t group = 0; group < bins / GROUP; group++) {
        float *target = spectrum + bin_place(bits, pitch, at + group * GROUP);
        load_vectors(GROUP_VECTORS, x, source, group * GROUP, LANES);
        if (far) {
            prefetch(target, TWO_LOOPS ? GROUP_FLOATS : 0);
            prefetch_bins(next, group * GROUP, GROUP);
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
        forward_node(1, transform, source, spectrum, 0, 0, 0);
    } else if (is_small(transform, 2)) {
        forward_node(2, transform, source, spectrum, products->bundle_bits,
                     count * products->stride, 0);
    } else {
        forward_large(transform, products, spectrum, count, source, at);
    }
}

INLINE void inverse_pairs(const Transform *transform, Split tile, size_t at, size_t bins, bool far)
{
    for (size_t bin = 0; bin < bins; bin += 2 * GROUP) {
        Complex x[2 * GROUP_VECTORS];
        if (far) {
            prefetch_bins(view_of(tile), bins + bin, 2 * GROUP);
        }
        load_vectors(2 * GROUP_VECTORS, x, view_of(tile), bin, LANES);
        whole_node(2, true, x, transform, (transform->bins + at + bin) / (2 * GROUP));
        store_vectors(2 * GROUP_VECTORS, tile, x, bin, LANES);
    }
}

INLINE void inverse_groups(const Transform *transform, Split tile, size_t at, size_t bins, bool far)
{
    const size_t first_node = (transform->bins + at) / GROUP;
    Complex x[GROUP_VECTORS];
    for (size_t group = 0; TWO_LOOPS && group < bins / GROUP; group++) {
        load_vectors(GROUP_VECTORS, x, view_of(tile), group * GROUP, LANES);
        lane_levels(true, x, transform, first_node + group);
        store_vectors(GROUP_VECTORS, tile, x, group * GROUP, LANES);
    }
    for (size_t group = 0; group < bins / GROUP; group++) {
        load_vectors(GROUP_VECTORS, x, view_of(tile), group * GROUP, LANES);
        if (far) {
            prefetch_bins(view_of(tile), bins + group * GROUP, GROUP);
        }
        if (!TWO_LOOPS) {
            lane_levels(true, x, transform, first_node + group);
        }
        if (LANES > 1) {
            quad_levels(true, x, transform, first_node + group);
        }
        store_vectors(GROUP_VECTORS, tile, x, group * GROUP, LANES);
    }
}

static __attribute__((noinline)) void inverse_large(const Transform *transform, Split data,
                                                    size_t at)
{
    const Split tile = split_at(data, at);
    const Transform tables = tables_of(transform);
    const size_t bins = transform->tile;
    const bool far = transform->outer_passes > 0;
    if (ends_in_pairs(LANES, bins)) {
        inverse_pairs(&tables, tile, at, bins, far);
    } else {
        inverse_groups(&tables, tile, at, bins, far);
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
