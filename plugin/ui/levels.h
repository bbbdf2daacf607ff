/* What the meters show: peaks that fall slowly, and the highest since they were cleared. */
#ifndef FIRTREE_PLUGIN_UI_LEVELS_H
#define FIRTREE_PLUGIN_UI_LEVELS_H

#include "plugin/feed.h"

/* Gains, not decibels. All zeros is silence. */
typedef struct {
    float now[SIDE_COUNT][MAX_AUDIO];
    float highest[SIDE_COUNT];
} PeakLevels;

enum { METER_FLOOR_DB = -60, METER_TOP_DB = 6 };

/* Lets `seconds` go by, and then takes the peaks, unless those are NULL. True if anything moved. */
bool levels_follow(PeakLevels *levels, const float (*peaks)[MAX_AUDIO], double seconds);

bool levels_clipped(const PeakLevels *levels, Side side);

#endif
