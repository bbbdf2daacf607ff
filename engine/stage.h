/* A spectral stage: uniformly partitioned overlap-save (Lin and Mitra, section IV) over a stretch
 * of every path's taps.
 *
 * Job j starts once input block j is whole. It transforms each input once, then multiplies and
 * transforms back each output once. Its result is heard `lag` frames after the block began, and
 * until then the job is done in slices. A stage with no lag runs unfinished blocks too. */
#ifndef FIRTREE_STAGE_H
#define FIRTREE_STAGE_H

#include "engine/history.h"
#include "engine/matrix.h"
#include "engine/transform.h"

typedef struct {
    size_t block;
    size_t partitions;
    size_t first_tap;
    size_t lag; /* 0, or from one to two blocks */
    size_t period;
} StageShape;

/* Neighbouring partitions, none of them all zeros. */
typedef struct {
    uint32_t first;
    uint32_t count;
} Span;

typedef struct {
    float *spectra; /* by group of bins, then partition */
    size_t stored;  /* partitions */
    Span *spans;
    size_t span_count;
} StageTaps;

typedef enum { FORWARD_PASS, FORWARD_GROUPS, INVERSE_GROUPS, INVERSE_PASS } StepKind;

/* One sweep over the groups of one channel. Two outputs that share an input take their products in
 * one sweep, so that its spectra are fetched once. */
typedef struct {
    StepKind kind;
    uint32_t channel;
    uint32_t partner; /* the second of two outputs; or else the channel itself */
    bool opens;       /* the channel's first */
    bool second;      /* a later step of that second output */
    Pass pass;
    float start; /* the cost of the job before it */
    float group_cost;
} Step;

typedef struct {
    /* What most calls look at comes first. */
    int64_t wake;     /* no slice is due before the input reaches this time */
    int64_t read_end; /* when the block that is being heard ends */
    int64_t read_block;
    int64_t job;
    uint64_t sounding[2]; /* the outputs that even and odd jobs have written */
    float *slots;         /* for each output, the results of an even and an odd job */
    Channels channels;
    Transform transform;

    const Step *step;
    size_t group;
    size_t newest; /* where the job's spectra go; older ones follow */
    SplitView source;
    Run *runs;
    size_t run_counts[2]; /* of an output and its partner */
    int64_t *first_jobs;  /* for each input: earlier spectra count as zeros */

    const Kernels *kernels;
    const Matrix *matrix;
    StageShape shape;
    size_t groups;
    size_t depth; /* spectra kept of each input */
    Step *steps;
    const Step *first_inverse;
    const Step *last_step; /* past the end; its start is the cost of a job */
    float pace;            /* cost a frame while a job is under way */
    StageTaps *responses;
    float *spectra;
    Split work;
} Stage;

/* The transform for a block, which may be no power of two if the stage has no lag. */
size_t ft_stage_bins(const Kernels *kernels, size_t block);

void ft_stage_place(Stage *stage, Arena *arena, const Kernels *kernels, const Matrix *matrix,
                    StageShape shape, SplitView twiddles);

/* Transforms the taps, once the arena is open and the twiddles are there. */
void ft_stage_load(Stage *stage);

/* Frames of history that it may read. */
size_t ft_stage_reach(const Stage *stage);

/* Takes all input before `time` as silence. */
void ft_stage_restart(Stage *stage, int64_t time);

/* Gets ready to be heard from the history's end on, as far as `*credit` pays for. True once it is.
 */
bool ft_stage_catch_up(Stage *stage, const History *history, float *credit);

/* Moves to the block that is heard at `time`, and finishes its job. */
void ft_stage_reach_block(Stage *stage, const History *history, int64_t time);

/* Does the slices that are due. It may write over the block that was heard last. */
void ft_stage_work(Stage *stage, const History *history);

static inline float *stage_slot(const Stage *stage, uint32_t output, int64_t job)
{
    const size_t slot = 2 * channel_rank(stage->channels.outputs, output) + (size_t)(job & 1);
    return stage->slots + slot * stage->transform.bins;
}

/* An output from `time` up to `read_end`, or NULL for silence. */
static inline const float *stage_output(const Stage *stage, uint32_t output, int64_t time)
{
    if (!has_channel(stage->sounding[stage->read_block & 1], output)) {
        return NULL;
    }
    return stage_slot(stage, output, stage->read_block) + stage->transform.bins -
           (stage->read_end - time);
}

#endif
