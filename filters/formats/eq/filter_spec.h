/* One filter as a line or a table's row gives it: a type and its values. */
#ifndef FIRTREE_FILTERS_FORMATS_EQ_FILTER_SPEC_H
#define FIRTREE_FILTERS_FORMATS_EQ_FILTER_SPEC_H

#include "filters/formats/eq/script.h"

/* What is not given is 0, but for the gain, which is then NaN. */
typedef struct {
    const struct FilterType *type;
    double frequency, gain, q, octaves, slope;
    double new_frequency, new_q; /* of a Linkwitz transform */
    bool thousands;              /* the mark in Fc was taken to part thousands */
} FilterSpec;

/* Starts a spec from a type such as "PK", "LP Q", "LS 6dB" or "Low shelf", or moves nothing. */
bool filter_spec_take_type(const char **at, FilterSpec *spec);

/* The same for the whole of a table's cell, which may end in "EQ" or "filter". */
bool filter_spec_of_cell(const char *cell, FilterSpec *spec);

/* Checks it, and appends its section to the script. */
bool filter_spec_add(Place *place, FilterSpec spec);

#endif
