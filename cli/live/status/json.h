/* The state of a player, as the three groups of JSON keys in docs/live.md. */
#ifndef FIRTREE_CLI_LIVE_STATUS_JSON_H
#define FIRTREE_CLI_LIVE_STATUS_JSON_H

#include "cli/json.h"
#include "cli/live/status/levels.h"

void status_json_filter(const Player *player, Json *json);
void status_json_stream(const Player *player, Json *json);
void status_json_activity(const Player *player, const Levels *levels, Json *json);

#endif
