/* Lines among commands that are none. Equalizer APO passes over them all, in silence. */
#ifndef FIRTREE_FILTERS_FORMATS_EQ_STRAY_H
#define FIRTREE_FILTERS_FORMATS_EQ_STRAY_H

#include "filters/formats/eq/script.h"

/* Whether the line is plainly meant as a filter. */
bool stray_is_mistyped(const char *line);

/* Refuses such a line, warns of one that may be meant to do something, and passes the rest.
 * `starts_as_command` tells that its first word is that of a command. */
bool stray_read(const Place *place, const char *line, bool starts_as_command);

#endif
