/* Depth first, so that memory does not grow with the number of leaves. */
#include "algorithms/sections.h"

#include "modules/integers.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

enum { RUN = 64 };

/* One section, and those that a level makes of it, end to end. */
typedef struct {
    const Sections *sections;
    const Level *level;
    const Section *outer;
    double *samples;
    size_t frames;
    double *taps;
    size_t length;
    unsigned threads; /* for each of them */
    atomic_size_t next;
    atomic_int status;
} Split;

/* Each node's values at a run of places, after that at the place before. */
typedef double Values[FLOW_MAX_NODES][1 + RUN];

/* Where a phase's place is in the outer section. */
static size_t outer_index(const Split *split, size_t phase, size_t place)
{
    const size_t size = split->level->size;
    if (!split->level->coprime) {
        return place * size + phase;
    }
    size_t index = place;
    const size_t step = split->frames % size;
    for (size_t at = place % size; at != phase; at += at + step < size ? step : step - size) {
        index += split->frames;
    }
    return index;
}

static void split_taps(const Split *split)
{
    const Level *level = split->level;
    for (size_t place = 0; place < split->length; place++) {
        for (size_t phase = 0; phase < level->size; phase++) {
            const size_t index = outer_index(split, phase, place);
            const double tap = index < split->outer->length ? split->outer->taps[index] : 0;
            for (size_t leaf = 0; leaf < level->leaves; leaf++) {
                split->taps[leaf * split->length + place] += level->split[leaf][phase] * tap;
            }
        }
    }
}

static double *terminal(const Split *split, bool outer, size_t row, size_t place)
{
    return outer ? &split->outer->samples[outer_index(split, row, place)]
                 : &split->samples[row * split->frames + place];
}

static void evaluate(const Split *split, const Flow *flow, size_t first, size_t count,
                     Values values)
{
    for (int row = 0; row < flow->input_count; row++) {
        for (size_t i = 0; i < count; i++) {
            values[flow->inputs[row]][1 + i] =
                *terminal(split, flow == &split->level->pre, (size_t)row, first + i);
        }
    }
    bool begun[FLOW_MAX_NODES] = {false};
    for (const Branch *branch = flow->branches; branch < flow->branches + flow->branch_count;
         branch++) {
        if (branch->delayed && count == split->frames) {
            values[branch->from][0] = values[branch->from][count];
        }
        const double *from = values[branch->from] + !branch->delayed;
        double *to = values[branch->to] + 1;
        const double gain = branch->gain;
        const bool adds = begun[branch->to];
        for (size_t i = 0; i < count; i++) {
            to[i] = adds ? to[i] + gain * from[i] : gain * from[i];
        }
        begun[branch->to] = true;
    }
}

/* From the outer section to the inner ones by the level's `pre`, or back by its `post`. */
static void add(const Split *split, const Flow *flow)
{
    Values values;
    size_t count = 0; /* of the places last evaluated */
    for (int node = 0; node < flow->nodes; node++) {
        values[node][0] = 0;
    }
    /* The last place comes before the first. No way through a module has more than one delay. */
    if (split->frames > RUN && !split->level->coprime) {
        count = 1;
        evaluate(split, flow, split->frames - 1, count, values);
    }
    for (size_t first = 0; first < split->frames; first += count) {
        for (int node = 0; count && node < flow->nodes; node++) {
            /* NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Assign): a flow sets every node. */
            values[node][0] = values[node][count];
        }
        count = smaller(RUN, split->frames - first);
        evaluate(split, flow, first, count, values);
        for (int row = 0; row < flow->output_count; row++) {
            for (size_t i = 0; i < count; i++) {
                *terminal(split, flow == &split->level->post, (size_t)row, first + i) =
                    values[flow->outputs[row]][1 + i];
            }
        }
    }
}

static firtree_status run_from(const Sections *sections, const Level *level, const Section *section,
                               unsigned threads);

static void *run_queued(void *argument)
{
    Split *split = argument;
    const size_t leaves = split->level->leaves;
    for (size_t i = split->next++; i < leaves && split->status == FIRTREE_OK; i = split->next++) {
        const Section inner = {split->samples + i * split->frames, split->frames,
                               split->taps + i * split->length, split->length,
                               split->outer->index * leaves + i};
        const firtree_status status =
            run_from(split->sections, split->level + 1, &inner, split->threads);
        if (status != FIRTREE_OK) {
            split->status = status;
        }
    }
    return NULL;
}

static void run_inner(Split *split, unsigned threads)
{
    const size_t wanted = larger(smaller(threads, split->level->leaves), 1);
    split->threads = threads / (unsigned)wanted;
    pthread_t others[MODULE_MAX_LEAVES];
    size_t started = 0;
    /* The work of a thread that cannot start is left to the others. */
    while (started + 1 < wanted && pthread_create(&others[started], NULL, run_queued, split) == 0) {
        started++;
    }
    run_queued(split);
    for (size_t i = 0; i < started; i++) {
        pthread_join(others[i], NULL);
    }
}

static firtree_status run_from(const Sections *sections, const Level *level, const Section *section,
                               unsigned threads)
{
    if (level == sections->levels->at + sections->levels->depth) {
        return sections->filter(sections->context, section);
    }
    Split split = {.sections = sections, .level = level, .outer = section, .status = FIRTREE_OK};
    split.frames = section->frames / level->size;
    split.length = level->coprime ? smaller(section->length, split.frames)
                                  : divide_up(section->length, level->size);
    /* NOLINTNEXTLINE(clang-analyzer-optin.portability.UnixAPI): a level that fits leaves frames. */
    split.samples = calloc(level->leaves, (split.frames + split.length) * sizeof *split.samples);
    if (!split.samples) {
        return FIRTREE_NO_MEMORY;
    }
    split.taps = split.samples + level->leaves * split.frames;
    split_taps(&split);
    add(&split, &level->pre);
    run_inner(&split, threads);
    if (split.status == FIRTREE_OK) {
        add(&split, &level->post);
    }
    free(split.samples);
    return (firtree_status)split.status;
}

firtree_status sections_run(const Sections *sections, const Section *whole, unsigned threads)
{
    return run_from(sections, sections->levels->at, whole, threads);
}
