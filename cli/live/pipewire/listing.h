/* PipeWire's outputs, for --list-devices. */
#ifndef FIRTREE_CLI_LIVE_PIPEWIRE_LISTING_H
#define FIRTREE_CLI_LIVE_PIPEWIRE_LISTING_H

#include "cli/json.h"
#include "filters/report.h"

/* Adds the key "sinks" to an open object, or with NULL prints a table. */
bool pipewire_list_outputs(Json *json, Report *report);

#endif
