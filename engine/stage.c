/* Runs a stage's jobs, slice by slice. */
#include "engine/stage.h"

#include "engine/numbers.h"

#include <math.h>

/* In nanoseconds. Thinner slices would be mostly overhead. */
static const float LEAST_SLICE = 120;

static int64_t block_end(const Stage *stage, int64_t job)
{
    return (job + 1) * (int64_t)stage->shape.block;
}

static void rewind_job(Stage *stage)
{
    stage->step = stage->steps;
    stage->group = 0;
    stage->wake = block_end(stage, stage->job);
}

static void next_job(Stage *stage)
{
    stage->job++;
    stage->newest = (stage->newest ? stage->newest : stage->depth) - 1;
    rewind_job(stage);
}

static void jump_to_job(Stage *stage, int64_t job)
{
    stage->job = job;
    stage->sounding[0] = stage->sounding[1] = 0;
    stage->read_end = LONG_AGO;
    for (uint32_t input = 0; input < stage->matrix->inputs; input++) {
        stage->first_jobs[input] = job;
    }
    rewind_job(stage);
}

void ft_stage_restart(Stage *stage, int64_t time)
{
    jump_to_job(stage, block_at(time, (int64_t)stage->shape.block));
}

static float *input_spectrum(const Stage *stage, uint32_t input, size_t place)
{
    const size_t ring = channel_rank(stage->channels.inputs, input);
    return stage->spectra +
           (ring * stage->depth * stage->groups + place) * 2 * stage->kernels->group;
}

/* False if the input has been silent for as long as the stage remembers. */
static bool open_input(Stage *stage, const History *history, uint32_t input)
{
    const size_t bins = stage->transform.bins;
    const int64_t start = block_end(stage, stage->job) - 2 * (int64_t)bins;
    if (history->loud_until[input] <= start - (int64_t)((stage->depth - 1) * stage->shape.block)) {
        stage->first_jobs[input] = stage->job + 1;
        return false;
    }
    stage->first_jobs[input] = earlier(stage->first_jobs[input], stage->job);
    stage->source.re = history_view(history, input, start, bins, stage->work.re);
    stage->source.im = history_view(history, input, start + (int64_t)bins, bins, stage->work.im);
    return true;
}

static Run *add_runs(const Stage *stage, const Route *route, Run *run)
{
    const StageTaps *taps = &stage->responses[route->response];
    const size_t group_floats = 2 * stage->kernels->group;
    const size_t heard =
        (size_t)earlier(stage->job + 1 - stage->first_jobs[route->input], (int64_t)stage->depth);
    const float *spectrum = taps->spectra;
    for (const Span *span = taps->spans; span < taps->spans + taps->span_count; span++) {
        const size_t end = smaller(span->first + span->count, heard);
        for (size_t partition = span->first; partition < end;) {
            size_t place = stage->newest + partition;
            place -= place < stage->depth ? 0 : stage->depth;
            const size_t count = smaller(end - partition, stage->depth - place);
            *run++ = (Run){input_spectrum(stage, route->input, place), spectrum, count,
                           stage->depth * group_floats, taps->stored * group_floats};
            spectrum += count * group_floats;
            partition += count;
        }
    }
    return run;
}

/* Lists the runs of an output, and returns how many. */
static size_t open_output(Stage *stage, uint32_t output, Run *runs)
{
    Run *end = runs;
    for (const Route *route = routes_to(stage->matrix, output);
         route < routes_to(stage->matrix, output + 1); route++) {
        end = add_runs(stage, route, end);
    }
    uint64_t *sounding = &stage->sounding[stage->job & 1];
    *sounding = end > runs ? *sounding | channel_bit(output) : *sounding & ~channel_bit(output);
    return (size_t)(end - runs);
}

/* False if the step has only silence to work on. */
static inline bool open_step(Stage *stage, const History *history, const Step *step)
{
    if (step < stage->first_inverse) {
        return step->opens ? open_input(stage, history, step->channel)
                           : stage->first_jobs[step->channel] <= stage->job;
    }
    if (!step->opens) {
        return has_channel(stage->sounding[stage->job & 1], step->channel);
    }
    size_t *counts = stage->run_counts;
    counts[0] = open_output(stage, step->channel, stage->runs);
    counts[1] = step->partner == step->channel
                    ? 0
                    : open_output(stage, step->partner, stage->runs + counts[0]);
    return counts[0] + counts[1] > 0;
}

/* The imaginary parts are the output, so they are worked on where they will be read. */
static inline Split output_area(const Stage *stage, uint32_t output, bool second)
{
    return (Split){second ? stage->work.im : stage->work.re, stage_slot(stage, output, stage->job)};
}

