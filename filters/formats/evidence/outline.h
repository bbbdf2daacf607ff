/* Where a table's heading and rows are, and how it writes its numbers. */
#ifndef FIRTREE_FILTERS_FORMATS_EVIDENCE_OUTLINE_H
#define FIRTREE_FILTERS_FORMATS_EVIDENCE_OUTLINE_H

#include "filters/text/cells.h"
#include "filters/text/rows.h"

/* Lines that are looked at to tell what a text is. */
enum { RECOGNISE_LINES = 4096 };

typedef struct {
    const Text *text;
    Marks marks;
    ColumnNames heading; /* with no names where there is none */
    Line heading_line;
    Line before_rows;
    Line first_line; /* with no text where there are no rows */
    Row first;
    bool plain_decimal_comma; /* before any thousands mark was tried */
    bool lists_filters;       /* by its heading, or by the types in its rows */
} Outline;

void outline_find(const Text *text, Commas commas, Outline *outline);

/* Whether the line names a frequency, and a width or a type. */
bool outline_heads_filters(const char *line, ColumnNames *names);

/* The column that holds a type of filter, or NO_COLUMN. */
int outline_type_column(const Row *row);

/* Takes the thousands mark, if any, under which the most rows hold frequencies in order. False
 * where they would be in order without it too, so that it is a guess. */
bool outline_settle_thousands(Outline *outline, int column, size_t most_lines);

#endif
