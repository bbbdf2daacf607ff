/* Reading a file that the user named. */
#ifndef FIRTREE_FILTERS_FORMATS_READ_H
#define FIRTREE_FILTERS_FORMATS_READ_H

#include "filters/formats/reader.h"

/* Lists the file, and reads it in the options' format: as channels, or as a matrix. */
Taps *reader_filter(Reader *reader, const char *path);

#endif
