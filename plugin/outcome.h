/* Puts what the builder did into words and figures, for the window and the host's log. */
#ifndef FIRTREE_PLUGIN_OUTCOME_H
#define FIRTREE_PLUGIN_OUTCOME_H

#include "filters/taps.h"
#include "plugin/builder_link.h"

#include <lv2/log/logger.h>

/* Of the filter that now plays; both are NULL for none. */
void outcome_describe(Outcome *outcome, const Taps *taps, const firtree_plan *plan);

/* Of how a step ended. Logs what the last outcome did not hold, so a knob cannot flood the log. */
void outcome_conclude(Outcome *outcome, const Report *report, bool has_filter,
                      LV2_Log_Logger *logger);

#endif
