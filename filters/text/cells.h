/* The lines of a table, whose cells may be empty, carry units or hold words, as those of taps may
 * not. */
#ifndef FIRTREE_FILTERS_TEXT_CELLS_H
#define FIRTREE_FILTERS_TEXT_CELLS_H

#include "filters/text/text.h"

/* Later columns are not looked at. */
enum { ROW_COLUMNS = 32, ROW_NAME = 48, NO_COLUMN = -1 };

/* How a table writes its numbers. */
typedef struct {
    bool decimal_comma;
    char separator; /* 0 leaves it to each line, and then tabs that line columns up count as one */
    char thousands; /* or 0 */
    int grouped;    /* the one column that has that mark */
} Marks;

typedef struct {
    double values[ROW_COLUMNS];      /* NaN for a cell that is no number */
    const char *starts[ROW_COLUMNS]; /* without blanks and quotes */
    const char *ends[ROW_COLUMNS];
    size_t count; /* up to the last cell that is not empty */
    size_t width; /* with the empty ones after it */
    size_t numbers;
    bool parted;        /* by more than blanks */
    bool has_thousands; /* the mark was met */
} Row;

typedef struct {
    char names[ROW_COLUMNS][ROW_NAME];
    size_t count;
    char separator;
} ColumnNames;

/* A comment, a rule, or only separators. */
bool cells_absent(const char *line);

/* Whether commas in the numbers of this text are decimal marks, and do not part its columns. */
bool cells_have_decimal_commas(const Text *text, size_t most_lines);

/* Any line has cells. */
void cells_split(const char *line, Marks marks, Row *row);

/* The same, but false unless the line starts with a number or an empty cell, and has a number.
 * Cells of other text need a separator that is no space. */
bool cells_read(const char *line, Marks marks, Row *row);

/* Any line can be read as names; a comment loses its mark. */
void cells_read_names(const char *line, ColumnNames *names);

/* NaN where the row has no number there. */
double row_value(const Row *row, int column);

/* Copies a cell, or as much as fits. It is "" where the row has none there. */
void row_text(const Row *row, int column, char text[ROW_NAME]);

#endif
