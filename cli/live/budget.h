/* Spends --max-delay: on the device's buffers, the filter's own latency, and the plan. */
#ifndef FIRTREE_CLI_LIVE_BUDGET_H
#define FIRTREE_CLI_LIVE_BUDGET_H

#include "cli/live/stream.h"

/* The engine's options at the stream's present period, with what is left of the budget. Where
 * nothing can fit, that is a warning, or an error if `may_refuse` and the device is ours. */
bool budget_options(const EngineSettings *settings, const Stream *stream,
                    const firtree_filter *filter, bool may_refuse, firtree_options *options,
                    Report *report);

/* Configures the stream. Where its period is free, it takes the one that fits the budget and is
 * cheapest together with its plan, or else the one with the least delay. */
bool budget_configure(const EngineSettings *settings, Stream *stream, const firtree_filter *filter,
                      StreamLayout *layout, Report *report);

#endif
