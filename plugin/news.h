/* Puts what the builder did into words and figures, for the window and the host's log. */
#ifndef FIRTREE_PLUGIN_NEWS_H
#define FIRTREE_PLUGIN_NEWS_H

#include "plugin/exchange.h"

#include <lv2/log/logger.h>

/* Of the filter that now plays; both are NULL for none. */
void news_describe(News *news, const Taps *taps, const firtree_plan *plan);

/* Of how a step ended. Logs what the last news did not hold, so a knob cannot flood the log. */
void news_conclude(News *news, const Report *report, bool has_filter, LV2_Log_Logger *logger);

#endif
