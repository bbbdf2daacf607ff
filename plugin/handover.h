/* The builder's last step: from the request being served to a filter in the engine.
 * The caller holds the turn. A failure goes into the report, and the old filter plays on. */
#ifndef FIRTREE_PLUGIN_HANDOVER_H
#define FIRTREE_PLUGIN_HANDOVER_H

#include "plugin/builder_data.h"

bool handover_play(Builder *builder, const Source *source);
void handover_pass_through(Builder *builder);

/* Both plan anew for the taps that play: for another budget, and for another period. */
void handover_replan(Builder *builder);
void handover_replan_with_same_latency(Builder *builder);

#endif
