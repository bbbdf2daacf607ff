/* A filter's paths with quantised subfilters, by both schemes. */
#ifndef FIRTREE_CLI_PLAN_BITS_H
#define FIRTREE_CLI_PLAN_BITS_H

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

/* The keys that the report and the exported file share. */
void study_json_heading(Json *json, const Study *study);

/* Writes the words and the modules' matrices, for porting. */
bool study_export(const Study *study, const char *path, Report *report);

#endif
