/* Reads Equalizer APO's commands into a script. */
#ifndef FIRTREE_FILTERS_FORMATS_EQ_COMMANDS_H
#define FIRTREE_FILTERS_FORMATS_EQ_COMMANDS_H

#include "filters/formats/eq/script.h"

bool commands_or_table_recognise(const Text *text);
bool commands_or_table_read(Script *script, const Text *text);

#endif
