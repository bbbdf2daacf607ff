/* What the readers of all formats share: the options, the report, and the way to other files. */
#ifndef FIRTREE_FILTERS_FORMATS_READER_H
#define FIRTREE_FILTERS_FORMATS_READER_H

#include <limits.h>

#include "filters/formats/input.h"
#include "filters/load.h"
#include "filters/text/rows.h"

/* From read_begin(). */
typedef struct Reader {
    const LoadOptions *options;
    Report *report;
    FileList files; /* so far; the loader hands them to the taps */
    unsigned includes;

    /* What the user said of the file that is being read. */
    const char *format; /* or NULL */
    Commas commas;

    /* reader_channels() for a file that is open. It leads back to the table of formats. */
    Taps *(*read_channels)(struct Reader *reader, const Input *input);
} Reader;

/* The rate at which to design a description. */
uint32_t reader_running_rate(const Reader *reader);

/* Finds the file that `line` of `from` names, and lists it. Copes with links, the caller's
 * IncludeMap, and names written on Windows. Fails, naming that line, where there is no such file
 * or there have been too many. Loops and LOAD_MAX_DEPTH are for the caller: paths that come from
 * here are canonical, and so can be compared. */
bool reader_locate(Reader *reader, const Text *from, long line, const char *name,
                   char path[PATH_MAX]);

/* Reads and decodes a text file. `path` must outlive `text`. */
bool reader_text(Reader *reader, const char *path, Text *text);

/* Reads an included file of taps (audio, text or raw), as channels at the file's own rate. */
Taps *reader_channels(Reader *reader, const char *path);

#endif
