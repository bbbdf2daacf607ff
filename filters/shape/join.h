/* Putting the channels of several files side by side. */
#ifndef FIRTREE_FILTERS_SHAPE_JOIN_H
#define FIRTREE_FILTERS_SHAPE_JOIN_H

#include "filters/taps.h"

/* A matrix of one path, such as an EQ that names no channel, becomes one channel. Any other is
 * refused. `path` is for messages. */
bool taps_as_channels(Taps *taps, const char *path, Report *report);

/* Appends the channels of `more`, which it may change too. They end with one rate and one latency.
 */
bool taps_join(Taps *taps, Taps *more, const char *path, Report *report);

#endif
