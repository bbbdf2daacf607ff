/* How a user of the window, who has no flags to give, supplies what the loader needs. */
#ifndef FIRTREE_PLUGIN_CURES_H
#define FIRTREE_PLUGIN_CURES_H

#include "filters/report.h"

/* The window knows the warning of a loud filter by this, and has its own with a button. */
#define CURE_FOR_LOUDNESS "set Normalise to Loudness, or turn Wet down"

extern const Cures window_cures;

#endif
