/* Two filters played as one, as for two microphones on a cabinet. Not for the audio thread.
 * Both must be routed, to matrices of one size, and at one rate. */
#ifndef FIRTREE_FILTERS_BLEND_H
#define FIRTREE_FILTERS_BLEND_H

#include "filters/taps.h"

/* Delays the one with less latency, so that one figure is true of both. */
bool taps_match_latency(Taps *first, Taps *second, Report *report);

/* Pads the longest impulse of the shorter one, so that both fade out and reverse about one end. */
bool taps_match_length(Taps *first, Taps *second, Report *report);

typedef struct {
    float lag; /* frames by which the second came after the first */
    bool inverted;
} Alignment;

/* Gives the second the timing and the polarity at which it is most like the first. All its paths
 * move together. It stays as it is where the two have no path in common. */
bool taps_align(const Taps *first, Taps *second, Alignment *found, Report *report);

/* (1 - share) first + share second, described as the first is. NULL on failure. */
Taps *taps_blend(const Taps *first, const Taps *second, double share, Report *report);

#endif
