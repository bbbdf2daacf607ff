/* Reads Equalizer APO's commands into a script. */
#ifndef FIRTREE_FILTERS_FORMATS_EQ_COMMANDS_H
#define FIRTREE_FILTERS_FORMATS_EQ_COMMANDS_H

#include "filters/formats/eq/script.h"

bool commands_recognise(const Text *text);
bool commands_or_table_read(Script *script, const Text *text);

/* Each is given what follows its command's colon. */
bool read_filter(Place *place, const char *at);
bool read_coefficients(Place *place, const char *at); /* after "Filter: ON IIR" */
bool read_channel(Place *place, const char *at);
bool read_copy(Place *place, const char *at);
bool read_room(Place *place, const char *at);

#endif
