/* Runs a stage's jobs, step by step. */
#include "engine/stage.h"

#include "engine/numbers.h"

#include <math.h>

static inline void rewind_job(Stage *stage)
{
    stage->step = stage->steps;
    stage->multiplied = 0;
    stage->spent = 0;
}

static void next_job(Stage *stage)
{
    Products *products = &stage->products;
    products->job++;
    products->newest = (products->newest ? products->newest : products->depth) - 1;
    stage->due += (int64_t)stage->shape.block;
    rewind_job(stage);
}

/* No job before this one has left sums to build on. */
static void forget_sums(Stage *stage)
{
    for (size_t rank = channel_count(stage->channels.outputs); rank-- > 0;) {
        stage->sums[rank].first_job = stage->products.job;
    }
}

static void jump_to_job(Stage *stage, int64_t job)
{
    stage->products.job = job;
    stage->due = (job + 1) * (int64_t)stage->shape.block;
    rewind_job(stage);
    stage->sounding[0] = stage->sounding[1] = 0;
    stage->read_end = LONG_AGO;
    for (size_t rank = channel_count(stage->channels.inputs); rank-- > 0;) {
        stage->products.first_jobs[rank] = job;
    }
    forget_sums(stage);
}

void ft_stage_restart(Stage *stage, int64_t time)
{
    jump_to_job(stage, block_at(time, (int64_t)stage->shape.block));
}

static inline bool has_products(const Products *products, const Sum *sum)
{
    for (const Run *run = sum->runs; run < sum->runs + sum->run_count; run++) {
        if (products->first_jobs[run->input] + run->first <= products->job) {
            return true;
        }
    }
    return false;
}

/* Leaves out each input that has been silent for as long as the stage remembers, and each output
 * that then has nothing to add up. */
static inline void open_job(Stage *stage, const History *history)
{
    const Products *products = &stage->products;
    const int64_t job = products->job;
    const int64_t oldest = stage->due - 2 * (int64_t)stage->transform.bins -
                           (int64_t)((products->depth - 1) * stage->shape.block);
    uint64_t hearing = 0;
    int64_t *first_job = products->first_jobs;
    for (uint64_t left = stage->channels.inputs; left; left &= left - 1, first_job++) {
        const bool loud = history->loud_until[first_channel(left)] > oldest;
        *first_job = loud ? earlier(*first_job, job) : job + 1;
        hearing |= loud ? left & -left : 0;
    }
    uint64_t sounding = 0;
    Sum *sum = stage->sums;
    for (uint64_t left = stage->channels.outputs; left; left &= left - 1, sum++) {
        const bool sounds = hearing && has_products(products, sum);
        sum->first_job = sounds ? earlier(sum->first_job, job) : job + 1;
        sounding |= sounds ? left & -left : 0;
    }
    stage->hearing = hearing;
    stage->sounding[job & 1] = sounding;
}

static inline void run_forward(Stage *stage, const History *history, const Step *step)
{
    const Transform *transform = &stage->transform;
    const Split work = stage_work_area(stage);
    SplitView source = {work.re, work.im};
    if (step->part == 0) {
        if (step->at == 0) {
            const size_t bins = transform->bins;
            const int64_t middle = stage->due - (int64_t)bins;
            stage->source.re =
                history_view(history, step->channel, middle - (int64_t)bins, bins, work.re);
            stage->source.im = history_view(history, step->channel, middle, bins, work.im);
        }
        source = stage->source;
    }
    if (step->kind == FORWARD_PASS) {
        stage->kernels->forward_pass(transform, transform->passes[step->part], work, source,
                                     step->at, step->count);
        return;
    }
    const Products *products = &stage->products;
    const size_t place = step->rank * products->bundles * products->depth + products->newest;
    stage->kernels->forward_tile(transform, products, products->inputs + place * products->stride,
                                 products->depth, source, step->at);
}

/* The imaginary parts are the output, so they are worked on where they will be read. */
static inline Split output_area(const Stage *stage, const Step *step)
{
    return (Split){stage->work + step->rank * stage->plane,
                   stage_slot(stage, step->rank, stage->products.job)};
}