static void multiply_for_two(const Stage *stage, const Step *step, size_t first, size_t end)
{
    const Split targets[2] = {output_area(stage, step->channel, false),
                              output_area(stage, step->partner, true)};
    const Run *runs[2] = {stage->runs, stage->runs + stage->run_counts[0]};
    for (size_t group = first; group < end; group++) {
        for (size_t i = 0; i < 2; i++) {
            stage->kernels->inverse_groups(&stage->transform, targets[i], runs[i],
                                           stage->run_counts[i], group, group + 1);
        }
    }
}

static inline void run_groups(Stage *stage, const Step *step, size_t first, size_t end)
{
    const Kernels *kernels = stage->kernels;
    const Transform *transform = &stage->transform;
    if (step < stage->first_inverse) {
        const SplitView source =
            step->opens ? stage->source : (SplitView){stage->work.re, stage->work.im};
        if (step->kind == FORWARD_PASS) {
            kernels->forward_pass(transform, stage->work, source, step->pass.size,
                                  step->pass.levels, first, end);
        } else {
            kernels->forward_groups(transform, input_spectrum(stage, step->channel, stage->newest),
                                    stage->depth * 2 * kernels->group, source, first, end);
        }
        return;
    }
    const Split target = output_area(stage, step->channel, step->second);
    if (step->kind == INVERSE_PASS) {
        kernels->inverse_pass(transform, target, step->pass.size, step->pass.levels, first, end);
    } else if (stage->run_counts[1] == 0) {
        kernels->inverse_groups(transform, target, stage->runs, stage->run_counts[0], first, end);
    } else {
        multiply_for_two(stage, step, first, end);
    }
}

/* Goes on until the job has cost `goal`, to the nearest group. True if that finishes it. */
static bool run_steps(Stage *stage, const History *history, float goal)
{
    while (stage->step < stage->last_step) {
        const Step *step = stage->step;
        size_t end = stage->groups;
        if (goal < step[1].start) {
            const float groups = (goal - step->start) / step->group_cost + 0.5F;
            if (groups < (float)(stage->group + 1)) {
                return false;
            }
            end = smaller(end, (size_t)(int64_t)groups);
        }
        if (stage->group == 0 && !open_step(stage, history, step)) {
            stage->step++;
            continue;
        }
        run_groups(stage, step, stage->group, end);
        if (end < stage->groups) {
            stage->group = end;
            return false;
        }
        stage->group = 0;
        stage->step++;
    }
    return true;
}

static float progress(const Stage *stage)
{
    return stage->step->start + stage->step->group_cost * (float)(int64_t)stage->group;
}

/* What the job should have cost by now. */
static float schedule(const Stage *stage, const History *history)
{
    const int64_t frames = history->now - block_end(stage, stage->job);
    return stage->pace * (float)(frames + (int64_t)stage->shape.period);
}

void ft_stage_work(Stage *stage, const History *history)
{
    while (block_end(stage, stage->job) <= history->now) {
        const float goal = schedule(stage, history);
        if (!run_steps(stage, history, goal)) {
            const float next = progress(stage) + LEAST_SLICE;
            const float total = stage->last_step->start;
            stage->wake =
                history->now + (int64_t)(((next < total ? next : total) - goal) / stage->pace);
            return;
        }
        next_job(stage);
    }
}

void ft_stage_reach_block(Stage *stage, const History *history, int64_t time)
{
    const int64_t lag = (int64_t)stage->shape.lag;
    stage->read_block = time == stage->read_end ? stage->read_block + 1
                                                : block_at(time - lag, (int64_t)stage->shape.block);
    stage->read_end = block_end(stage, stage->read_block) + lag;
    while (stage->job <= stage->read_block) {
        run_steps(stage, history, INFINITY);
        if (block_end(stage, stage->job) > history->now) {
            rewind_job(stage); /* to run it again with more of its input */
            return;
        }
        next_job(stage);
    }
}

bool ft_stage_catch_up(Stage *stage, const History *history, float *credit)
{
    const int64_t first_heard =
        block_at(history->now - (int64_t)stage->shape.lag, (int64_t)stage->shape.block);
    if (stage->job <= first_heard - (int64_t)stage->depth) {
        jump_to_job(stage, first_heard - (int64_t)stage->depth + 1);
    }
    while (block_end(stage, stage->job) <= history->now) {
        if (*credit <= 0) {
            return false;
        }
        /* Of a job that is too late to be heard, only the inputs' spectra matter. */
        const bool late = stage->job < first_heard;
        const float goal = late ? stage->first_inverse->start
                                : fminf(schedule(stage, history), stage->last_step->start);
        const float before = progress(stage);
        const float paid = before + fmaxf(*credit, stage->step->group_cost);
        const bool finished = run_steps(stage, history, fminf(goal, paid));
        *credit -= progress(stage) - before;
        if (finished || (late && paid >= goal)) {
            next_job(stage);
        } else {
            return paid >= goal;
        }
    }
    return true;
}
