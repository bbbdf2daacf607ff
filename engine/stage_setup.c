/* Lays a stage out and transforms its taps, off the audio thread. */
#include "engine/cost_stage.h"
#include "engine/numbers.h"
#include "engine/prefetch.h"
#include "engine/stage_steps.h"
#include "engine/twiddles.h"

#include <string.h>

enum {
    LEAST_BUNDLE = 32,
    NEAR_FLOATS = 12 << 10, /* so few taps gain nothing from prefetching */
    LINES_ON_THE_WAY = 64,  /* of taps: enough to cover the wait for main memory */
    MANY_OUTPUTS = 4,
};

static size_t partition_extent(const Stage *stage, const Response *response, size_t partition)
{
    const StageShape *shape = &stage->shape;
    return ft_response_extent(response, shape->first_tap + partition * shape->block, shape->block);
}

/* Moves on to a response's next run. Before the first, `run` has only its place and spacing. */
static bool next_run(const Stage *stage, const Response *response, Run *run)
{
    run->place += (run->end - run->first) * run->spacing;
    run->first = run->end;
    while (run->first < stage->shape.partitions && !partition_extent(stage, response, run->first)) {
        run->first++;
    }
    run->end = run->first;
    while (run->end < stage->shape.partitions && partition_extent(stage, response, run->end)) {
        run->end++;
    }
    return run->end > run->first;
}

/* Responses that have every partition take turns, partition by partition, so that each partition
 * of a matrix is one stream of memory. The others follow, each in one piece. */
typedef struct {
    uint32_t whole; /* the number of the former */
    uint32_t spacing;
    uint32_t places[FIRTREE_MAX_CHANNELS * FIRTREE_MAX_CHANNELS];
} Shelves;

static Run before_runs(const Shelves *shelves, size_t response)
{
    const uint32_t place = shelves->places[response];
    return (Run){.place = place, .spacing = place < shelves->whole ? shelves->spacing : 1};
}

/* Gives each response its place, and tells how much is stored. */
static Share shelve(Stage *stage, const Matrix *matrix, Shelves *shelves)
{
    Share share = {.inputs = (float)channel_count(stage->channels.inputs),
                   .outputs = (float)channel_count(stage->channels.outputs)};
    uint32_t *counts = shelves->places;
    for (size_t i = 0; i < matrix->response_count; i++) {
        Run run = {.spacing = 1};
        while (next_run(stage, &matrix->responses[i], &run)) {
            share.most_units = larger(share.most_units, run.end);
            share.responses++;
        }
        share.filter_bytes += TAP_BYTES * (float)matrix->responses[i].length;
        share.stored_units += counts[i] = run.place;
    }
    shelves->whole = 0;
    for (size_t i = 0; i < matrix->response_count; i++) {
        shelves->whole += counts[i] == share.most_units;
    }
    /* An odd spacing keeps the streams out of each other's cache sets. */
    shelves->spacing = shelves->whole | (shelves->whole >= 32);
    uint32_t turn = 0;
    uint32_t end = shelves->spacing * (uint32_t)share.most_units;
    for (size_t i = 0; i < matrix->response_count; i++) {
        const uint32_t count = counts[i];
        shelves->places[i] = count == share.most_units ? turn++ : end;
        end += count == share.most_units ? 0 : count;
    }
    stage->products.places = end;
    return share;
}

/* Counts an output's runs, lists them if there is room, and returns their partitions. */
static size_t list_runs(const Stage *stage, const Matrix *matrix, const Shelves *shelves,
                        uint32_t output, Sum *sum)
{
    size_t partitions = 0;
    sum->run_count = 0;
    for (const Route *route = routes_to(matrix, output); route < routes_to(matrix, output + 1);
         route++) {
        Run run = before_runs(shelves, route->response);
        run.input = (uint32_t)channel_rank(stage->channels.inputs, route->input);
        for (; next_run(stage, &matrix->responses[route->response], &run); sum->run_count++) {
            partitions += run.end - run.first;
            if (sum->runs) {
                sum->runs[sum->run_count] = run;
            }
        }
    }
    return partitions;
}

/* Lays out the sums, and the steps that follow from their costs. */
static void place_sums(Stage *stage, Arena *arena, const Matrix *matrix, const Shelves *shelves,
                       Share share)
{
    const size_t outputs = channel_count(stage->channels.outputs);
    float counts[FIRTREE_MAX_CHANNELS];
    stage->sums = ft_arena_take(arena, outputs, sizeof *stage->sums);
    size_t rank = 0;
    for (uint64_t left = stage->channels.outputs; left; left &= left - 1, rank++) {
        Sum sum = {0};
        const size_t partitions = list_runs(stage, matrix, shelves, first_channel(left), &sum);
        counts[rank] = (float)partitions;
        share.route_units += partitions;
        share.routes += (float)sum.run_count;
        sum.runs = ft_arena_take(arena, sum.run_count, sizeof *sum.runs);
        if (stage->sums) {
            list_runs(stage, matrix, shelves, first_channel(left), &sum);
            stage->sums[rank] = sum;
        }
    }
    for (size_t since = 0; since < stage->products.sweep; since++) {
        stage->product_costs[since] =
            ft_cost_products(stage->kernels, &share, stage->transform.bins, stage->products.sweep,
                             since) /
            (float)share.route_units;
    }
    ft_stage_steps_place(stage, arena, counts);
}

static void mark_openers(const Stage *stage)
{
    uint64_t fetched = 0;
    for (size_t rank = 0; rank < channel_count(stage->channels.outputs); rank++) {
        const Sum *sum = &stage->sums[rank];
        const uint64_t before = fetched;
        for (Run *run = sum->runs; run < sum->runs + sum->run_count; run++) {
            run->opens = !has_channel(before, run->input);
            fetched |= channel_bit(run->input);
        }
    }
}

