/* From the sums of a mix to the paths of a matrix. */
#ifndef FIRTREE_FILTERS_EQ_PATHS_H
#define FIRTREE_FILTERS_EQ_PATHS_H

#include "filters/eq/mix.h"

/* Fills taps that have inputs and outputs but no paths yet. `file` is for messages. */
bool paths_design(const Script *script, const Mix *mix, const char *file, Taps *taps);

#endif
