/* The loop on JACK. The stream's first pair of ports goes through what is measured, and its second
 * pair is joined directly, which measures the loop itself. */
#ifndef FIRTREE_CLI_LATENCY_JACK_LOOP_H
#define FIRTREE_CLI_LATENCY_JACK_LOOP_H

#include "cli/latency/measure.h"

/* Connects the running stream, and names the two ports in the measurement. */
bool jack_loop_close(Stream *stream, const Route *route, Measurement *measurement, Report *report);

/* What the server says of the delay between those ports, beyond the measured loop. */
int64_t jack_loop_reported(Stream *stream, const Measurement *measurement);

#endif
