/* The steps go depth first, so that each finds what the one before left in the cache. */
#include "engine/stage_steps.h"

#include "engine/cost_stage.h"
#include "engine/numbers.h"

typedef struct {
    const Stage *stage;
    const float *partitions;
    Step *steps; /* NULL while counting */
    size_t count;
    float cost;
} Listing;

static void add_step(Listing *listing, Step step, float cost)
{
    step.cost = step.kind == MULTIPLY ? listing->partitions[step.rank] : cost + STEP_COST;
    if (listing->steps) {
        listing->steps[listing->count] = step;
    }
    listing->count++;
    listing->cost += step.kind == MULTIPLY ? cost : step.cost;
}

/* Adds a pass over one node, in even pieces of about the stage's grain. */
static void add_pass(Listing *listing, Step whole)
{
    const Stage *stage = listing->stage;
    const Pass pass = stage->transform.passes[whole.part];
    const float cost =
        ft_cost_pass(stage->kernels, &stage->transform, whole.part) * (float)pass.size;
    const size_t vectors = pass.size / pass.radix / MAX_LANES;
    const size_t pieces = smaller(vectors, (size_t)(cost / stage->shape.grain) + 1);
    for (size_t piece = 0; piece < pieces; piece++) {
        const size_t first = vectors * piece / pieces;
        const size_t count = vectors * (piece + 1) / pieces - first;
        Step step = whole;
        step.at += (uint32_t)(first * MAX_LANES);
        step.count = (uint32_t)(count * MAX_LANES);
        add_step(listing, step, cost * (float)count / (float)vectors);
    }
}

/* The parts of the bins take turns to be swept, so that every job costs the same. */
static void add_products(Listing *listing, Step step)
{
    const Stage *stage = listing->stage;
    const size_t sweep = stage->products.sweep;
    float bin_cost = 0;
    for (size_t since = 0; since < sweep; since++) {
        bin_cost += listing->partitions[step.rank] * stage->product_costs[since] / (float)sweep;
    }
    step.part = (uint8_t)(step.at * sweep / stage->transform.bins);
    add_step(listing, step, bin_cost * (float)step.count);
}

static float tile_cost(const Stage *stage)
{
    return ft_cost_tile(stage->kernels, &stage->transform) * (float)stage->transform.tile;
}

static void add_input(Listing *listing, Step step)
{
    const Transform *transform = &listing->stage->transform;
    for (; step.at < transform->bins; step.at += transform->tile) {
        step.kind = FORWARD_PASS;
        for (step.part = 0; step.part < transform->outer_passes; step.part++) {
            if (step.at % transform->passes[step.part].size == 0) {
                add_pass(listing, step);
            }
        }
        step.kind = FORWARD_TILE;
        add_step(listing, step, tile_cost(listing->stage));
    }
}

/* Undoes the tile at `step.at`, and the passes that this completes. */
static void add_inverse(Listing *listing, Step step)
{
    const Stage *stage = listing->stage;
    const Transform *transform = &stage->transform;
    const uint32_t end = step.at + transform->tile;
    step.kind = INVERSE_TILE;
    add_step(listing, step, tile_cost(stage));
    step.kind = INVERSE_PASS;
    for (size_t i = transform->outer_passes; i-- > 0 && end % transform->passes[i].size == 0;) {
        step.part = (uint8_t)i;
        step.at = end - transform->passes[i].size;
        add_pass(listing, step);
    }
}

static void add_for_each(Listing *listing, uint64_t channels, void (*add)(Listing *, Step),
                         Step step)
{
    for (; channels; channels &= channels - 1, step.rank++) {
        step.channel = (uint8_t)first_channel(channels);
        add(listing, step);
    }
}

/* Returns how many steps come before the first product. */
static size_t list_steps(Listing *listing)
{
    const Stage *stage = listing->stage;
    const Products *products = &stage->products;
    const uint32_t tile = stage->transform.tile;
    add_for_each(listing, stage->channels.inputs, add_input, (Step){0});
    const size_t forward = listing->count;
    /* All outputs take a bundle in turn, so that the inputs' spectra are fetched once. */
    const size_t part = products->bins / products->sweep;
    const bool nests = part % tile == 0 || tile % part == 0;
    const uint32_t bins =
        (uint32_t)(has_one_response(products) && nests ? smaller(tile, part) : products->bundle);
    for (uint32_t at = 0; at < products->bins; at += bins) {
        add_for_each(listing, stage->channels.outputs, add_products,
                     (Step){MULTIPLY, .at = at, .count = bins});
        if ((at + bins) % tile == 0) {
            add_for_each(listing, stage->channels.outputs, add_inverse,
                         (Step){.at = at + bins - tile});
        }
    }
    return forward;
}

void ft_stage_steps_place(Stage *stage, Arena *arena, const float *partitions)
{
    Listing counted = {.stage = stage, .partitions = partitions};
    const size_t forward = list_steps(&counted);
    stage->steps = ft_arena_take(arena, counted.count, sizeof *stage->steps);
    if (stage->steps) {
        list_steps(&(Listing){.stage = stage, .partitions = partitions, .steps = stage->steps});
        stage->first_product = stage->steps + forward;
        stage->last_step = stage->steps + counted.count;
        stage->job_cost = counted.cost;
    }
}
