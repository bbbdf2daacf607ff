/* A spectral stage: uniformly partitioned overlap-save (Lin and Mitra, section IV) over a stretch
 * of every path's taps.
 *
 * Job j starts once input block j is whole. It transforms each input once, then multiplies and
 * transforms back each output once. Its result is heard `lag` frames after the block began, and
 * until then the job is done in steps. A stage with no lag runs unfinished blocks too. */
#ifndef FIRTREE_STAGE_H
#define FIRTREE_STAGE_H

#include "engine/history.h"
#include "engine/matrix.h"
#include "engine/transform.h"

typedef struct {
    size_t block;
    size_t lag; /* 0, or from one to two blocks */
    size_t partitions;
    size_t first_tap;
    size_t period;
    float grain; /* what a step should cost */
} StageShape;

typedef enum { FORWARD_PASS, FORWARD_TILE, MULTIPLY, INVERSE_TILE, INVERSE_PASS } StepKind;

/* One call of a kernel. */
typedef struct {
    uint8_t kind;
    uint8_t channel;
    uint8_t rank;   /* among the stage's inputs or outputs */
    uint8_t part;   /* which pass; or which of the parts that take turns to be swept */
    uint32_t at;    /* the first bin */
    uint32_t count; /* columns of a pass, or bins of products */
    float cost;     /* or else the output's partitions */
} Step;

typedef struct {
    /* What every call looks at comes first. */
    int64_t due;      /* when the job's input is whole */
    int64_t read_end; /* when the block that is being heard ends */
    int64_t read_block;
    uint64_t sounding[2]; /* the outputs that even and odd jobs have written */
    float *slots;         /* for each output, the results of an even and an odd job */
    Channels channels;
    Products products;
    Transform transform;

    const Step *step;
    Step *steps;
    const Step *last_step;          /* past the end */
    size_t multiplied;              /* bins of this step that are done */
    float spent;                    /* on this job */
    float product_costs[MAX_SWEEP]; /* of a bin and a partition, by jobs since their sweep */
    uint64_t hearing;               /* the inputs that are not silent in this job */
    SplitView source;
    Sum *sums;
    /* Two planes for an input's transform. Then each output has one for its real parts. */
    float *work;
    size_t plane;
    const Kernels *kernels;
    StageShape shape;
    const Step *first_product;
    float job_cost;
} Stage;

/* Takes its memory. Once the arena is open, it also transforms the taps and lists the steps. */
void ft_stage_place(Stage *stage, Arena *arena, const Kernels *kernels, const Matrix *matrix,
                    StageShape shape);

/* Frames of history that it may read. */
static inline size_t stage_reach(const Stage *stage)
{
    return stage->shape.lag + (stage->shape.partitions - 1) * stage->shape.block +
           2 * (size_t)stage->transform.bins;
}

/* Frames that a job may take. The calls that complete its block and first play it both count. */
static inline size_t stage_window(const Stage *stage)
{
    const StageShape *shape = &stage->shape;
    const size_t window = shape->lag + 2 * shape->period - shape->block;
    return shape->lag > 0 && window < shape->block ? window : shape->block;
}

/* Takes all input before `time` as silence. */
void ft_stage_restart(Stage *stage, int64_t time);

/* Gets ready to be heard from the history's end on, as far as `*credit` pays for. True once it is.
 */
bool ft_stage_catch_up(Stage *stage, const History *history, float *credit);

/* Moves to the block that is heard at `time`, and finishes its job. Returns what that cost. */
float ft_stage_reach_block(Stage *stage, const History *history, int64_t time);

/* Works on jobs that are due until `credit` is spent, and returns the rest, or the debt. It may
 * write over the block that was heard last. */
float ft_stage_work(Stage *stage, const History *history, float credit);

static inline bool has_one_response(const Products *products)
{
    return products->places == products->depth;
}

static inline Split stage_work_area(const Stage *stage)
{
    return (Split){stage->work, stage->work + stage->plane};
}

static inline float *stage_slot(const Stage *stage, size_t rank, int64_t job)
{
    return stage->slots + (2 * rank + (size_t)(job & 1)) * stage->transform.bins;
}

/* An output from `time` up to `read_end`, or NULL for silence. */
static inline const float *stage_output(const Stage *stage, uint32_t output, int64_t time)
{
    if (!has_channel(stage->sounding[stage->read_block & 1], output)) {
        return NULL;
    }
    return stage_slot(stage, channel_rank(stage->channels.outputs, output), stage->read_block) +
           stage->transform.bins - (stage->read_end - time);
}

#endif
