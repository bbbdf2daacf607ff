/* The warning for a filter that is far too loud. */
#ifndef FIRTREE_FILTERS_SHAPE_LOUD_H
#define FIRTREE_FILTERS_SHAPE_LOUD_H

#include "filters/taps.h"

/* Warns of routed taps whose peak gain is over +20 dB, past a linear gain that they are due. False
 * where there is no memory. */
bool taps_warn_if_loud(const Taps *taps, double due_gain, Report *report);

#endif
