/* Bringing a filter to unity gain. */
#ifndef FIRTREE_FILTERS_SHAPE_NORMALISE_H
#define FIRTREE_FILTERS_SHAPE_NORMALISE_H

#include "filters/load.h"

/* The most by which sines at the inputs can grow at any output, as a factor. */
bool taps_peak_gain(const Taps *taps, double *gain, Report *report);

/* One gain for all paths, which the loudest output sets. A silent filter stays as it is. */
bool taps_normalise(Taps *taps, Normalise how, Report *report);

#endif
