#include "cli/plan/study.h"

#include <math.h>
#include <stdlib.h>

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
    const Design design = {&study->nesting, taps, impulse->length, study->bits, study->tree};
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

bool study_run(Study *study, Report *report)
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

void study_free(Study *study)
{
    for (size_t i = 0; study->outcomes && i < study->taps->impulse_count; i++) {
        for (Scheme scheme = 0; scheme < SCHEME_COUNT; scheme++) {
            free(study->outcomes[i][scheme].quantised.words.taps);
        }
    }
    free(study->outcomes);
}

void study_json_heading(Json *json, const Study *study)
{
    json_integer(json, "bits", study->bits);
    json_string(json, "tree", study->tree);
    json_integer(json, "block", (int64_t)study->nesting.block);
    json_integer(json, "subfilters", (int64_t)study->nesting.leaves);
}
