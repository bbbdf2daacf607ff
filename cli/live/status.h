/* The state of a player, as a line of text and as JSON. */
#ifndef FIRTREE_CLI_LIVE_STATUS_H
#define FIRTREE_CLI_LIVE_STATUS_H

#include "cli/json.h"
#include "cli/live/player.h"

/* Peaks are linear, and fall back slowly. All zero is the start. */
typedef struct {
    float inputs[FIRTREE_MAX_CHANNELS];
    float outputs[FIRTREE_MAX_CHANNELS];
    unsigned clipped;
} Levels;

/* Reads the meters, `seconds` after the last time. */
void levels_update(Levels *levels, const Player *player, double seconds);

/* The file, its size, the plan and the delay. */
void status_describe_filter(const Player *player, char *text, size_t size);
void status_json_filter(const Player *player, Json *json);

/* The back end, rate and period. */
void status_describe_stream(const Player *player, char *text, size_t size);
void status_json_stream(const Player *player, Json *json);

/* Meters, clipping, load, xruns, delay and plan. The meters get bars where `columns` has room. */
void status_describe_activity(const Player *player, const Levels *levels, size_t columns,
                              char *text, size_t size);
void status_json_activity(const Player *player, const Levels *levels, Json *json);

#endif
