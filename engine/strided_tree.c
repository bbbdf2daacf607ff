#include "engine/strided_tree.h"

#include "engine/numbers.h"
#include "engine/strides.h"

void ft_strided_tree_place(StridedTree *tree, Arena *arena, const Kernels *kernels,
                           const Matrix *matrix, const Nesting *nesting, size_t length,
                           size_t frames)
{
    const Module *modules[MAX_DEPTH];
    for (size_t i = 0; i < nesting->depth; i++) {
        modules[i] = &nesting->modules[i];
    }
    Strides *strides = &tree->strides;
    ft_strides_derive(strides, modules, nesting->depth, kernels->lanes);
    tree->past = length * strides->block;
    strides->plane = round_up(tree->past + frames + strides->block, MAX_LANES);
    tree->routes = ft_arena_take(arena, matrix->first_route[matrix->outputs], sizeof *tree->routes);
    tree->planes = ft_arena_take(arena, (uint64_t)(strides->difference_count + 1) * strides->plane,
                                 sizeof(float));
}

void ft_strided_tree_load(StridedTree *tree, const Matrix *matrix, const HeadTaps *responses)
{
    Channels seen = {0, 0};
    tree->routes_end = tree->routes;
    for (uint32_t input = 0; input < matrix->inputs; input++) {
        for (uint32_t output = 0; output < matrix->outputs; output++) {
            for (const Route *route = routes_to(matrix, output);
                 route < routes_to(matrix, output + 1); route++) {
                if (route->input != input || responses[route->response].length == 0) {
                    continue;
                }
                *tree->routes_end++ = (HeadRoute){responses[route->response], (uint8_t)input,
                                                  (uint8_t)output, !has_channel(seen.inputs, input),
                                                  has_channel(seen.outputs, output)};
                seen.inputs |= channel_bit(input);
                seen.outputs |= channel_bit(output);
            }
        }
    }
}

static inline void run_direct(const StridedTree *tree, const History *history, int64_t time,
                              size_t frames, float *out, size_t out_stride)
{
    const float *x = NULL;
    for (const HeadRoute *route = tree->routes; route < tree->routes_end; route++) {
        if (route->opens) {
            x = history_view(history, route->input, time - (int64_t)tree->past, tree->past + frames,
                             tree->planes);
        }
        history->kernels->direct(out + route->output * out_stride, x + tree->past, frames,
                                 route->response.taps, route->response.length, route->add);
    }
}

void ft_strided_tree_run(const StridedTree *tree, const History *history, int64_t time,
                         size_t frames, float *out, size_t out_stride)
{
    const Strides *strides = &tree->strides;
    if (strides->leaf_count == 1) {
        run_direct(tree, history, time, frames, out, out_stride);
        return;
    }
    const Kernels *kernels = history->kernels;
    const size_t rows = (uint32_t)(frames + strides->block - 1) / (uint32_t)strides->block;
    /* A module may cancel a later sample only to within round-off, so it must meet zeros there. */
    const size_t window = tree->past + rows * strides->block;
    const float *x = NULL;
    for (const HeadRoute *route = tree->routes; route < tree->routes_end; route++) {
        if (route->opens) {
            x = history_view(history, route->input, time - (int64_t)tree->past, window,
                             tree->planes);
            kernels->differences(strides, tree->planes, x, window);
        }
        kernels->strided(strides, out + route->output * out_stride, x + tree->past,
                         tree->planes + tree->past, rows, route->response.taps,
                         route->response.length, route->add);
    }
}
