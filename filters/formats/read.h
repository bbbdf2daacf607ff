/* Reading a file in whichever format of the table it has. */
#ifndef FIRTREE_FILTERS_FORMATS_READ_H
#define FIRTREE_FILTERS_FORMATS_READ_H

#include "filters/formats/reader.h"

/* The caller clears its `files` at the end. */
Reader read_begin(const LoadOptions *options, Report *report);

/* Lists a file that the user named, and reads it in the options' format: as channels, or as a
 * matrix. */
Taps *read_filter_file(Reader *reader, const char *path);

#endif
