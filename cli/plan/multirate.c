/* The matrix that --up and --down make of a filter, and what it saves. */
#include "algorithms/multirate.h"

#include <stdio.h>

#include "cli/json.h"
#include "cli/plan/views.h"

enum { MOST_SHOWN = 8 }; /* rows, and columns */

/* Each for one frame of the input. "Plain" is the whole filter at the raised rate. */
typedef struct {
    MultirateCost cost;
    double multiplications;
    double plain_multiplications;
    double nanoseconds;
    double plain_nanoseconds;
} Saving;

static firtree_status saving_find(const MultiratePlan *plan, Saving *saving)
{
    firtree_plan plain = FIRTREE_PLAN_INIT;
    firtree_status status = firtree_make_plan(plan->filter, &plan->options, &plain);
    status = status == FIRTREE_OK ? multirate_cost(plan, &saving->cost) : status;
    const Polyphase *polyphase = &plan->polyphase;
    for (size_t index = 0; index < plan->filter->path_count; index++) {
        saving->plain_multiplications +=
            (double)plan->filter->paths[index].length * polyphase->ratio.up;
    }
    saving->multiplications = (double)saving->cost.taps / polyphase->inputs;
    saving->nanoseconds = saving->cost.nanoseconds / polyphase->inputs;
    saving->plain_nanoseconds = (double)plain.cost * polyphase->ratio.up;
    return status;
}

static double output_rate(const Subject *subject, Ratio ratio)
{
    return (double)subject->rate * ratio.up / ratio.down;
}

static void json_print(const Subject *subject, const Polyphase *polyphase, const Saving *saving)
{
    Json json = {.stream = stdout};
    json_begin_object(&json, NULL);
    json_integer(&json, "taps", (int64_t)subject->length);
    json_integer(&json, "inputs", subject->filter->inputs);
    json_integer(&json, "outputs", subject->filter->outputs);
    json_integer(&json, "rate", subject->rate);
    json_integer(&json, "up", polyphase->ratio.up);
    json_integer(&json, "down", polyphase->ratio.down);
    json_number(&json, "output_rate", output_rate(subject, polyphase->ratio));
    json_integer(&json, "block_inputs", polyphase->inputs);
    json_integer(&json, "block_outputs", polyphase->outputs);
    json_integer(&json, "subfilters", (int64_t)saving->cost.subfilters);
    json_integer(&json, "subfilter_taps", (int64_t)saving->cost.longest);
    json_number(&json, "multiplications", saving->multiplications);
    json_number(&json, "plain_multiplications", saving->plain_multiplications);
    json_number(&json, "cost", saving->nanoseconds);
    json_number(&json, "plain_cost", saving->plain_nanoseconds);
    json_end_object(&json);
}

static void matrix_print(const Subject *subject, const Polyphase *polyphase)
{
    const firtree_path path = {.length = subject->length};
    printf("\nTap j of each subfilter, from a block's inputs x to its outputs y:\n\n    ");
    for (uint32_t input = 0; input < polyphase->inputs && input < MOST_SHOWN; input++) {
        printf("%15s%u", "x", input);
    }
    puts(polyphase->inputs > MOST_SHOWN ? "  ..." : "");
    for (uint32_t output = 0; output < polyphase->outputs && output < MOST_SHOWN; output++) {
        printf("  y%u", output);
        for (uint32_t input = 0; input < polyphase->inputs && input < MOST_SHOWN; input++) {
            const Subfilter subfilter = polyphase_subfilter(polyphase, &path, input, output);
            char cell[64];
            snprintf(cell, sizeof cell, "h[%zuj%+lld]", polyphase->span,
                     (long long)subfilter.first);
            printf(" %15s", subfilter.length ? cell : "0");
        }
        putchar('\n');
    }
    if (polyphase->outputs > MOST_SHOWN) {
        puts("  ...");
    }
}

static void saving_print(const char *name, double plain, double polyphase)
{
    printf("%-26s %12.1f %12.1f", name, plain, polyphase);
    if (polyphase > 0) {
        printf(" %9.1fx", plain / polyphase);
    }
    putchar('\n');
}

static void text_print(const Subject *subject, const Polyphase *polyphase, const Saving *saving)
{
    const firtree_filter *filter = subject->filter;
    printf("Filter  %zu tap%s at %.0f Hz, %u input%s to %u output%s\n", subject->length,
           plural(subject->length), (double)subject->rate * polyphase->ratio.up, filter->inputs,
           plural(filter->inputs), filter->outputs, plural(filter->outputs));
    printf("Rates   %u Hz, up %u and down %u, to %.10g Hz\n", subject->rate, polyphase->ratio.up,
           polyphase->ratio.down, output_rate(subject, polyphase->ratio));
    printf("Block   %u frame%s in and %u out, at %.10g Hz\n", polyphase->inputs,
           plural(polyphase->inputs), polyphase->outputs,
           (double)subject->rate / polyphase->inputs);
    printf("Matrix  %u by %u for each path; in all, %zu polyphase subfilter%s of up to %zu tap%s\n",
           polyphase->inputs, polyphase->outputs, saving->cost.subfilters,
           plural(saving->cost.subfilters), saving->cost.longest, plural(saving->cost.longest));
    matrix_print(subject, polyphase);
    printf("\n%-26s %12s %12s %10s\n", "For a frame of the input", "Plain", "Polyphase", "Saving");
    saving_print("Direct multiplications", saving->plain_multiplications, saving->multiplications);
    saving_print("The engine's predicted ns", saving->plain_nanoseconds, saving->nanoseconds);
}

firtree_status view_multirate(const Subject *subject, Ratio ratio)
{
    const MultiratePlan plan = {subject->filter, polyphase_of(ratio, 0), subject->options};
    Saving saving = {0};
    const firtree_status status = saving_find(&plan, &saving);
    if (status == FIRTREE_OK) {
        (subject->json ? json_print : text_print)(subject, &plan.polyphase, &saving);
    }
    return status;
}
