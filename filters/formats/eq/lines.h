/* The readers of single commands. Each is given what follows its command's colon. */
#ifndef FIRTREE_FILTERS_FORMATS_EQ_LINES_H
#define FIRTREE_FILTERS_FORMATS_EQ_LINES_H

#include "filters/formats/eq/script.h"

bool read_preamp(Place *place, const char *at);
bool read_delay(Place *place, const char *at);
bool read_graphic(Place *place, const char *at);
bool read_filter(Place *place, const char *at);
bool read_coefficients(Place *place, const char *at); /* after "Filter: ON IIR" */
bool read_channel(Place *place, const char *at);
bool read_copy(Place *place, const char *at);
bool read_room(Place *place, const char *at);
bool read_convolution(Place *place, const char *at);

/* Finds the file that the rest of the line names. */
bool locate_named_file(const Place *place, const char *at, char path[PATH_MAX]);

#endif
