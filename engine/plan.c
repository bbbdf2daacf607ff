#include "engine/plan.h"

#include "engine/cost_stage.h"
#include "engine/numbers.h"
#include "engine/plan_head.h"
#include "engine/transform.h"

#include <math.h>

enum {
    LEAST_GROWTH = 4,   /* a stage with twice the block never pays for its transforms */
    LOW_LATENCY = 128,  /* up to this period the head stays in the time domain */
    SHORT_PERIOD = 192, /* and up to this one, if it adds little */
    MAX_OPENINGS = 96,
};

/* Hosts cut periods at loop points and for automation. Without a head, each piece costs as much as
 * the first stage does in a whole period, so at short periods a head is worth this factor. */
static const float HEAD_WORTH = 1.25F;

typedef struct {
    Workload workload;
    Candidates candidates;
    const firtree_options *options;
    firtree_plan blank;
    size_t count;
    firtree_plan plans[MAX_OPENINGS]; /* the cheapest for each delay and first block */
} Search;

/* The least lag that lets a job spread over three quarters of its block. */
static size_t least_lag(size_t block, size_t period)
{
    const size_t spread = block + block * 3 / 4;
    return larger(block, spread - smaller(spread, 2 * period));
}

static void add_stage(firtree_plan *plan, const Workload *workload, size_t block, size_t first_tap,
                      size_t partitions)
{
    const float cost = ft_cost_stage(workload, block, first_tap, partitions);
    plan->stages[plan->stage_count++] =
        (firtree_stage){(uint32_t)block, (uint32_t)partitions, (uint32_t)first_tap, cost};
    plan->cost += cost;
}

/* Tries every way to cover the rest of the filter that starts with a stage of `block`. */
static void try_tails(const Workload *workload, const firtree_plan *so_far, size_t block,
                      size_t first_tap, firtree_plan *best)
{
    firtree_plan plan = *so_far;
    add_stage(&plan, workload, block, first_tap, divide_up(workload->longest - first_tap, block));
    if (plan.cost < best->cost) {
        *best = plan;
    }
    const size_t lag = first_tap + so_far->delay;
    for (size_t next = LEAST_GROWTH * ((size_t)1 << log2_up(block));
         next <= MAX_BINS && so_far->stage_count + 1 < FIRTREE_MAX_STAGES; next *= 2) {
        const size_t partitions = divide_up(least_lag(next, workload->period) - lag, block);
        const size_t end = first_tap + partitions * block;
        if (end >= workload->longest) {
            return;
        }
        plan = *so_far;
        add_stage(&plan, workload, block, first_tap, partitions);
        if (plan.cost >= best->cost) {
            return;
        }
        try_tails(workload, &plan, next, end, best);
    }
}

/* A head of `head_taps`, and then stages from `block` up. */
static void try_opening(Search *search, size_t delay, size_t head_taps, size_t block)
{
    firtree_plan plan = search->blank;
    plan.delay = (uint32_t)delay;
    head_taps = smaller(head_taps, search->workload.longest);
    if (head_taps > 0) {
        ft_plan_head(&plan, &search->workload, &search->candidates, head_taps);
    }
    firtree_plan *best = &search->plans[search->count++];
    if (head_taps == search->workload.longest) {
        plan.block = plan.tree_block;
        *best = plan;
    } else {
        plan.block = (uint32_t)block;
        best->cost = INFINITY;
        try_tails(&search->workload, &plan, block, head_taps, best);
    }
}

static void try_time_domain(Search *search)
{
    const size_t budget = smaller(search->options->max_delay, 4096);
    try_opening(search, 0, SIZE_MAX, 0);
    for (size_t delay = 4; delay < budget; delay *= 2) {
        try_opening(search, delay, SIZE_MAX, 0);
    }
    try_opening(search, budget, SIZE_MAX, 0);
}

/* A first stage of `block`, behind a head or a delay that gives it its lag. */
static void try_lagging(Search *search, size_t block, size_t least_head)
{
    const Workload *workload = &search->workload;
    const size_t lag = least_lag(block, workload->period);
    if (lag < least_head) {
        return;
    }
    const size_t delay = smaller(search->options->max_delay, lag - least_head);
    if (lag < workload->longest) {
        try_opening(search, 0, lag, block);
    }
    if (delay > 0 && lag - delay < workload->longest) {
        try_opening(search, delay, lag - delay, block);
    }
}

