/* Puts what the builder did into words and figures, for the window and the host's log. */
#ifndef FIRTREE_PLUGIN_OUTCOME_H
#define FIRTREE_PLUGIN_OUTCOME_H

#include "filters/taps.h"
#include "plugin/builder_link.h"

#include <lv2/log/logger.h>

/* Of the filter that now plays; both are NULL for none. */
void outcome_describe(Outcome *outcome, const Taps *taps, const firtree_plan *plan);

/* Of what the files leave open. The list ends in NULL, and its first devices are the ones offered.
 */
void outcome_ask(Outcome *outcome, const Questions *const *questions);

/* Of how a step ended, from a list of reports that ends in NULL. Logs what the last outcome did not
 * hold, so a knob cannot flood the log. */
void outcome_conclude(Outcome *outcome, const Report *const *reports, bool has_filter,
                      LV2_Log_Logger *logger);

#endif
