/* How a user of the window, who has no flags to give, supplies what the loader needs. */
#ifndef FIRTREE_PLUGIN_CURES_H
#define FIRTREE_PLUGIN_CURES_H

#include "filters/report.h"

extern const Cures window_cures;

#endif
