/* The lines of a table, as spreadsheets and measuring programs write them. */
#ifndef FIRTREE_FILTERS_EQ_ROW_H
#define FIRTREE_FILTERS_EQ_ROW_H

#include "filters/text.h"

enum { ROW_COLUMNS = 32, ROW_NAME = 48 };

typedef struct {
    double values[ROW_COLUMNS]; /* NaN for a cell that is empty */
    size_t count;               /* up to the last that is not */
} Row;

typedef struct {
    char names[ROW_COLUMNS][ROW_NAME];
    size_t count;
} Heading;

bool row_is_comment(const char *line);

/* Whether commas in the numbers of this text are decimal marks, and do not part its columns. */
bool rows_have_decimal_commas(const Text *text, size_t most_lines);

/* False where the line is not all numbers. */
bool row_read(const char *line, bool decimal_comma, Row *row);

/* Any line can be read as names; a comment loses its mark. */
void row_read_heading(const char *line, Heading *heading);

#endif
