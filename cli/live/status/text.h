/* The state of a player, as lines of text. */
#ifndef FIRTREE_CLI_LIVE_STATUS_TEXT_H
#define FIRTREE_CLI_LIVE_STATUS_TEXT_H

#include "cli/live/status/levels.h"

enum { PLAN_TEXT = 192 };

/* The head and then each stage's block, as "2x2x2+64+1024". */
void status_describe_plan(const firtree_plan *plan, char text[PLAN_TEXT]);

/* The file, its size, the plan and the delay. */
void status_describe_filter(const Player *player, char *text, size_t size);

/* The back end, rate and period. */
void status_describe_stream(const Player *player, char *text, size_t size);

/* Meters, clipping, load, xruns, delay and plan. The meters get bars where `columns` has room. */
void status_describe_activity(const Player *player, const Levels *levels, size_t columns,
                              char *text, size_t size);

#endif
