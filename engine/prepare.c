/* Makes and frees prepared filters, off the audio thread. */
#include "engine/float_mode.h"
#include "engine/numbers.h"
#include "engine/plan.h"
#include "engine/prepared.h"

#include <math.h>
#include <stdlib.h>

enum {
    LEAST_CHUNK = 16,
    MOST_HEAD_CHUNK = 1024,
    STEPS_A_CALL = 6, /* enough that calls take about equally long */
};

/* In nanoseconds. Shorter steps would be mostly overhead. */
static const float LEAST_STEP = 150;

typedef struct {
    Plan plan;
    Nesting nesting;
    HeadShape head;
    size_t period;
    size_t latency;
} Layout;

static size_t chunk_for(const Layout *layout)
{
    const firtree_plan *plan = &layout->plan.shown;
    if (plan->stage_count > 0 && plan->head_taps == 0 && plan->delay == 0) {
        return plan->stages[0].block;
    }
    const size_t block = plan->tree_block * (layout->plan.strided ? MAX_LANES : 1);
    return layout->period > MOST_HEAD_CHUNK ? round_up(MOST_HEAD_CHUNK, block)
                                            : round_up(LEAST_CHUNK, layout->period);
}

static void place(firtree_prepared *prepared, Arena *arena, const Layout *layout)
{
    const firtree_plan *plan = &layout->plan.shown;
    const Kernels *kernels = prepared->kernels;
    const Matrix *matrix = &prepared->matrix;
    ft_head_place(&prepared->head, arena, kernels, matrix, &layout->head);
    const float grain = fmaxf(LEAST_STEP, plan->cost * (float)prepared->chunk / STEPS_A_CALL);

    /* It follows from the plan alone, so engines that share a matrix remember the same past. */
    size_t reach = prepared->head.reach + plan->delay;
    size_t most_bins = 0;
    prepared->stage_count = 0;
    for (const firtree_stage *next = plan->stages; next < plan->stages + plan->stage_count;
         next++) {
        Stage *stage = &prepared->stages[prepared->stage_count];
        const StageShape shape = {next->block,      next->first_tap + plan->delay,
                                  next->partitions, next->first_tap,
                                  layout->period,   grain};
        ft_stage_place(stage, arena, kernels, matrix, shape);
        most_bins = stage->transform.bins;
        reach = larger(reach, stage_reach(stage));
        prepared->stage_count += stage->channels.outputs != 0;
    }
    ft_history_place(&prepared->history, arena, kernels, matrix->inputs,
                     larger(reach, prepared->latency) + prepared->chunk, prepared->chunk,
                     most_bins);
    prepared->spare = ft_arena_take(arena, matrix->outputs * prepared->chunk, sizeof(float));
}

/* The least work a frame that finishes each job in its window, though smaller blocks go first. */
static float pace_for(const firtree_prepared *prepared)
{
    float pace = 0;
    for (const Stage *stage = prepared->stages; stage < prepared->stages + prepared->stage_count;
         stage++) {
        const size_t window = stage_window(stage);
        float work = 0;
        for (const Stage *first = prepared->stages; first <= stage; first++) {
            const size_t jobs = first->shape.lag > 0 ? divide_up(window, first->shape.block) : 0;
            work += (float)jobs * first->job_cost;
        }
        pace = fmaxf(pace, work / (float)window);
    }
    return pace;
}

static firtree_status build(firtree_prepared *prepared, Layout *layout)
{
    const firtree_plan *plan = &layout->plan.shown;
    if (!ft_nesting_parse(&layout->nesting, plan->tree)) {
        return FIRTREE_BAD_TREE;
    }
    prepared->chunk = chunk_for(layout);
    prepared->delay = plan->delay;
    prepared->latency = plan->delay + layout->latency;
    prepared->cost = plan->cost;
    layout->head =
        (HeadShape){&layout->nesting, layout->plan.strided, plan->head_taps, prepared->chunk};

    Arena arena = {NULL, 0};
    place(prepared, &arena, layout);
    if (!ft_arena_open(&arena)) {
        return FIRTREE_NO_MEMORY;
    }
    prepared->memory = arena.memory;
    place(prepared, &arena, layout);
    prepared->pace = pace_for(prepared);
    ft_prepared_restart(prepared, 0, 0);
    return ft_head_load(&prepared->head, prepared->kernels, &prepared->matrix, &layout->head)
               ? FIRTREE_OK
               : FIRTREE_NO_MEMORY;
}

static firtree_status prepare(firtree_prepared *prepared, const firtree_filter *filter,
                              const firtree_options *options)
{
    firtree_status status = ft_matrix_init(&prepared->matrix, filter, 0);
    if (status != FIRTREE_OK) {
        return status;
    }
    Layout layout = {.period = options->period, .latency = filter->latency};
    prepared->kernels = ft_kernels_choose();
    status = ft_matrix_check_taps(&prepared->matrix);
    if (status == FIRTREE_OK) {
        status = ft_plan(prepared->kernels, &prepared->matrix, options, &layout.plan);
    }
    if (status == FIRTREE_OK && options->skip_outputs) {
        ft_matrix_free(&prepared->matrix);
        status = ft_matrix_init(&prepared->matrix, filter, options->skip_outputs);
    }
    return status == FIRTREE_OK ? build(prepared, &layout) : status;
}

firtree_status firtree_prepare(const firtree_filter *filter, const firtree_options *options,
                               firtree_prepared **prepared)
{
    if (!prepared) {
        return FIRTREE_BAD_ARGUMENT;
    }
    *prepared = NULL;
    firtree_options checked;
    firtree_status status = ft_options_check(options, &checked);
    if (status != FIRTREE_OK) {
        return status;
    }
    firtree_prepared *made = ft_allocate_touched(sizeof *made);
    if (!made) {
        return FIRTREE_NO_MEMORY;
    }
    const FloatMode mode = float_mode_enter();
    status = prepare(made, filter, &checked);
    float_mode_leave(mode);
    if (status == FIRTREE_OK) {
        *prepared = made;
    } else {
        firtree_discard(made);
    }
    return status;
}

firtree_status ft_prepare_passthrough(uint32_t inputs, uint32_t outputs, firtree_prepared **made)
{
    const firtree_filter filter = {sizeof filter, inputs, outputs, NULL, 0, 0};
    firtree_options options = FIRTREE_OPTIONS_INIT;
    options.period = MOST_HEAD_CHUNK;
    options.method = FIRTREE_METHOD_DIRECT;
    const firtree_status status = firtree_prepare(&filter, &options, made);
    if (status == FIRTREE_OK) {
        (*made)->passes = true;
    }
    return status;
}

void firtree_discard(firtree_prepared *prepared)
{
    if (prepared) {
        ft_matrix_free(&prepared->matrix);
        free(prepared->memory);
        free(prepared);
    }
}
