#include "engine/head.h"

#include "engine/numbers.h"

#include <string.h>

void ft_head_place(Head *head, Arena *arena, const Kernels *kernels, const Matrix *matrix,
                   const Nesting *nesting, size_t taps, size_t chunk)
{
    const size_t lanes = kernels->lanes;
    const bool direct = nesting->depth == 0;
    const size_t unit = direct ? lanes : nesting->block;
    const size_t width = direct ? lanes : round_up(nesting->leaves, lanes);
    *head = (Head){
        .kernels = kernels,
        .matrix = matrix,
        .responses = ft_arena_take(arena, matrix->response_count, sizeof *head->responses),
        .channels = ft_matrix_channels(matrix, 0, taps),
        .taps = taps,
        .reach = (divide_up(taps, unit) + nesting->late_levels + 2) * unit,
        .block = nesting->block,
        .batch = direct ? BATCH_ROWS * lanes : BATCH_ROWS,
        .out_stride = round_up(chunk + (BATCH_ROWS + 2) * unit + lanes, MAX_LANES),
    };
    if (!head->channels.outputs) {
        return;
    }

    size_t longest = 0;
    for (size_t i = 0; i < matrix->response_count; i++) {
        const size_t length = divide_up(ft_response_extent(&matrix->responses[i], 0, taps), unit);
        float *memory = ft_arena_take(arena, (uint64_t)length * width, sizeof(float));
        if (head->responses) {
            head->responses[i] = (HeadTaps){memory, length};
        }
        longest = larger(longest, length);
    }
    head->out = ft_arena_take(arena, matrix->outputs * head->out_stride, sizeof(float));
    if (direct) {
        head->window = ft_arena_take(arena, head->reach + head->out_stride, sizeof(float));
    } else {
        head->tree = (Tree){.kernels = kernels,
                            .matrix = matrix,
                            .responses = head->responses,
                            .channels = head->channels};
        ft_tree_place(&head->tree, arena, nesting, longest);
    }
}

bool ft_head_load(Head *head, const Nesting *nesting)
{
    for (size_t i = 0; i < head->matrix->response_count; i++) {
        const Response *response = &head->matrix->responses[i];
        const size_t count = ft_response_extent(response, 0, head->taps);
        if (count == 0) {
            continue;
        }
        if (head->block == 1) {
            memcpy(head->responses[i].taps, response->taps, count * sizeof(float));
        } else if (!ft_tree_split(&head->tree, nesting, response->taps, count,
                                  &head->responses[i])) {
            return false;
        }
    }
    return true;
}

void ft_head_restart(Head *head)
{
    head->start = head->valid = head->tree.next = LONG_AGO;
}

bool ft_head_catch_up(Head *head, const History *history, int64_t time, float *credit)
{
    if (head->block == 1 || !head->channels.outputs) {
        return true;
    }
    const Tree *tree = &head->tree;
    const float row_cost = head->kernels->costs.term * (float)tree->additions.terms_before *
                           (float)channel_count(head->channels.inputs);
    const float affordable = *credit > 0 ? *credit / row_cost + 1 : 0;
    const size_t most = affordable < (float)tree->past_rows ? (size_t)affordable : tree->past_rows;
    *credit -= row_cost * (float)ft_tree_seek(&head->tree, history, time, most);
    head->start = head->valid = tree->next;
    return time < tree->next + (int64_t)head->block;
}

static void run_direct(const Head *head, const History *history, size_t frames, float *out)
{
    const size_t lanes = head->kernels->lanes;
    for (uint64_t left = head->channels.outputs; left; left &= left - 1) {
        const uint32_t output = first_channel(left);
        bool add = false;
        for (const Route *route = routes_to(head->matrix, output);
             route < routes_to(head->matrix, output + 1); route++) {
            const HeadTaps *response = &head->responses[route->response];
            const size_t past = response->length * lanes;
            if (past > 0) {
                const float *x = history_view(history, route->input, head->valid - (int64_t)past,
                                              past + frames, head->window);
                head->kernels->direct(out + output * head->out_stride, x + past,
                                      divide_up(frames, lanes), response->taps, response->length,
                                      add);
                add = true;
            }
        }
    }
}

/* Moves `valid` to the block of `time`, or else keeps the outputs between the two. */
static inline void start_at(Head *head, const History *history, int64_t time)
{
    if (time >= head->valid + (int64_t)head->block) {
        head->valid = time;
        if (head->block > 1) {
            ft_tree_seek(&head->tree, history, time, SIZE_MAX);
            head->valid = head->tree.next;
        }
    }
    for (uint64_t left = time < head->valid ? head->channels.outputs : 0; left; left &= left - 1) {
        float *out = head->out + first_channel(left) * head->out_stride;
        memmove(out, out + (time - head->start), (size_t)(head->valid - time) * sizeof *out);
    }
    head->start = earlier(time, head->valid);
}

const float *ft_head_run(Head *head, const History *history, int64_t time, size_t frames)
{
    const int64_t end = time + (int64_t)frames;
    if (!head->channels.outputs || history->any_loud_until + (int64_t)head->taps <= time) {
        return NULL;
    }
    if (end > head->valid) {
        start_at(head, history, time);
        const size_t heard = (size_t)(history->now - head->valid);
        size_t whole = heard / head->block;
        size_t blocks = whole + (heard % head->block != 0);
        if (end < history->now) { /* A delay lets it work ahead, in full batches. */
            const size_t needed = divide_up((size_t)(end - head->valid), head->block);
            whole = smaller(whole, round_up(needed, head->batch));
            blocks = larger(needed, whole);
        }
        float *out = head->out + (head->valid - head->start);
        if (head->block == 1) {
            run_direct(head, history, blocks, out);
        } else {
            ft_tree_run(&head->tree, history, blocks, whole, out, head->out_stride);
        }
        head->valid += (int64_t)(whole * head->block);
    }
    return head->out + (time - head->start);
}