static void place_spectra(Stage *stage, Arena *arena)
{
    Products *products = &stage->products;
    const size_t bins = stage->transform.bins;
    const size_t inputs = channel_count(stage->channels.inputs);
    const size_t outputs = channel_count(stage->channels.outputs);
    /* The gaps keep the parts of a pass out of each other's cache sets. */
    stage->plane = bins + (stage->transform.outer_passes > 0 ? 9 : 1) * LINE_FLOATS;
    stage->work = ft_arena_take(arena, larger(outputs, 2) * stage->plane, sizeof(float));
    stage->slots = ft_arena_take(arena, 2 * outputs * bins, sizeof(float));
    for (size_t rank = 0; rank < outputs; rank++) {
        float *carried = ft_arena_take(arena, (products->sweep - 1) * 2 * bins, sizeof(float));
        if (stage->sums) {
            stage->sums[rank].carried = carried;
        }
    }
    products->inputs = ft_arena_take(
        arena, (uint64_t)inputs * products->depth * products->bundles * products->stride,
        sizeof(float));
    products->taps = ft_arena_take(
        arena, (uint64_t)products->places * products->bundles * products->stride, sizeof(float));
}

static void transform_partition(const Stage *stage, const Response *response, const Run *run,
                                size_t partition)
{
    const size_t bins = stage->transform.bins;
    const Split work = stage_work_area(stage);
    const float scale = 1.0F / (float)bins; /* which the inverse transform leaves out */
    const float *from = response->taps + stage->shape.first_tap + partition * stage->shape.block;
    const size_t count = partition_extent(stage, response, partition);
    for (size_t i = 0; i < count; i++) {
        work.re[i] = from[i] * scale;
    }
    memset(work.re + count, 0, (bins - count) * sizeof(float));
    memset(work.im, 0, bins * sizeof(float));
    const Products *products = &stage->products;
    const size_t place = run->place + (partition - run->first) * run->spacing;
    ft_transform_whole(stage->kernels, &stage->transform, products, work,
                       products->taps + place * products->stride, products->places);
}

static bool has_many_outputs(const Stage *stage)
{
    return channel_count(stage->channels.outputs) >= MANY_OUTPUTS;
}

/* One response is read as one stream, in the least bundles. Several have a stream for each
 * partition, which is the better the longer it is, unless many outputs gain more by finding the
 * inputs in the nearest cache. Each part of a sweep is whole bundles. */
static void set_bundles(Stage *stage)
{
    Products *products = &stage->products;
    const size_t least = larger(stage->kernels->group, LEAST_BUNDLE);
    size_t most = has_one_response(products) ? least : stage->transform.tile;
    if (has_many_outputs(stage)) {
        const size_t spectra = channel_count(stage->channels.inputs) * products->depth;
        const size_t near = NEAR_CACHE / (2 * sizeof(float) * larger(spectra, 1));
        most = smaller(most & -most, (size_t)1 << log2_up(larger(near, 2 * LEAST_BUNDLE)));
    }
    const size_t part = products->bins / products->sweep;
    products->bundle = smaller(most & -most, part & -part);
    products->bundles = products->bins / products->bundle;
    products->bundle_bits = log2_up(products->bundle);
    /* The gap keeps the partitions of a large bundle out of each other's cache sets. */
    products->stride = 2 * products->bundle + (products->bundle >= 128 ? LINE_FLOATS : 0);
}

/* The fewer partitions a job reads, the farther ahead in each it asks for them. */
static void set_prefetching(Stage *stage)
{
    Products *products = &stage->products;
    if (2 * products->bins * products->places <= NEAR_FLOATS) {
        return;
    }
    for (size_t since = 0; since < products->sweep; since++) {
        const size_t lines = (since == 0 && has_many_outputs(stage) ? 2 : 1) * LINES_ON_THE_WAY;
        const size_t floats =
            divide_up(lines, since ? since : larger(products->depth, 1)) * LINE_FLOATS;
        const size_t bundles = divide_up(floats, products->stride);
        products->ahead[since] =
            (uint32_t)(has_one_response(products) ? bundles * products->depth * products->stride
                                                  : floats);
    }
}

void ft_stage_place(Stage *stage, Arena *arena, const Kernels *kernels, const Matrix *matrix,
                    StageShape shape)
{
    const size_t bins = ft_transform_bins(kernels, shape.block);
    *stage = (Stage){
        .channels = ft_matrix_channels(matrix, shape.first_tap, shape.partitions * shape.block),
        .transform = ft_transform_make(kernels, bins),
        .kernels = kernels,
        .shape = shape,
    };
    if (!stage->channels.outputs) {
        return;
    }
    ft_twiddles_attach(&stage->transform);
    Shelves shelves;
    const Share share = shelve(stage, matrix, &shelves);
    Products *products = &stage->products;
    products->bins = bins;
    products->depth = share.most_units;
    products->sweep = ft_sweep_for(kernels, bins, shape.partitions);
    products->first_jobs =
        ft_arena_take(arena, channel_count(stage->channels.inputs), sizeof(int64_t));
    set_bundles(stage);
    set_prefetching(stage);
    place_sums(stage, arena, matrix, &shelves, share);
    place_spectra(stage, arena);
    if (!stage->work) {
        return;
    }
    mark_openers(stage);
    for (size_t i = 0; i < matrix->response_count; i++) {
        for (Run run = before_runs(&shelves, i); next_run(stage, &matrix->responses[i], &run);) {
            for (size_t partition = run.first; partition < run.end; partition++) {
                transform_partition(stage, &matrix->responses[i], &run, partition);
            }
        }
    }
}
