#include "engine/head.h"

#include "engine/numbers.h"

#include <string.h>

void ft_head_place(Head *head, Arena *arena, const Kernels *kernels, const Matrix *matrix,
                   const HeadShape *shape)
{
    const Nesting *nesting = shape->nesting;
    const size_t lanes = kernels->lanes;
    const size_t unit = nesting->block * (shape->strided ? lanes : 1);
    const size_t width =
        shape->strided ? nesting->leaves * lanes : round_up(nesting->leaves, lanes);
    *head = (Head){
        .channels = ft_matrix_channels(matrix, 0, shape->taps),
        .taps = shape->taps,
        .block = shape->strided ? 1 : nesting->block,
        .batch = BATCH_ROWS * (shape->strided ? unit : 1),
        .out_stride = round_up(shape->chunk + (BATCH_ROWS + 2) * unit + lanes, MAX_LANES),
        .responses = ft_arena_take(arena, matrix->response_count, sizeof *head->responses),
        .reach = (divide_up(shape->taps, unit) + nesting->late_levels + 2) * unit,
    };
    if (!head->channels.outputs) {
        head->block = 1;
        return;
    }

    size_t longest = 0;
    for (size_t i = 0; i < matrix->response_count; i++) {
        const size_t length =
            divide_up(ft_response_extent(&matrix->responses[i], 0, shape->taps), unit);
        float *memory = ft_arena_take(arena, (uint64_t)length * width, sizeof(float));
        if (head->responses) {
            head->responses[i] = (HeadTaps){memory, length};
        }
        longest = larger(longest, length);
    }
    head->out = ft_arena_take(arena, matrix->outputs * head->out_stride, sizeof(float));
    if (shape->strided) {
        ft_strided_tree_place(&head->strided, arena, kernels, matrix, nesting, longest,
                              head->out_stride);
    } else {
        head->lanes = (LaneTree){.kernels = kernels,
                                 .matrix = matrix,
                                 .responses = head->responses,
                                 .channels = head->channels};
        ft_lane_tree_place(&head->lanes, arena, nesting, longest, shape->chunk);
    }
}

bool ft_head_load(Head *head, const Kernels *kernels, const Matrix *matrix, const HeadShape *shape)
{
    for (size_t i = 0; i < matrix->response_count; i++) {
        const Response *response = &matrix->responses[i];
        const size_t count = ft_response_extent(response, 0, head->taps);
        if (count > 0 && !ft_head_taps_split(&head->responses[i], shape->nesting, shape->strided,
                                             kernels->lanes, response->taps, count)) {
            return false;
        }
    }
    if (shape->strided && head->channels.outputs) {
        ft_strided_tree_load(&head->strided, matrix, head->responses);
    }
    return true;
}

void ft_head_restart(Head *head)
{
    head->start = head->valid = LONG_AGO;
    if (head->block > 1) {
        head->lanes.next = LONG_AGO;
    }
}

bool ft_head_catch_up(Head *head, const History *history, int64_t time, float *credit)
{
    if (head->block == 1) {
        return true;
    }
    LaneTree *tree = &head->lanes;
    const float row_cost = tree->kernels->costs.term * (float)tree->additions.terms_before *
                           (float)channel_count(head->channels.inputs);
    const float affordable = *credit > 0 ? *credit / row_cost + 1 : 0;
    const size_t most = affordable < (float)tree->past_rows ? (size_t)affordable : tree->past_rows;
    *credit -= row_cost * (float)ft_lane_tree_seek(tree, history, time, most);
    head->start = head->valid = tree->next;
    return time < tree->next + (int64_t)head->block;
}

/* Moves `valid` to the block of `time`, or else keeps the outputs between the two. */
static inline void start_at(Head *head, const History *history, int64_t time)
{
    if (time >= head->valid + (int64_t)head->block) {
        head->valid = time;
        if (head->block > 1) {
            ft_lane_tree_seek(&head->lanes, history, time, SIZE_MAX);
            head->valid = head->lanes.next;
        }
    }
    for (uint64_t left = time < head->valid ? head->channels.outputs : 0; left; left &= left - 1) {
        float *out = head->out + first_channel(left) * head->out_stride;
        memmove(out, out + (time - head->start), (size_t)(head->valid - time) * sizeof *out);
    }
    head->start = earlier(time, head->valid);
}

/* Works from `valid` up to `end` at least. A delay lets it work ahead, in full batches. */
static inline void run_strided(Head *head, const History *history, int64_t end, float *out)
{
    size_t frames = (size_t)(end - head->valid);
    if (end < history->now) {
        const size_t unit = head->strided.strides.block;
        const size_t whole = (size_t)(history->now - head->valid) / unit * unit;
        frames = larger(frames, smaller(whole, round_up(frames, head->batch)));
    }
    ft_strided_tree_run(&head->strided, history, head->valid, frames, out, head->out_stride);
    head->valid += (int64_t)frames;
}

static inline void run_lanes(Head *head, const History *history, int64_t end, float *out)
{
    const size_t heard = (size_t)(history->now - head->valid);
    size_t whole = heard / head->block;
    size_t blocks = whole + (heard % head->block != 0);
    if (end < history->now) {
        const size_t needed = divide_up((size_t)(end - head->valid), head->block);
        whole = smaller(whole, round_up(needed, head->batch));
        blocks = larger(needed, whole);
    }
    ft_lane_tree_run(&head->lanes, history, blocks, whole, out, head->out_stride);
    head->valid += (int64_t)(whole * head->block);
}

const float *ft_head_run(Head *head, const History *history, int64_t time, size_t frames)
{
    const int64_t end = time + (int64_t)frames;
    if (!head->channels.outputs || history->any_loud_until + (int64_t)head->taps <= time) {
        return NULL;
    }
    if (end > head->valid) {
        start_at(head, history, time);
        float *out = head->out + (head->valid - head->start);
        if (head->block > 1) {
            run_lanes(head, history, end, out);
        } else {
            run_strided(head, history, end, out);
        }
    }
    return head->out + (time - head->start);
}
