/* The rows of numbers in text: which lines they are, and how their fields are divided. */
#ifndef FIRTREE_FILTERS_TEXT_ROWS_H
#define FIRTREE_FILTERS_TEXT_ROWS_H

#include "filters/text/text.h"

typedef enum { COMMAS_UNKNOWN, COMMAS_SEPARATE, COMMAS_DECIMAL } Commas;

bool row_is_remark(const char *line);

/* Such as #N/A, which would otherwise start a comment. */
bool row_is_spreadsheet_error(const char *at);

/* Passes separators, quotes and brackets. Gives NULL at the line's end or at a comment. */
const char *row_next_field(const char *at);

/* Reads a field that is wholly a number, and returns what follows it, or NULL. */
const char *row_number(const char *field, Commas commas, double *number);

/* Counts without reading the numbers, and stops once past `most`. */
size_t row_count_fields(const char *line, Commas commas, size_t most);

/* Steps to the next line that has a field. */
bool row_next(const Text *text, Line *line);

/* Decides, once for the rows from `first` on, what a comma between digits is. */
bool rows_judge_commas(const Text *text, Line first, Commas *commas, Report *report);

#endif
