/* From the sums of a flow to the paths of a matrix. */
#ifndef FIRTREE_FILTERS_FORMATS_EQ_PATHS_H
#define FIRTREE_FILTERS_FORMATS_EQ_PATHS_H

#include "filters/formats/eq/flow.h"

/* Fills taps that have inputs and outputs but no paths yet. `file` is for messages. */
bool paths_design(const Script *script, const Flow *flow, const char *file, Taps *taps);

#endif
