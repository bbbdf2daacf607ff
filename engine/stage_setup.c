/* Lays a stage out and transforms its taps, off the audio thread. */
#include "engine/stage.h"

#include "engine/cost.h"
#include "engine/numbers.h"

#include <string.h>

size_t ft_stage_bins(const Kernels *kernels, size_t block)
{
    return larger((size_t)1 << log2_up(block), kernels->group);
}

size_t ft_stage_reach(const Stage *stage)
{
    return stage->shape.lag + stage->shape.partitions * stage->shape.block +
           2 * stage->transform.bins;
}

static size_t partition_extent(const Stage *stage, const Response *response, size_t partition)
{
    const StageShape *shape = &stage->shape;
    return ft_response_extent(response, shape->first_tap + partition * shape->block, shape->block);
}

/* Counts the partitions that are not all zeros, and lists them if there is room for it. */
static StageTaps find_spans(Stage *stage, const Response *response, Span *spans)
{
    StageTaps taps = {.spans = spans};
    size_t end = SIZE_MAX;
    for (size_t partition = 0; partition < stage->shape.partitions; partition++) {
        if (partition_extent(stage, response, partition) == 0) {
            continue;
        }
        if (partition != end && spans) {
            spans[taps.span_count] = (Span){(uint32_t)partition, 0};
        }
        taps.span_count += partition != end;
        if (spans) {
            spans[taps.span_count - 1].count++;
        }
        taps.stored++;
        end = partition + 1;
        stage->depth = larger(stage->depth, end);
    }
    return taps;
}

/* Returns the most spans that a response has. */
static size_t place_responses(Stage *stage, Arena *arena)
{
    const Matrix *matrix = stage->matrix;
    size_t most_spans = 0;
    stage->responses = ft_arena_take(arena, matrix->response_count, sizeof *stage->responses);
    for (size_t i = 0; i < matrix->response_count; i++) {
        const StageTaps counted = find_spans(stage, &matrix->responses[i], NULL);
        Span *spans = ft_arena_take(arena, counted.span_count, sizeof *spans);
        float *spectra = ft_arena_take(arena, (uint64_t)counted.stored * 2 * stage->transform.bins,
                                       sizeof(float));
        if (stage->responses) {
            stage->responses[i] = find_spans(stage, &matrix->responses[i], spans);
            stage->responses[i].spectra = spectra;
        }
        most_spans = larger(most_spans, counted.span_count);
    }
    return most_spans;
}

void ft_stage_place(Stage *stage, Arena *arena, const Kernels *kernels, const Matrix *matrix,
                    StageShape shape, SplitView twiddles)
{
    const size_t bins = ft_stage_bins(kernels, shape.block);
    Pass passes[MAX_PASSES];
    *stage = (Stage){
        .channels = ft_matrix_channels(matrix, shape.first_tap, shape.partitions * shape.block),
        .transform = {bins, twiddles},
        .kernels = kernels,
        .matrix = matrix,
        .shape = shape,
        .groups = bins / kernels->group,
    };
    const size_t inputs = channel_count(stage->channels.inputs);
    const size_t outputs = channel_count(stage->channels.outputs);
    if (outputs == 0) {
        return;
    }

    size_t most_routes = 0;
    for (uint32_t output = 0; output < matrix->outputs; output++) {
        most_routes = larger(most_routes,
                             (size_t)(routes_to(matrix, output + 1) - routes_to(matrix, output)));
    }
    /* One span of each route may be cut in two by the end of the input's ring. */
    const size_t most_runs = most_routes * (place_responses(stage, arena) + 1);
    stage->runs = ft_arena_take(arena, 2 * most_runs, sizeof *stage->runs);
    stage->steps =
        ft_arena_take(arena, (inputs + outputs) * (ft_passes_list(kernels, bins, passes) + 1) + 1,
                      sizeof *stage->steps);
    stage->first_jobs = ft_arena_take(arena, matrix->inputs, sizeof *stage->first_jobs);
    stage->spectra =
        ft_arena_take(arena, (uint64_t)inputs * stage->depth * 2 * bins, sizeof(float));
    /* The gaps keep the parts of a pass out of each other's cache sets. */
    stage->work.re = ft_arena_take(arena, bins + 8 * MAX_LANES, sizeof(float));
    stage->work.im = ft_arena_take(arena, bins + 8 * MAX_LANES, sizeof(float));
    stage->slots = ft_arena_take(arena, 2 * outputs * bins, sizeof(float));
}