/* Returns the cost. */
static inline float run_transform(Stage *stage, const History *history, const Step *step)
{
    const Transform *transform = &stage->transform;
    if (step->kind < MULTIPLY) {
        run_forward(stage, history, step);
    } else if (step->kind == INVERSE_TILE) {
        stage->kernels->inverse_tile(transform, output_area(stage, step), step->at);
    } else {
        stage->kernels->inverse_pass(transform, transform->passes[step->part],
                                     output_area(stage, step), step->at, step->count);
    }
    return step->cost;
}

/* A sweep takes long, so it stops where the credit ends. Returns the cost. */
static inline float run_products(Stage *stage, const Step *step, float credit)
{
    const Products *products = &stage->products;
    const size_t since = ((size_t)products->job + step->part) & (products->sweep - 1);
    const float bin_cost = step->cost * stage->product_costs[since];
    const size_t done = stage->multiplied;
    size_t bins = step->count - done;
    stage->multiplied = 0;
    if (credit < bin_cost * (float)(int32_t)bins) {
        const size_t paid =
            ((size_t)(int32_t)(credit / bin_cost) | (stage->kernels->group - 1)) + 1;
        stage->multiplied = paid < bins ? done + paid : 0;
        bins = smaller(bins, paid);
    }
    stage->kernels->multiply(products, &stage->sums[step->rank], output_area(stage, step),
                             step->at + done, bins, since);
    return bin_cost * (float)(int32_t)bins;
}

/* Goes on towards `end` until `credit` is spent, and returns what the steps cost. */
static float run_steps(Stage *stage, const History *history, const Step *end, float credit)
{
    const Step *step = stage->step;
    if (step == stage->steps) {
        open_job(stage, history);
    }
    const uint64_t sounding = stage->sounding[stage->products.job & 1];
    float cost = 0;
    for (step = stage->hearing ? step : end; step < end && cost < credit;
         step += stage->multiplied == 0) {
        if (!has_channel(step->kind < MULTIPLY ? stage->hearing : sounding, step->channel)) {
            continue;
        }
        cost += step->kind == MULTIPLY ? run_products(stage, step, credit - cost)
                                       : run_transform(stage, history, step);
    }
    stage->step = step;
    stage->spent += cost;
    return cost;
}

float ft_stage_work(Stage *stage, const History *history, float credit)
{
    while (stage->due <= history->now && credit > 0) {
        credit -= run_steps(stage, history, stage->last_step, credit);
        if (stage->step < stage->last_step) {
            break;
        }
        next_job(stage);
    }
    return credit;
}

float ft_stage_reach_block(Stage *stage, const History *history, int64_t time)
{
    const int64_t lag = (int64_t)stage->shape.lag;
    const int64_t block = (int64_t)stage->shape.block;
    stage->read_block =
        time == stage->read_end ? stage->read_block + 1 : block_at(time - lag, block);
    stage->read_end = (stage->read_block + 1) * block + lag;
    float cost = 0;
    while (stage->products.job <= stage->read_block) {
        cost += run_steps(stage, history, stage->last_step, INFINITY);
        if (stage->due > history->now) {
            rewind_job(stage); /* to run it again with more of its input */
            break;
        }
        next_job(stage);
    }
    return lag > 0 ? cost : 0;
}

bool ft_stage_catch_up(Stage *stage, const History *history, float *credit)
{
    const int64_t depth = (int64_t)stage->products.depth;
    const int64_t first_heard =
        block_at(history->now - (int64_t)stage->shape.lag, (int64_t)stage->shape.block);
    if (stage->products.job <= first_heard - depth) {
        jump_to_job(stage, first_heard - depth + 1);
    }
    const float pace = stage->job_cost / (float)stage_window(stage);
    while (stage->due <= history->now) {
        /* Of a job that is too late to be heard, only the inputs' spectra matter. */
        const bool late = stage->products.job < first_heard;
        const Step *end = late ? stage->first_product : stage->last_step;
        const float on_time =
            pace * (float)(history->now - stage->due + (int64_t)stage->shape.period);
        const float owed = stage->products.job <= first_heard ? INFINITY : on_time - stage->spent;
        if (stage->step < end) {
            if (owed <= 0 || *credit <= 0) {
                return owed <= 0;
            }
            *credit -= run_steps(stage, history, end, fminf(owed, *credit));
        } else {
            next_job(stage);
            if (late) {
                forget_sums(stage);
            }
        }
    }
    return true;
}
