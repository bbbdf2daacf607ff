#include <inttypes.h>
#include <stdio.h>

#include "cli/json.h"
#include "cli/plan/views.h"

static const char *const criterion_units[] = {
    [CRITERION_MULTS] = "multiplications",
    [CRITERION_OPS] = "multiplications and additions",
    [CRITERION_MACS] = "multiply-accumulates and outer additions",
};

static void json_counts(Json *json, const Subject *subject, Criterion criterion,
                        const Counts *counts)
{
    json_integer(json, "taps", (int64_t)counts->taps);
    json_string(json, "tree", counts->tree);
    json_integer(json, "block", (int64_t)counts->block);
    if (!subject->cyclic) {
        json_integer(json, "delay", (int64_t)counts->block - 1);
    }
    json_integer(json, "subfilters", (int64_t)counts->subfilters);
    json_integer(json, "subfilter_taps", (int64_t)(counts->taps / counts->block));
    json_integer(json, "multiplications", (int64_t)counts->multiplications);
    json_integer(json, "additions", (int64_t)counts->additions);
    json_integer(json, "total", (int64_t)counts_total(counts, criterion));
    json_number(json, "per_output", counts_per_output(counts, criterion));
}

static void json_print(const Subject *subject, Criterion criterion, const Counts *counts,
                       const Counts *padded)
{
    Json json = {.stream = stdout};
    json_begin_object(&json, NULL);
    json_string(&json, "criterion", criterion_names[criterion]);
    json_bool(&json, "cyclic", subject->cyclic);
    json_counts(&json, subject, criterion, counts);
    if (padded) {
        json_begin_object(&json, "padded");
        json_counts(&json, subject, criterion, padded);
        json_end_object(&json);
    } else {
        json_null(&json, "padded");
    }
    json_end_object(&json);
}

static void row_print(const char *title, double cost, double direct_cost, const Counts *counts)
{
    printf("%-27s %12.2f %12.2f %16.0f\n", title, direct_cost, cost, cost * (double)counts->taps);
}

static void table_print(const Counts *counts, const Counts *direct)
{
    printf("\n%-27s %12s %12s %16s\n", "For each output", "Direct form", "This", "Total");
    static const char *const titles[] = {"Multiplications (mults)", "With additions (ops)",
                                         "Multiply-accumulates (macs)"};
    for (Criterion criterion = CRITERION_MULTS; criterion <= CRITERION_MACS; criterion++) {
        row_print(titles[criterion], counts_per_output(counts, criterion),
                  counts_per_output(direct, criterion), counts);
    }
}

void view_operations(const Subject *subject, Criterion criterion, const Counts *counts,
                     const Counts *padded)
{
    if (subject->json) {
        json_print(subject, criterion, counts, padded);
        return;
    }
    Counts direct;
    counts_of_tree("", subject->length, &direct);
    const uint64_t leaf_taps = counts->taps / counts->block;
    printf("Tree    %s: %" PRIu64 " subfilter%s of %" PRIu64 " tap%s\n",
           counts->tree[0] ? counts->tree : "none, the direct form", counts->subfilters,
           plural(counts->subfilters), leaf_taps, plural(leaf_taps));
    if (subject->cyclic) {
        printf("Cyclic  %" PRIu64 " point%s\n", counts->taps, plural(counts->taps));
    } else {
        printf("Block   %" PRIu64 " frame%s, for a delay of %" PRIu64 "\n", counts->block,
               plural(counts->block), counts->block - 1);
    }
    printf("Total   %" PRIu64 " %s for %" PRIu64 " output%s\n", counts_total(counts, criterion),
           criterion_units[criterion], counts->taps, plural(counts->taps));
    table_print(counts, &direct);
    view_drawing(counts->tree, subject->length);
    if (padded && subject->cyclic) {
        printf("\nPadded to %" PRIu64
               " points, the tree %s gives these outputs for a total of %" PRIu64 ".\n",
               padded->taps, padded->tree, counts_total(padded, criterion));
    } else if (padded) {
        printf("\nPadded with zeros to %" PRIu64 " taps, the tree %s needs only %.2f for each "
               "output.\n",
               padded->taps, padded->tree, counts_per_output(padded, criterion));
    }
}
