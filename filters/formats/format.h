/* A row of table.h. */
#ifndef FIRTREE_FILTERS_FORMATS_FORMAT_H
#define FIRTREE_FILTERS_FORMATS_FORMAT_H

#include "filters/formats/input.h"
#include "filters/formats/reader.h"

/* Stands for all the names of raw formats. */
#define FORMAT_RAW "S16_LE"

/* A format has the pair of functions for a file's bytes, or the pair for decoded text. One whose
 * indentation matters claims the text, and reads the file.
 *
 * A claim is quick, and says nothing of faults. Without one, the row takes whatever comes to it.
 * A reader gives channels or a matrix, with a rate of 0 where the file states none, or NULL and an
 * error. Without one, the file is refused by its title, with `library` or `instead`. */
typedef struct {
    const char *name;  /* for LoadOptions.format, or NULL. Of rows that share one, the last is
                          taken where none claims the file. */
    const char *title; /* follows "this is" */
    bool holds_taps;   /* and names no other file, so that a description may include it */

    bool (*claims_file)(const Input *input);
    Taps *(*read_file)(Reader *reader, const Input *input);
    bool (*claims_text)(const Text *text);
    Taps *(*read_text)(Reader *reader, const Text *text);

    const char *library; /* that the reader needs, and that a build may lack */
    const char *instead; /* what to do with a format that no build reads */
} Format;

#endif
