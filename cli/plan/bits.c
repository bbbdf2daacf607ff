#include "cli/plan/bits.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "algorithms/distributed.h"
#include "cli/message.h"
#include "cli/plan/views.h"
#include "filters/response.h"
#include "filters/status.h"

const char *const scheme_names[] = {
    [SCHEME_ROUND_TAPS] = "rounded_taps",
    [SCHEME_ROUND_SUBFILTERS] = "rounded_subfilters",
};

/* The error is measured at unit size, so that a small one stays above the floor of a Response. */
static bool peak_error_find(Outcome *outcome, uint32_t rate)
{
    const Effects *effects = &outcome->effects;
    float *taps = calloc(effects->error_length, sizeof *taps);
    double largest = 0;
    for (size_t i = 0; i < effects->error_length; i++) {
        largest = fmax(largest, fabs(effects->error_taps[i]));
    }
    for (size_t i = 0; taps && largest > 0 && i < effects->error_length; i++) {
        taps[i] = (float)(effects->error_taps[i] / largest);
    }
    firtree_filter filter = FIRTREE_FILTER_INIT;
    filter.paths = &(firtree_path){0, 0, taps, effects->error_length};
    filter.path_count = 1;
    Response response;
    const bool found = taps && response_measure(&filter, rate, &response);
    outcome->peak_error_db = found ? response.peak_gain_db + 20 * log10(largest) : 0;
    free(taps);
    return found;
}

static bool impulse_study(Study *study, size_t index)
{
    const Impulse *impulse = &study->taps->impulses[index];
    double *taps = calloc(impulse->length, sizeof *taps);
    for (size_t i = 0; taps && i < impulse->length; i++) {
        taps[i] = impulse->taps[i];
    }
    const Design design = {&study->nesting, taps, impulse->length, study->bits};
    bool done = taps != NULL;
    for (Scheme scheme = 0; done && scheme < SCHEME_COUNT; scheme++) {
        Outcome *outcome = &study->outcomes[index][scheme];
        done = quantise(&design, scheme, &outcome->quantised) &&
               quantise_effects(&design, &outcome->quantised, &outcome->effects) &&
               simulate(&design, &outcome->quantised, &outcome->effects, &outcome->simulation) &&
               peak_error_find(outcome, study->taps->rate);
        free(outcome->effects.error_taps);
        outcome->effects.error_taps = NULL;
    }
    free(taps);
    return done;
}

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

void study_json_heading(Json *json, const Study *study)
{
    json_integer(json, "bits", study->bits);
    json_string(json, "tree", study->tree);
    json_integer(json, "block", (int64_t)study->nesting.block);
    json_integer(json, "subfilters", (int64_t)study->nesting.leaves);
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

static bool study_run(Study *study, Report *report)
{
    const size_t length = taps_length(study->taps);
    if (length > QUANTISE_MAX_TAPS) {
        return report_error(report, taps_path(study->taps), 0,
                            "it has %zu taps, and the limit for --bits is %d; --length cuts it",
                            length, QUANTISE_MAX_TAPS);
    }
    if (study->nesting.block > QUANTISE_MAX_BLOCK) {
        return report_error(report, NULL, 0,
                            "the tree has a block of %zu, and the limit for --bits is %d",
                            study->nesting.block, QUANTISE_MAX_BLOCK);
    }
    study->outcomes = calloc(study->taps->impulse_count, sizeof *study->outcomes);
    bool done = study->outcomes != NULL;
    for (size_t i = 0; done && i < study->taps->impulse_count; i++) {
        done = impulse_study(study, i);
    }
    if (!done) {
        report_status(report, NULL, FIRTREE_NO_MEMORY);
    }
    return done;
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
    for (size_t i = 0; study.outcomes && i < study.taps->impulse_count; i++) {
        for (Scheme scheme = 0; scheme < SCHEME_COUNT; scheme++) {
            free(study.outcomes[i][scheme].quantised.words.taps);
        }
    }
    free(study.outcomes);
    return message_report(&report);
}
