/* A prepared filter: a plan with its taps laid out, and all the state that it runs on. */
#ifndef FIRTREE_PREPARED_H
#define FIRTREE_PREPARED_H

#include "engine/head.h"
#include "engine/mix.h"
#include "engine/stage.h"

struct firtree_prepared {
    const Kernels *kernels;
    size_t chunk; /* the most frames that it runs at once */
    size_t delay;
    size_t latency;
    size_t stage_count;
    bool passes; /* its input through, having no taps */
    float pace;  /* the stages' work a frame */
    float debt;  /* what they have done beyond that */
    History history;
    Matrix matrix;
    Head head;
    Stage stages[FIRTREE_MAX_STAGES];

    /* For a swap. */
    bool caught_up; /* with its own history */
    float cost;     /* a frame */
    float credit;   /* for catching up: a debt stays from call to call */
    float *spare;   /* a chunk of each output */
    size_t fade_frames;
    uint64_t serial;
    firtree_prepared *next_retired;

    void *memory;
};

/* A stretch of a call's buffers. */
typedef struct {
    const float *const *inputs;
    float *const *outputs;
    size_t input_offset;
    size_t output_offset;
    size_t frames;
} Buffers;

firtree_status ft_prepare_passthrough(uint32_t inputs, uint32_t outputs, firtree_prepared **made);

/* Forgets all input, and goes on from `time`. */
void ft_prepared_restart(firtree_prepared *prepared, uint16_t epoch, int64_t time);

/* Copies what it has missed of `source` and works through it, as far as it may in a call of
 * `frames`. `live` says that another thread may be adding to `source`. */
void ft_prepared_catch_up(firtree_prepared *prepared, const History *source, size_t frames,
                          bool live);

/* Filters any number of frames. `watched` says that another thread may be copying its history. */
void ft_prepared_run(firtree_prepared *prepared, Mix *mix, const Buffers *buffers, bool watched);

/* The frames to run next, of those left. Long calls are cut where the period's would end. */
static inline size_t next_chunk(const firtree_prepared *prepared, size_t frames)
{
    const size_t chunk = prepared->chunk;
    return frames <= chunk ? frames : chunk - (size_t)(prepared->history.now % (int64_t)chunk);
}

#endif
