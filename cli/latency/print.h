/* A measurement on standard output. */
#ifndef FIRTREE_CLI_LATENCY_PRINT_H
#define FIRTREE_CLI_LATENCY_PRINT_H

#include "cli/latency/measure.h"

/* For one that found its echo. */
void measurement_print(const Measurement *measurement);

/* For any, or NULL where none could be made. `failure` is NULL, or why the exit status is not 0. */
void measurement_print_json(const Measurement *measurement, const char *failure);

#endif
