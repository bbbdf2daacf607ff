#include "algorithms/multirate.h"

#include <stdlib.h>
#include <string.h>

#include "modules/integers.h"

enum { SIDE = FIRTREE_MAX_CHANNELS, LEAST_BLOCKS = 128 };

/* Some of one output channel's frames in a block. */
typedef struct {
    uint32_t channel;
    uint32_t first;
    uint32_t count;
} Band;

/* The subfilters into a band from some input streams. */
typedef struct {
    firtree_filter filter;
    uint32_t streams[SIDE];
    firtree_path paths[SIDE * SIDE];
    const firtree_path *sources[SIDE * SIDE];
    Subfilter subfilters[SIDE * SIDE];
} Tile;

typedef firtree_status TileUse(void *context, size_t band, Tile *tile);

typedef struct Runner {
    firtree_engine *engine;
    uint32_t inputs;
    uint32_t streams[SIDE];
    struct Runner *next; /* of the same band */
} Runner;

typedef struct {
    Runner *first;
    float *addend; /* for the output of each runner after the first */
} BandRunners;

struct Multirate {
    MultiratePlan plan; /* its filter is gone once this is made */
    uint32_t channels;  /* of the output */
    float gain;
    size_t stride;
    size_t band_count;
    BandRunners bands[];
};

size_t multirate_blocks(const Polyphase *polyphase)
{
    const size_t widest = larger(polyphase->inputs, polyphase->outputs);
    return larger(FIRTREE_OFFLINE_PERIOD >> log2_up(widest), LEAST_BLOCKS);
}

static firtree_options tile_options(const MultiratePlan *plan)
{
    firtree_options options = plan->options;
    options.period = (uint32_t)smaller(options.period, multirate_blocks(&plan->polyphase));
    options.max_delay = 0;
    return options;
}

static size_t bands_in(const MultiratePlan *plan)
{
    return plan->filter->outputs * divide_up(plan->polyphase.outputs, SIDE);
}

static Band band_at(const Polyphase *polyphase, size_t index)
{
    const size_t in_channel = divide_up(polyphase->outputs, SIDE);
    const uint32_t first = (uint32_t)(index % in_channel * SIDE);
    return (Band){(uint32_t)(index / in_channel), first,
                  (uint32_t)smaller(polyphase->outputs - first, SIDE)};
}

/* Adds an input stream, unless nothing comes of it. */
static void tile_add(Tile *tile, const MultiratePlan *plan, Band band, const firtree_path *path,
                     uint32_t input)
{
    firtree_filter *filter = &tile->filter;
    const size_t before = filter->path_count;
    for (uint32_t output = 0; output < band.count; output++) {
        const Subfilter subfilter =
            polyphase_subfilter(&plan->polyphase, path, input, band.first + output);
        if (subfilter.length > 0) {
            tile->sources[filter->path_count] = path;
            tile->subfilters[filter->path_count] = subfilter;
            tile->paths[filter->path_count++] =
                (firtree_path){filter->inputs, output, NULL, subfilter.length};
        }
    }
    if (filter->path_count > before) {
        tile->streams[filter->inputs++] = input * plan->filter->inputs + path->input;
    }
}

static firtree_status band_visit(const MultiratePlan *plan, size_t index, Tile *tile, TileUse *use,
                                 void *context)
{
    const Band band = band_at(&plan->polyphase, index);
    const firtree_filter empty = {sizeof empty, 0, band.count, tile->paths, 0, 0};
    const firtree_path *paths = plan->filter->paths;
    firtree_status status = FIRTREE_OK;
    tile->filter = empty;
    for (const firtree_path *path = paths; path < paths + plan->filter->path_count; path++) {
        for (uint32_t input = 0;
             path->output == band.channel && input < plan->polyphase.inputs && status == FIRTREE_OK;
             input++) {
            tile_add(tile, plan, band, path, input);
            if (tile->filter.inputs == SIDE) {
                status = use(context, index, tile);
                tile->filter = empty;
            }
        }
    }
    return tile->filter.inputs > 0 ? use(context, index, tile) : status;
}

static firtree_status tiles_visit(const MultiratePlan *plan, TileUse *use, void *context)
{
    Tile *tile = malloc(sizeof *tile);
    firtree_status status = tile ? FIRTREE_OK : FIRTREE_NO_MEMORY;
    for (size_t band = 0; band < bands_in(plan) && status == FIRTREE_OK; band++) {
        status = band_visit(plan, band, tile, use, context);
    }
    free(tile);
    return status;
}

typedef struct {
    firtree_options options;
    MultirateCost *cost;
} Costing;

static firtree_status tile_cost(void *context, size_t band, Tile *tile)
{
    (void)band;
    const Costing *costing = context;
    MultirateCost *cost = costing->cost;
    for (size_t index = 0; index < tile->filter.path_count; index++) {
        cost->subfilters++;
        cost->longest = larger(cost->longest, tile->paths[index].length);
        cost->taps += tile->paths[index].length;
    }
    firtree_plan plan = FIRTREE_PLAN_INIT;
    const firtree_status status = firtree_make_plan(&tile->filter, &costing->options, &plan);
    cost->nanoseconds += plan.cost;
    return status;
}

