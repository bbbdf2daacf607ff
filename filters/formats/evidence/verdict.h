/* What a table of numbers is: taps, a curve or a list of filters. All the evidence is weighed here,
 * and the readers only carry the verdict out. */
#ifndef FIRTREE_FILTERS_FORMATS_EVIDENCE_VERDICT_H
#define FIRTREE_FILTERS_FORMATS_EVIDENCE_VERDICT_H

#include "filters/formats/evidence/series.h"

typedef enum {
    TABLE_TAPS, /* also where nothing else fits */
    TABLE_CURVE,
    TABLE_FILTERS,
    TABLE_UNCLEAR
} TableKind;

/* A column beside taps that is no channel. */
typedef struct {
    int column; /* or NO_COLUMN */
    bool named; /* by the heading, and so no guess */
    Precision precision;
} Axis;

typedef struct {
    TableKind kind;
    /* What was guessed, or for TABLE_UNCLEAR the likely readings and the cure. Or NULL. */
    const char *doubt;
    Outline outline;

    int frequency; /* the column, were this a curve */

    Axis index;
    Axis time;
    Timing timing;
} Verdict;

void verdict_reach(const Text *text, Commas commas, Verdict *verdict);

#endif
