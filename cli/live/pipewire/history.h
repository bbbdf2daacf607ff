/* The outputs that the user has chosen as the default, the newest first. */
#ifndef FIRTREE_CLI_LIVE_PIPEWIRE_HISTORY_H
#define FIRTREE_CLI_LIVE_PIPEWIRE_HISTORY_H

#include "cli/live/pipewire/graph.h"

enum { HISTORY_LENGTH = 16 };

typedef struct {
    char names[HISTORY_LENGTH][NODE_TEXT]; /* "" after the last */
} History;

bool history_has(const History *history, const char *name);

/* Puts the name first. */
void history_add(History *history, const char *name);

/* Adds the choices that WirePlumber has saved, if any, but for those of `own`.
 *
 * It tells its clients only the newest. After a crash that is the sink itself, and so it is after
 * logging out, since WirePlumber ends before it saves the default that was given back. */
void history_recall(History *history, const char *own);

#endif
