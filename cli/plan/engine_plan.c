#include <stdio.h>

#include "cli/json.h"
#include "cli/plan/views.h"

static const uint32_t budgets[] = {0, 16, 64, 256, 1024, 4096, 16384, 65536};

enum { BUDGET_COUNT = sizeof budgets / sizeof budgets[0] };

/* The plans for growing budgets, each cheaper than the one before. The first has no delay. */
typedef struct {
    size_t count;
    firtree_plan plans[BUDGET_COUNT];
} Ladder;

static firtree_status ladder_make(const Subject *subject, Ladder *ladder)
{
    firtree_options options = subject->options;
    ladder->count = 0;
    for (size_t i = 0; i < BUDGET_COUNT; i++) {
        firtree_plan plan = FIRTREE_PLAN_INIT;
        options.max_delay = budgets[i];
        const firtree_status status = firtree_make_plan(subject->filter, &options, &plan);
        if (status != FIRTREE_OK) {
            return status;
        }
        if (i == 0 || plan.cost < 0.99F * ladder->plans[ladder->count - 1].cost) {
            ladder->plans[ladder->count++] = plan;
        }
    }
    return FIRTREE_OK;
}

static double milliseconds(const Subject *subject, size_t frames)
{
    return 1000.0 * (double)frames / subject->rate;
}

static void json_print(const Subject *subject, const firtree_plan *plan, const Ladder *ladder)
{
    Json json = {.stream = stdout};
    json_begin_object(&json, NULL);
    json_integer(&json, "taps", (int64_t)subject->length);
    json_integer(&json, "inputs", subject->filter->inputs);
    json_integer(&json, "outputs", subject->filter->outputs);
    json_integer(&json, "rate", subject->rate);
    json_integer(&json, "period", subject->options.period);
    json_integer(&json, "max_delay", subject->options.max_delay);
    json_string(&json, "cpu", plan->cpu);
    json_integer(&json, "delay", plan->delay);
    json_integer(&json, "latency", (int64_t)(plan->delay + subject->filter->latency));
    json_integer(&json, "block", plan->block);
    json_number(&json, "cost", plan->cost);
    json_string(&json, "tree", plan->tree);
    json_integer(&json, "tree_block", plan->tree_block);
    json_integer(&json, "tree_leaves", plan->tree_leaves);
    json_integer(&json, "head_taps", plan->head_taps);
    json_number(&json, "head_cost", plan->head_cost);
    json_begin_array(&json, "stages");
    for (const firtree_stage *stage = plan->stages; stage < plan->stages + plan->stage_count;
         stage++) {
        json_begin_object(&json, NULL);
        json_integer(&json, "first_tap", stage->first_tap);
        json_integer(&json, "block", stage->block);
        json_integer(&json, "partitions", stage->partitions);
        json_number(&json, "cost", stage->cost);
        json_end_object(&json);
    }
    json_end_array(&json);
    json_begin_array(&json, "budgets");
    for (size_t i = 0; i < ladder->count; i++) {
        json_begin_object(&json, NULL);
        json_integer(&json, "delay", ladder->plans[i].delay);
        json_number(&json, "cost", ladder->plans[i].cost);
        json_end_object(&json);
    }
    json_end_array(&json);
    json_end_object(&json);
}

static void summary_print(const Subject *subject, const firtree_plan *plan)
{
    const firtree_filter *filter = subject->filter;
    printf("Filter  %zu tap%s at %u Hz, %u input%s to %u output%s\n", subject->length,
           plural(subject->length), subject->rate, filter->inputs, plural(filter->inputs),
           filter->outputs, plural(filter->outputs));
    printf("Period  %u frame%s, on the %s kernels\n", subject->options.period,
           plural(subject->options.period), plan->cpu);
    printf("Block   %u frame%s\n", plan->block, plural(plan->block));
    printf("Delay   %u frame%s (%.2f ms)", plan->delay, plural(plan->delay),
           milliseconds(subject, plan->delay));
    if (subject->options.max_delay > plan->delay) {
        printf(" of the %u allowed", subject->options.max_delay);
    }
    if (filter->latency > 0) {
        printf(", and the filter's own %zu (%.2f ms)", filter->latency,
               milliseconds(subject, filter->latency));
    }
    printf("\nCost    %.2f ns a frame predicted, %.2g%% of a core\n", plan->cost,
           plan->cost * 1e-7 * subject->rate);
}

static void parts_print(const Subject *subject, const firtree_plan *plan)
{
    printf("\n%19s %9s  %s\n", "Taps", "ns/frame", "Method");
    if (plan->head_taps > 0) {
        printf("%8u - %8u %9.2f  ", 0, plan->head_taps - 1, plan->head_cost);
        if (plan->tree[0]) {
            printf("tree %s: %u subfilters, block of %u\n", plan->tree, plan->tree_leaves,
                   plan->tree_block);
        } else {
            puts("direct form");
        }
    }
    for (uint32_t i = 0; i < plan->stage_count; i++) {
        const firtree_stage *stage = &plan->stages[i];
        const size_t end = i + 1 < plan->stage_count ? stage[1].first_tap : subject->length;
        printf("%8u - %8zu %9.2f  spectral stage: %u partition%s of %u\n", stage->first_tap,
               end - 1, stage->cost, stage->partitions, plural(stage->partitions), stage->block);
    }
}

static void ladder_print(const Subject *subject, const Ladder *ladder)
{
    if (ladder->count == 1) {
        puts("\nDelay would save no CPU here.");
        return;
    }
    printf("\n%11s %9s %9s  %s\n", "--max-delay", "ms", "ns/frame", "CPU saved");
    for (const firtree_plan *plan = ladder->plans; plan < ladder->plans + ladder->count; plan++) {
        printf("%11u %9.2f %9.2f  %8.0f%%\n", plan->delay, milliseconds(subject, plan->delay),
               plan->cost, 100 * (1 - plan->cost / ladder->plans[0].cost));
    }
}

firtree_status view_engine_plan(const Subject *subject, const firtree_plan *plan)
{
    Ladder ladder;
    const firtree_status status = ladder_make(subject, &ladder);
    if (status == FIRTREE_OK && subject->json) {
        json_print(subject, plan, &ladder);
    } else if (status == FIRTREE_OK) {
        summary_print(subject, plan);
        parts_print(subject, plan);
        if (plan->head_taps > 0) {
            view_drawing(plan->tree, plan->head_taps);
        }
        ladder_print(subject, &ladder);
    }
    return status;
}
