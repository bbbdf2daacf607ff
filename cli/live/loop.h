/* The live client's main loop. */
#ifndef FIRTREE_CLI_LIVE_LOOP_H
#define FIRTREE_CLI_LIVE_LOOP_H

#include "cli/live/events.h"

/* Serves commands, files, signals and the server until it is time to stop. Returns the exit
 * status. */
int loop_run(Client *client);

#endif
