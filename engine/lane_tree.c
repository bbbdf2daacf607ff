#include "engine/lane_tree.h"

#include "engine/batches.h"
#include "engine/numbers.h"

#include <string.h>

void ft_lane_tree_place(LaneTree *tree, Arena *arena, const Nesting *nesting, size_t length,
                        size_t period)
{
    const size_t lanes = tree->kernels->lanes;
    tree->block = nesting->block;
    tree->warm_rows = nesting->late_levels;
    tree->past_rows = length + tree->warm_rows;
    /* A module that delays its outputs reads a spare row before the first. */
    const size_t spare = tree->warm_rows ? lanes : 0;
    const size_t batch = lane_batch_for(tree->kernels->narrow_before && nesting->narrow, period);
    const size_t apron = batch + 2;
    tree->batch = batch;
    tree->leaves = (Leaves){
        .vectors = divide_up(nesting->leaves, lanes),
        .ring_rows = round_up(larger(tree->past_rows, apron) + batch, batch),
        .apron_rows = apron,
        .output_plane = (batch + tree->warm_rows) * lanes + spare,
    };
    ft_additions_place(&tree->additions, arena, tree->kernels, nesting, &tree->leaves);

    tree->ring_stride = tree->leaves.vectors * (tree->leaves.ring_rows + apron) * lanes;
    tree->rings = ft_arena_take(
        arena, (uint64_t)channel_count(tree->channels.inputs) * tree->ring_stride, sizeof(float));
    tree->window = ft_arena_take(arena, (batch + 1) * tree->block + lanes, sizeof(float));
    float **areas[] = {&tree->products, &tree->scratch[0], &tree->scratch[1]};
    for (size_t i = 0; i < 3; i++) {
        float *area = ft_arena_take(
            arena, tree->additions.widest * tree->leaves.output_plane + spare, sizeof(float));
        *areas[i] = area ? area + spare : NULL;
    }
}

/* Keeps a ring's first rows and its apron alike. */
static void mirror_rows(const LaneTree *tree, float *ring, size_t rows)
{
    const size_t lanes = tree->kernels->lanes;
    const size_t end = tree->leaves.ring_rows;
    const size_t apron = tree->leaves.apron_rows;
    const size_t first = tree->ring_row;
    const size_t from = first + rows > end ? end : first;
    const size_t to = from == end ? 0 : end + first;
    const size_t count = from == end ? first + rows - end : smaller(rows, apron - first);
    for (size_t v = 0; v < tree->leaves.vectors; v++, ring += (end + apron) * lanes) {
        memcpy(ring + to * lanes, ring + from * lanes, count * lanes * sizeof *ring);
    }
}

static inline void add_levels(const LaneTree *tree, bool before, float *target, const float *source,
                              size_t rows)
{
    const TreeAdditions *additions = &tree->additions;
    const Additions *levels = before ? additions->before : additions->after;
    if (additions->narrow) {
        (before ? tree->kernels->narrow_before : tree->kernels->narrow_after)(additions->narrow,
                                                                              target, source, rows);
    } else {
        tree->kernels->additions(levels, additions->depth, target, source, tree->scratch, rows);
    }
}

static inline void add_inputs(const LaneTree *tree, const History *history, size_t rows)
{
    const size_t block = tree->block;
    float *ring = tree->rings;
    for (uint64_t left = tree->channels.inputs; left; left &= left - 1, ring += tree->ring_stride) {
        const float *window =
            history_view(history, first_channel(left), tree->next - (int64_t)(block - 1),
                         (rows + 1) * block - 1, tree->window);
        add_levels(tree, true, ring + tree->ring_row * tree->kernels->lanes, window, rows);
        if (tree->ring_row < tree->leaves.apron_rows ||
            tree->ring_row + rows > tree->leaves.ring_rows) {
            mirror_rows(tree, ring, rows);
        }
    }
}

static inline size_t wrap_row(const LaneTree *tree, size_t row)
{
    return row < tree->leaves.ring_rows ? row : row - tree->leaves.ring_rows;
}

static inline void move_on(LaneTree *tree, size_t rows)
{
    tree->next += (int64_t)(rows * tree->block);
    tree->ring_row = wrap_row(tree, tree->ring_row + rows);
}

size_t ft_lane_tree_seek(LaneTree *tree, const History *history, int64_t time, size_t most)
{
    const int64_t block = (int64_t)tree->block;
    const int64_t row = block_at(time, block);
    tree->next = later(tree->next, (row - (int64_t)tree->past_rows) * block);
    const size_t rows = smaller(most, (size_t)(row - tree->next / block));
    for (size_t done = 0; done < rows; done += BATCH_ROWS) {
        add_inputs(tree, history, smaller(rows - done, BATCH_ROWS));
        move_on(tree, smaller(rows - done, BATCH_ROWS));
    }
    return rows;
}

static inline void filter_leaves(const LaneTree *tree, uint32_t output, float *products,
                                 size_t first_row, size_t rows)
{
    bool add = false;
    for (const Route *route = routes_to(tree->matrix, output);
         route < routes_to(tree->matrix, output + 1); route++) {
        const HeadTaps *response = &tree->responses[route->response];
        if (response->length > 0) {
            const size_t ring = channel_rank(tree->channels.inputs, route->input);
            tree->kernels->leaves(&tree->leaves, products, tree->rings + ring * tree->ring_stride,
                                  first_row, rows, response->taps, response->length, add);
            add = true;
        }
    }
}

/* Delayed outputs would be state that depends on the taps and that a second run of a row spoils.
 * Working them out again from earlier rows keeps all state on the input side. */
static void run_with_warm_rows(const LaneTree *tree, uint32_t output, size_t rows, float *out)
{
    const size_t lanes = tree->kernels->lanes;
    const size_t all = rows + tree->warm_rows;
    const size_t first_row =
        wrap_row(tree, tree->ring_row + tree->leaves.ring_rows - tree->warm_rows);
    for (size_t row = 0; row < all; row += BATCH_ROWS) {
        filter_leaves(tree, output, tree->products + row * lanes, wrap_row(tree, first_row + row),
                      smaller(all - row, BATCH_ROWS));
    }
    const float *source = tree->products;
    const size_t last = tree->additions.depth - 1;
    for (size_t level = 0; level < last; level++) {
        float *target = tree->scratch[level % 2];
        for (size_t row = 0; row < all; row += BATCH_ROWS) {
            tree->kernels->additions(&tree->additions.after[level], 1, target + row * lanes,
                                     source + row * lanes, tree->scratch,
                                     smaller(all - row, BATCH_ROWS));
        }
        source = target;
    }
    tree->kernels->additions(&tree->additions.after[last], 1, out, source + tree->warm_rows * lanes,
                             tree->scratch, rows);
}

void ft_lane_tree_run(LaneTree *tree, const History *history, size_t rows, size_t whole, float *out,
                      size_t out_stride)
{
    for (size_t done = 0; done < rows;) {
        const size_t batch = tree->batch == LONG_BATCH && rows - done >= LONG_BATCH
                                 ? LONG_BATCH
                                 : batch_of(rows - done);
        add_inputs(tree, history, batch);
        for (uint64_t left = tree->channels.outputs; left; left &= left - 1) {
            const uint32_t output = first_channel(left);
            float *target = out + output * out_stride + done * tree->block;
            if (tree->warm_rows > 0) {
                run_with_warm_rows(tree, output, batch, target);
                continue;
            }
            filter_leaves(tree, output, tree->products, tree->ring_row, batch);
            add_levels(tree, false, target, tree->products, batch);
        }
        move_on(tree, smaller(batch, whole - done));
        done += batch;
    }
}
