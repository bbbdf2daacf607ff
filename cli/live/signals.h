/* Takes SIGINT, SIGTERM and SIGHUP on a thread of their own, so that none interrupts the audio. */
#ifndef FIRTREE_CLI_LIVE_SIGNALS_H
#define FIRTREE_CLI_LIVE_SIGNALS_H

#include "filters/report.h"

/* Call it before any other thread exists. If the program is still there some seconds after SIGINT
 * or SIGTERM (the server hangs, or nobody reads the output), it ends with `stop_status`. */
bool signals_begin(int stop_status, Report *report);

/* Whether SIGINT or SIGTERM has come. */
bool signals_stop_wanted(void);

/* Whether SIGHUP has come since the last call. */
bool signals_take_hangup(void);

#endif
