/* Runs a prepared filter. All of it is real-time safe. */
#include "engine/prepared.h"

#include "engine/numbers.h"

#include <math.h>

/* In nanoseconds. */
static const float COPY_COST = 0.1F;

/* Of a filter's usual cost. With the old filter's, a call does 2.5 times that work. */
static const float CATCH_UP_SHARE = 1.5F;

static void restart_parts(firtree_prepared *prepared)
{
    const int64_t origin = atomic_load_explicit(&prepared->history.origin, memory_order_relaxed);
    prepared->debt = 0;
    ft_head_restart(&prepared->head);
    for (size_t i = 0; i < prepared->stage_count; i++) {
        ft_stage_restart(&prepared->stages[i], origin);
    }
}

void ft_prepared_restart(firtree_prepared *prepared, uint16_t epoch, int64_t time)
{
    ft_history_restart(&prepared->history, epoch, time);
    restart_parts(prepared);
}

void ft_prepared_catch_up(firtree_prepared *prepared, const History *source, size_t frames,
                          bool live)
{
    History *history = &prepared->history;
    const float frame_cost = COPY_COST * (float)history->inputs;
    float credit =
        prepared->credit + CATCH_UP_SHARE * (prepared->cost + 2 * frame_cost) * (float)frames;
    const size_t most = (size_t)fminf(fmaxf(credit, 0) / frame_cost, (float)(1 << 30));
    const int64_t before = history->now;
    if (ft_history_follow(history, source, most, live)) {
        restart_parts(prepared);
    }
    credit -= frame_cost * (float)later(earlier(history->now - before, (int64_t)most), 0);

    /* Work on small blocks soon goes out of date, so it waits for the large ones. */
    bool ready = live || ft_history_level(history, source);
    for (size_t i = prepared->stage_count; ready && i-- > 0;) {
        ready = ft_stage_catch_up(&prepared->stages[i], history, &credit);
    }
    prepared->caught_up =
        ready && ft_head_catch_up(&prepared->head, history, history->now - (int64_t)prepared->delay,
                                  &credit);
    prepared->credit = fminf(credit, 0);
}

/* Adds up the head and the stages, as far as each stage stays within one block. */
static inline size_t sum_parts(firtree_prepared *prepared, const float *head, int64_t time,
                               float *const *outputs, size_t offset)
{
    int64_t end = prepared->history.now;
    Stage *const last = prepared->stages + prepared->stage_count;
    for (Stage *stage = prepared->stages; stage < last; stage++) {
        if (time >= stage->read_end || stage->products.job <= stage->read_block) {
            prepared->debt += ft_stage_reach_block(stage, &prepared->history, time);
        }
        end = earlier(end, stage->read_end);
    }
    for (uint32_t output = 0; output < prepared->matrix.outputs; output++) {
        const float *sources[FIRTREE_MAX_STAGES + 1];
        size_t count = 0;
        if (head && has_channel(prepared->head.channels.outputs, output)) {
            sources[count++] = head + output * prepared->head.out_stride;
        }
        for (const Stage *stage = prepared->stages; stage < last; stage++) {
            sources[count] = stage_output(stage, output, time);
            count += sources[count] != NULL;
        }
        if (outputs[output]) {
            prepared->kernels->sum(outputs[output] + offset, sources, count, (size_t)(end - time));
        }
    }
    return (size_t)(end - time);
}

/* Every call does the same amount of the stages' work, smallest block first. So it stays with one
 * or two stages, and reads long stretches of their memory. */
static inline void work_ahead(firtree_prepared *prepared, size_t frames)
{
    const float allowance = prepared->pace * (float)(int32_t)frames;
    float credit = allowance - prepared->debt;
    Stage *const last = prepared->stages + prepared->stage_count;
    for (Stage *stage = prepared->stages; stage < last && credit > 0; stage++) {
        if (stage->due <= prepared->history.now) {
            credit = ft_stage_work(stage, &prepared->history, credit);
        }
    }
    prepared->debt = credit < 0 ? -credit : 0;
}

static inline void filter_chunk(firtree_prepared *prepared, int64_t time, float *const *outputs,
                                size_t offset, size_t frames)
{
    const History *history = &prepared->history;
    const float *head =
        ft_head_run(&prepared->head, history, time - (int64_t)prepared->delay, frames);
    for (size_t done = 0; done < frames;) {
        done += sum_parts(prepared, head ? head + done : NULL, time + (int64_t)done, outputs,
                          offset + done);
    }
    work_ahead(prepared, frames);
}

static void pass_chunk(const firtree_prepared *prepared, int64_t time, float *const *outputs,
                       size_t offset, size_t frames)
{
    for (uint32_t output = 0; output < prepared->matrix.outputs; output++) {
        if (outputs[output]) {
            ft_history_read(&prepared->history, output % prepared->matrix.inputs, time, frames,
                            outputs[output] + offset);
        }
    }
}

void ft_prepared_run(firtree_prepared *prepared, Mix *mix, const Buffers *buffers, bool watched)
{
    for (size_t done = 0; done < buffers->frames;) {
        const size_t frames = next_chunk(prepared, buffers->frames - done);
        const size_t offset = buffers->output_offset + done;
        const int64_t time = prepared->history.now;
        /* Every input is taken in before any output is written, so they may share buffers. */
        ft_history_append(&prepared->history, buffers->inputs, buffers->input_offset + done, frames,
                          watched);
        if (prepared->passes) {
            pass_chunk(prepared, time, buffers->outputs, offset, frames);
        } else {
            filter_chunk(prepared, time, buffers->outputs, offset, frames);
        }
        if (!mix->plain) {
            ft_mix_apply(mix, &prepared->history, time - (int64_t)prepared->latency,
                         buffers->outputs, prepared->matrix.outputs, offset, frames);
        }
        done += frames;
    }
}
