/* The builder's last step: from the request being served to a filter in the engine.
 * The caller holds the turn. A failure goes into a report, and the old filter plays on. */
#ifndef FIRTREE_PLUGIN_HANDOVER_H
#define FIRTREE_PLUGIN_HANDOVER_H

#include "plugin/builder_data.h"

/* A convolver with no file passes its input through. */
bool handover_play(Builder *builder, Report *report);

/* Both plan anew for the taps that play: for another budget, and for another period. */
void handover_replan(Builder *builder);
void handover_replan_with_same_latency(Builder *builder);

#endif
