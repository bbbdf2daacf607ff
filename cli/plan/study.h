/* A filter's paths with quantised subfilters, by both schemes. */
#ifndef FIRTREE_CLI_PLAN_STUDY_H
#define FIRTREE_CLI_PLAN_STUDY_H

#include "algorithms/simulate.h"
#include "cli/json.h"
#include "filters/taps.h"

typedef struct {
    Quantised quantised;
    Effects effects;
    Simulation simulation;
    double peak_error_db; /* of the response, at its worst frequency */
} Outcome;

typedef struct {
    const Taps *taps;
    const char *tree;
    Nesting nesting;
    int bits;
    Outcome (*outcomes)[SCHEME_COUNT]; /* for each impulse */
} Study;

/* By Scheme. */
extern const char *const scheme_names[];

/* Fills `outcomes` from the other fields. Call study_free() after a failure too. */
bool study_run(Study *study, Report *report);
void study_free(Study *study);

/* The keys that the report and the exported file share. */
void study_json_heading(Json *json, const Study *study);

#endif