static void transform_taps(const Stage *stage, const Response *response, const StageTaps *taps)
{
    const size_t bins = stage->transform.bins;
    const size_t group_floats = 2 * stage->kernels->group;
    const float scale = 1.0F / (float)bins; /* which the inverse transform leaves out */
    float *spectrum = taps->spectra;
    for (const Span *span = taps->spans; span < taps->spans + taps->span_count; span++) {
        for (size_t partition = span->first; partition < span->first + span->count; partition++) {
            const float *from =
                response->taps + stage->shape.first_tap + partition * stage->shape.block;
            const size_t count = partition_extent(stage, response, partition);
            for (size_t i = 0; i < count; i++) {
                stage->work.re[i] = from[i] * scale;
            }
            memset(stage->work.re + count, 0, (bins - count) * sizeof(float));
            memset(stage->work.im, 0, bins * sizeof(float));
            ft_transform_whole(stage->kernels, &stage->transform, stage->work, spectrum,
                               taps->stored * group_floats);
            spectrum += group_floats;
        }
    }
}

/* Fills in a step, whose start is known, and returns the next. */
static Step *add_step(const Stage *stage, Step *step, Step filled, float bin_cost)
{
    filled.start = step->start;
    filled.group_cost = bin_cost * (float)stage->kernels->group;
    *step = filled;
    step[1].start = step->start + step->group_cost * (float)stage->groups;
    return step + 1;
}

static size_t products_for(const Stage *stage, uint32_t output)
{
    size_t products = 0;
    for (const Route *route = routes_to(stage->matrix, output);
         route < routes_to(stage->matrix, output + 1); route++) {
        products += stage->responses[route->response].stored;
    }
    return products;
}

static Step *add_passes(const Stage *stage, Step *step, Step model)
{
    const size_t bins = stage->transform.bins;
    Pass passes[MAX_PASSES];
    const size_t count = ft_passes_list(stage->kernels, bins, passes);
    for (size_t i = 0; i < count; i++, model.opens = false) {
        model.pass = passes[model.kind == FORWARD_PASS ? i : count - 1 - i];
        step =
            add_step(stage, step, model, ft_cost_levels(stage->kernels, bins, model.pass.levels));
    }
    return step;
}

/* Takes the first output from `*left`, and the next too if it starts with the same input. */
static Step *add_outputs(const Stage *stage, Step *step, uint64_t *left, float product)
{
    const uint32_t first = first_channel(*left);
    *left &= *left - 1;
    const bool paired = *left && stage->groups > 1 &&
                        routes_to(stage->matrix, first)->input ==
                            routes_to(stage->matrix, first_channel(*left))->input;
    const uint32_t partner = paired ? first_channel(*left) : first;
    *left &= ~channel_bit(partner);
    const size_t products =
        products_for(stage, first) + (paired ? products_for(stage, partner) : 0);
    step = add_step(stage, step, (Step){INVERSE_GROUPS, first, partner, .opens = true},
                    (paired ? 2.0F : 1.0F) * ft_cost_group(stage->kernels, stage->transform.bins) +
                        product * (float)products);
    step = add_passes(stage, step, (Step){INVERSE_PASS, .channel = first});
    return paired ? add_passes(stage, step, (Step){INVERSE_PASS, partner, .second = true}) : step;
}

static void list_steps(Stage *stage)
{
    const size_t bins = stage->transform.bins;
    size_t spectra = channel_count(stage->channels.inputs) * stage->depth;
    for (size_t i = 0; i < stage->matrix->response_count; i++) {
        spectra += stage->responses[i].stored;
    }
    Step *step = stage->steps;
    for (uint64_t left = stage->channels.inputs; left; left &= left - 1) {
        const uint32_t input = first_channel(left);
        step = add_passes(stage, step, (Step){FORWARD_PASS, input, .opens = true});
        step = add_step(stage, step, (Step){FORWARD_GROUPS, input, .opens = stage->groups == 1},
                        ft_cost_group(stage->kernels, bins));
    }
    stage->first_inverse = step;
    for (uint64_t left = stage->channels.outputs; left;) {
        step = add_outputs(stage, step, &left, ft_cost_product(stage->kernels, bins, spectra));
    }
    stage->last_step = step;
}

void ft_stage_load(Stage *stage)
{
    for (size_t i = 0; i < stage->matrix->response_count; i++) {
        transform_taps(stage, &stage->matrix->responses[i], &stage->responses[i]);
    }
    list_steps(stage);
    /* The calls that complete the block and that first play the result both take a slice. */
    const StageShape *shape = &stage->shape;
    const size_t window = smaller(shape->block, shape->lag + 2 * shape->period - shape->block);
    stage->pace = stage->last_step->start / (float)window;
}
