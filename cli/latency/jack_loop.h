/* The loop on JACK. The stream's first pair of ports goes through what is measured, and its second
 * pair through a client that only copies, which measures the loop itself. */
#ifndef FIRTREE_CLI_LATENCY_JACK_LOOP_H
#define FIRTREE_CLI_LATENCY_JACK_LOOP_H

#include "cli/latency/measure.h"

/* Connects the running stream, and names the two ports in the measurement. `*wire` gets the copying
 * client, or NULL, which the caller closes after a failure too. */
bool jack_loop_close(Stream *stream, const Route *route, Stream **wire, Measurement *measurement,
                     Report *report);

/* What the server says of the delay between those ports, beyond the measured loop. */
int64_t jack_loop_reported(Stream *stream, const Measurement *measurement);

#endif
