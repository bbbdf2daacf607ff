/* The lines of a table, whose cells may be empty or carry units, as those of taps may not. */
#ifndef FIRTREE_FILTERS_TEXT_CELLS_H
#define FIRTREE_FILTERS_TEXT_CELLS_H

#include "filters/text/text.h"

enum { ROW_COLUMNS = 32, ROW_NAME = 48 };

typedef struct {
    double values[ROW_COLUMNS]; /* NaN for a cell that is no number */
    size_t count;               /* up to the last cell that is not empty */
    size_t width;               /* with the empty ones after it */
    size_t numbers;
} Row;

typedef struct {
    char names[ROW_COLUMNS][ROW_NAME];
    size_t count;
} Heading;

/* A comment, or only separators. */
bool cells_absent(const char *line);

/* Whether commas in the numbers of this text are decimal marks, and do not part its columns. */
bool cells_have_decimal_commas(const Text *text, size_t most_lines);

/* False unless the line starts with a number or an empty cell, and has a number. Cells of other
 * text need a separator that is no space. */
bool cells_read(const char *line, bool decimal_comma, Row *row);

/* Any line can be read as names; a comment loses its mark. */
void cells_read_heading(const char *line, Heading *heading);

#endif