static void try_stages(Search *search)
{
    const Workload *workload = &search->workload;
    const size_t least = workload->kernels->least_block;
    /* A tree that was asked for by name must have taps to run. */
    const size_t least_head = search->options->tree ? 4 * search->candidates.sizes[0].block : 0;
    for (size_t block = least; block <= MAX_BINS; block *= 2) {
        try_lagging(search, block, least_head);
    }
    /* These fit such periods, and F(3,3) fits their heads. */
    for (size_t block = SHORT_PERIOD / 2; workload->period % 3 == 0 && block <= SHORT_PERIOD;
         block *= 2) {
        if (block >= least) {
            try_lagging(search, block, least_head);
        }
    }
}

static const firtree_plan *cheapest(const Search *search)
{
    const firtree_plan *best = search->plans;
    for (const firtree_plan *plan = best; plan < search->plans + search->count; plan++) {
        best = plan->cost < best->cost ? plan : best;
    }
    return best;
}

/* Where a period holds whole blocks, the first stage needs neither a head nor a delay. */
static void try_headless(Search *search)
{
    const Workload *workload = &search->workload;
    const size_t with_heads = search->count;
    const float with_head = cheapest(search)->cost;
    for (size_t block = workload->period;; block /= 2) {
        if (block <= MAX_BINS) {
            try_opening(search, 0, 0, block);
        }
        if (block % 2 != 0 || block <= workload->kernels->least_block) {
            break;
        }
    }
    if (workload->period <= SHORT_PERIOD && with_head <= HEAD_WORTH * cheapest(search)->cost) {
        search->count = with_heads;
    }
}

static bool comes_before(const firtree_plan *a, const firtree_plan *b)
{
    return a->delay != b->delay ? a->delay < b->delay : a->cost < b->cost;
}

static const firtree_plan *choose(const Search *search)
{
    const firtree_plan *best = cheapest(search);
    const firtree_plan *end = search->plans + search->count;
    const float limit = best->cost * CLOSE_ENOUGH;
    for (const firtree_plan *plan = search->plans; plan < end; plan++) {
        best = plan->cost <= limit && comes_before(plan, best) ? plan : best;
    }
    return best;
}

firtree_status ft_plan(const Kernels *kernels, const Matrix *matrix, const firtree_options *options,
                       Plan *plan)
{
    Search search = {.options = options, .blank = FIRTREE_PLAN_INIT};
    if (!ft_candidates_list(&search.candidates, kernels, options)) {
        return FIRTREE_BAD_TREE;
    }
    ft_workload_init(&search.workload, kernels, matrix, options->period);
    search.blank.cpu = kernels->name;
    search.blank.tree_block = search.blank.tree_leaves = 1;
    search.blank.cost = ft_cost_frame(&search.workload);

    try_time_domain(&search);
    if (options->method == FIRTREE_METHOD_AUTO && matrix->longest > 0) {
        try_stages(&search);
        if (options->period > LOW_LATENCY && !options->tree) {
            try_headless(&search);
        }
    }
    plan->shown = *choose(&search);
    plan->strided = ft_plan_head_is_strided(&plan->shown, &search.workload, &search.candidates);
    return FIRTREE_OK;
}

firtree_status ft_options_check(const firtree_options *options, firtree_options *checked)
{
    if (options && (options->size != sizeof *options || options->period < 1 ||
                    (unsigned)options->method > FIRTREE_METHOD_DIRECT)) {
        return FIRTREE_BAD_ARGUMENT;
    }
    *checked = options ? *options : (firtree_options)FIRTREE_OPTIONS_INIT;
    return FIRTREE_OK;
}

firtree_status firtree_make_plan(const firtree_filter *filter, const firtree_options *options,
                                 firtree_plan *plan)
{
    firtree_options checked;
    if (!plan || plan->size != sizeof *plan || ft_options_check(options, &checked) != FIRTREE_OK) {
        return FIRTREE_BAD_ARGUMENT;
    }
    Matrix matrix;
    firtree_status status = ft_matrix_init(&matrix, filter, 0);
    if (status == FIRTREE_OK) {
        Plan made;
        status = ft_plan(ft_kernels_choose(), &matrix, &checked, &made);
        if (status == FIRTREE_OK) {
            *plan = made.shown;
        }
        ft_matrix_free(&matrix);
    }
    return status;
}
