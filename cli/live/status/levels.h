/* The meters as people read them. */
#ifndef FIRTREE_CLI_LIVE_STATUS_LEVELS_H
#define FIRTREE_CLI_LIVE_STATUS_LEVELS_H

#include "cli/live/player.h"

/* Peaks are linear, and fall back slowly. All zero is the start. */
typedef struct {
    float inputs[FIRTREE_MAX_CHANNELS];
    float outputs[FIRTREE_MAX_CHANNELS];
    unsigned clipped;
} Levels;

/* Reads the meters, `seconds` after the last time. */
void levels_update(Levels *levels, const Player *player, double seconds);

double level_db(float peak);

#endif
