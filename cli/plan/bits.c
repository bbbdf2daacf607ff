/* What quantising a filter costs, in words and as JSON. */
#include <math.h>
#include <string.h>

#include "algorithms/distributed.h"
#include "cli/message.h"
#include "cli/plan/export.h"
#include "cli/plan/study.h"
#include "cli/plan/views.h"

static double decibels(double power)
{
    return 10 * log10(power);
}

static void json_outcome(Json *json, const char *key, const Outcome *outcome)
{
    const Effects *effects = &outcome->effects;
    const Simulation *simulation = &outcome->simulation;
    json_begin_object(json, key);
    json_integer(json, "shift", outcome->quantised.shift);
    json_integer(json, "divisor", outcome->quantised.divisor);
    json_bool(json, "shift_invariant", effects->shift_invariant);
    json_number(json, "peak_response_error_db", outcome->peak_error_db);
    json_number(json, "response_error_db", decibels(effects->response_error));
    json_number(json, "aliasing_db", decibels(effects->aliasing));
    json_number(json, "error_db", decibels(effects->response_error + effects->aliasing));
    json_begin_object(json, "simulated");
    json_number(json, "aliasing_db", decibels(simulation->aliasing));
    json_number(json, "error_db", decibels(simulation->error));
    json_end_object(json);
    json_begin_object(json, "distributed_arithmetic");
    json_integer(json, "tables", (int64_t)simulation->tables);
    json_integer(json, "entries", (int64_t)simulation->tables * DISTRIBUTED_ENTRIES);
    json_integer(json, "entry_bits", simulation->entry_bits);
    json_integer(json, "input_bits", simulation->input_bits);
    json_end_object(json);
    json_end_object(json);
}

static void json_print(const Study *study)
{
    Json json = {.stream = stdout};
    json_begin_object(&json, NULL);
    study_json_heading(&json, study);
    json_begin_array(&json, "paths");
    for (size_t i = 0; i < study->taps->path_count; i++) {
        const TapsPath *path = &study->taps->paths[i];
        json_begin_object(&json, NULL);
        json_integer(&json, "input", path->input + 1);
        json_integer(&json, "output", path->output + 1);
        json_integer(&json, "taps", (int64_t)study->taps->impulses[path->impulse].length);
        for (Scheme scheme = 0; scheme < SCHEME_COUNT; scheme++) {
            json_outcome(&json, scheme_names[scheme], &study->outcomes[path->impulse][scheme]);
        }
        json_end_object(&json);
    }
    json_end_array(&json);
    json_end_object(&json);
}

enum { CELL = 40, LEVEL_ROWS = 6, ROWS = LEVEL_ROWS + 5 };

static const char *const row_titles[ROWS] = {
    "Response error, at its peak",
    "Response error",
    "Aliasing",
    "Aliasing, simulated",
    "Both together",
    "Both together, simulated",
    "Shift-invariant",
    "One step",
    "Look-up tables",
    "Their size",
    "Look-ups in each, a sample",
};

static void column_fill(const Outcome *outcome, char cells[ROWS][CELL])
{
    const Effects *effects = &outcome->effects;
    const Simulation *simulation = &outcome->simulation;
    const double levels[LEVEL_ROWS] = {
        outcome->peak_error_db,
        decibels(effects->response_error),
        decibels(effects->aliasing),
        decibels(simulation->aliasing),
        decibels(effects->response_error + effects->aliasing),
        decibels(simulation->error),
    };
    for (size_t row = 0; row < LEVEL_ROWS; row++) {
        snprintf(cells[row], CELL, isinf(levels[row]) ? "none" : "%.1f dB", levels[row]);
    }
    char(*cell)[CELL] = cells + LEVEL_ROWS;
    snprintf(*cell++, CELL, "%s", effects->shift_invariant ? "yes" : "no");
    snprintf(*cell++, CELL, outcome->quantised.divisor > 1 ? "2^%d / %u" : "2^%d",
             -outcome->quantised.shift, outcome->quantised.divisor);
    snprintf(*cell++, CELL, "%zu of %d x %d bits", simulation->tables, DISTRIBUTED_ENTRIES,
             simulation->entry_bits);
    snprintf(*cell++, CELL, "%zu bits",
             simulation->tables * DISTRIBUTED_ENTRIES * (size_t)simulation->entry_bits);
    snprintf(*cell, CELL, "%d", simulation->input_bits);
}

static void words_print(const Study *study)
{
    printf("%s%s: %zu subfilter%s in words of %d bits, block of %zu\n",
           study->tree[0] ? "Tree " : "Direct form", study->tree, study->nesting.leaves,
           plural(study->nesting.leaves), study->bits, study->nesting.block);
    for (size_t i = 0; i < study->taps->path_count; i++) {
        const TapsPath *path = &study->taps->paths[i];
        const size_t length = study->taps->impulses[path->impulse].length;
        char cells[SCHEME_COUNT][ROWS][CELL];
        for (Scheme scheme = 0; scheme < SCHEME_COUNT; scheme++) {
            column_fill(&study->outcomes[path->impulse][scheme], cells[scheme]);
        }
        printf("\nInput %u to output %u, %zu tap%s\n", path->input + 1, path->output + 1, length,
               plural(length));
        printf("%-28s %23s %23s\n", "", "1: rounded taps", "2: rounded subfilters");
        for (size_t row = 0; row < ROWS; row++) {
            printf("%-28s %23s %23s\n", row_titles[row], cells[0][row], cells[1][row]);
        }
    }
    printf("\nThe peak is against a gain of 1, and the other levels against the filter's output "
           "for\nwhite noise. The simulation runs %d-bit noise through the tables, by distributed "
           "arithmetic.\n",
           SIMULATED_BITS);
}

int view_bits(const Subject *subject, const char *tree, int bits, const char *export_path)
{
    Study study = {.taps = subject->taps, .bits = bits};
    ft_nesting_parse(&study.nesting, tree);
    study.tree = study.nesting.depth ? tree : "";
    Report report = {0};
    const bool done =
        study_run(&study, &report) && (!export_path || study_export(&study, export_path, &report));
    if (done && !(export_path && strcmp(export_path, "-") == 0)) {
        (subject->json ? json_print : words_print)(&study);
    }
    study_free(&study);
    return message_report(&report);
}