firtree_status multirate_cost(const MultiratePlan *plan, MultirateCost *cost)
{
    *cost = (MultirateCost){0};
    return tiles_visit(plan, tile_cost, &(Costing){tile_options(plan), cost});
}

static firtree_status tile_prepare(const MultiratePlan *plan, Tile *tile,
                                   firtree_prepared **prepared)
{
    size_t count = 1;
    for (size_t index = 0; index < tile->filter.path_count; index++) {
        count += tile->paths[index].length;
    }
    float *taps = malloc(count * sizeof *taps);
    if (!taps) {
        return FIRTREE_NO_MEMORY;
    }
    float *next = taps;
    for (size_t index = 0; index < tile->filter.path_count; index++) {
        polyphase_gather(&plan->polyphase, tile->sources[index], tile->subfilters[index], next);
        tile->paths[index].taps = next;
        next += tile->paths[index].length;
    }
    const firtree_status status = firtree_prepare(&tile->filter, &plan->options, prepared);
    free(taps);
    return status;
}

static firtree_status tile_start(void *context, size_t index, Tile *tile)
{
    Multirate *multirate = context;
    BandRunners *band = &multirate->bands[index];
    if (band->first && !band->addend) {
        band->addend = calloc(tile->filter.outputs, multirate->plan.options.period * sizeof(float));
    }
    Runner *runner = !band->first || band->addend ? calloc(1, sizeof *runner) : NULL;
    if (!runner) {
        return FIRTREE_NO_MEMORY;
    }
    *runner = (Runner){.inputs = tile->filter.inputs, .next = band->first};
    memcpy(runner->streams, tile->streams, runner->inputs * sizeof *runner->streams);
    band->first = runner;
    firtree_prepared *prepared = NULL;
    /* The rate only times fades, and there are none. */
    firtree_status status =
        firtree_create(runner->inputs, tile->filter.outputs, FIRTREE_MIN_RATE, &runner->engine);
    status = status == FIRTREE_OK ? tile_prepare(&multirate->plan, tile, &prepared) : status;
    status = status == FIRTREE_OK ? firtree_swap(runner->engine, prepared) : status;
    if (status == FIRTREE_OK) {
        firtree_set_mix(runner->engine, multirate->gain, 0);
    }
    return status;
}

firtree_status multirate_new(const MultiratePlan *plan, float gain, size_t stride,
                             Multirate **multirate)
{
    Multirate *made = *multirate = calloc(1, sizeof *made + bands_in(plan) * sizeof(BandRunners));
    if (!made) {
        return FIRTREE_NO_MEMORY;
    }
    *made = (Multirate){*plan, plan->filter->outputs, gain, stride, bands_in(plan)};
    made->plan.options = tile_options(plan);
    return tiles_visit(&made->plan, tile_start, made);
}

void multirate_free(Multirate *multirate)
{
    for (size_t index = 0; multirate && index < multirate->band_count; index++) {
        BandRunners *band = &multirate->bands[index];
        while (band->first) {
            Runner *runner = band->first;
            band->first = runner->next;
            firtree_destroy(runner->engine);
            free(runner);
        }
        free(band->addend);
    }
    free(multirate);
}

size_t multirate_bands(const Multirate *multirate)
{
    return multirate->band_count;
}

static void period_run(const Multirate *multirate, size_t index, const float *in, float *out,
                       size_t blocks)
{
    const Band band = band_at(&multirate->plan.polyphase, index);
    const BandRunners *runners = &multirate->bands[index];
    float *sums[SIDE];
    float *addends[SIDE] = {0};
    for (size_t output = 0; output < band.count; output++) {
        sums[output] =
            out + ((band.first + output) * multirate->channels + band.channel) * multirate->stride;
        if (!runners->first) {
            memset(sums[output], 0, blocks * sizeof(float));
        } else if (runners->addend) {
            addends[output] = runners->addend + output * multirate->plan.options.period;
        }
    }
    for (const Runner *runner = runners->first; runner; runner = runner->next) {
        const float *inputs[SIDE];
        for (size_t input = 0; input < runner->inputs; input++) {
            inputs[input] = in + runner->streams[input] * multirate->stride;
        }
        const bool adds = runner != runners->first && runners->addend;
        firtree_process(runner->engine, inputs, adds ? addends : sums, blocks);
        for (size_t output = 0; adds && output < band.count; output++) {
            for (size_t block = 0; block < blocks; block++) {
                sums[output][block] += addends[output][block];
            }
        }
    }
}

void multirate_run(Multirate *multirate, size_t band, const float *in, float *out, size_t blocks)
{
    const size_t period = multirate->plan.options.period;
    for (size_t done = 0; done < blocks; done += period) {
        period_run(multirate, band, in + done, out + done, smaller(period, blocks - done));
    }
}
