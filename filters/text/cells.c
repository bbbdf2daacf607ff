#include "filters/text/cells.h"

#include <math.h>
#include <stdio.h>

#include "filters/text/rows.h"
#include "filters/text/words.h"

enum { LOOKED_AT_BYTES = 4096, GROUPED_BYTES = 48 };

static const char COMMENT_MARKS[] = "#*%/!";
static const char OPENING_MARKS[] = "|[({ ";
static const char CLOSING_MARKS[] = "])}";

bool cells_absent(const char *line)
{
    return !row_is_spreadsheet_error(line) &&
           (row_is_remark(line) || !row_next_field(line) || text_after(line, "```") ||
            !line[strspn(line, "-=+:| \t")]);
}

/* Something else has to part the columns, and no number may have a point. */
bool cells_have_decimal_commas(const Text *text, size_t most_lines)
{
    bool parted = false;
    Line line = {0};
    for (size_t seen = 0; seen < most_lines && text_next_line(text, &line); seen++) {
        Row row;
        if (cells_read(line.text, (Marks){.decimal_comma = true}, &row) && row.numbers > 1) {
            const size_t length = strcspn(line.text, "#");
            if (memchr(line.text, '.', length)) {
                return false;
            }
            parted |= strcspn(line.text, " \t;|\"") < length;
        }
    }
    return parted;
}

static bool is_group(const char *at, char mark)
{
    return *at == mark && strspn(at + 1, "0123456789") == 3;
}

/* "12,500.5". NULL where the number has no such mark. */
static const char *read_grouped(const char *at, char mark, bool decimal_comma, double *value)
{
    const size_t first = strspn(at, "0123456789");
    if (!first || first > 3 || *at == '0' || !is_group(at + first, mark)) {
        return NULL;
    }
    char plain[GROUPED_BYTES];
    snprintf(plain, sizeof plain, "%.*s%.40s", (int)first, at, at + first + 1);
    const char *end = text_number(plain, decimal_comma, value);
    return end ? at + (end - plain) + 1 : NULL;
}

/* Moves nothing unless the whole cell is a number, with or without quotes and a unit. */
static bool take_value(const char **at, Marks marks, char separator, Row *row)
{
    const char *rest = *at + strspn(*at, " ");
    const bool quoted = *rest == '"';
    const char *start = quoted ? text_skip_blanks(rest + 1) : rest;
    const bool decimal_comma = marks.decimal_comma && (quoted || marks.separator != ',');
    double value = 0;
    const char *grouped = marks.thousands && marks.grouped == (int)row->width
                              ? read_grouped(start, marks.thousands, decimal_comma, &value)
                              : NULL;
    if (!take_rest(&rest, grouped ? grouped : text_number(start, decimal_comma, &value))) {
        return false;
    }
    const char *end = rest;
    const bool cell_ends = separator == '\t' && rest[strspn(rest, " ")] == '\t';
    if (!cell_ends && (take_word(&rest, "kHz") || (*rest != ' ' && take_word(&rest, "k")))) {
        value *= 1000;
    } else if (!cell_ends && !take_word(&rest, "Hz") && !take_word(&rest, "dB")) {
        take_word(&rest, "oct");
    }
    if ((quoted && !take_mark(&rest, '"')) || !isfinite(value)) {
        return false;
    }
    rest += strspn(rest, CLOSING_MARKS);
    if (*rest != separator && !strchr(" \t#", *rest) && strcmp(rest, ";") != 0) {
        return false;
    }
    row->values[row->width] = value;
    row->starts[row->width] = start;
    row->ends[row->width] = end;
    row->has_thousands |= grouped != NULL;
    *at = strcmp(rest, ";") == 0 && separator != ';' ? rest + 1 : rest;
    return true;
}

/* Passes a cell of text, and tells whether anything is in it. */
static bool take_text(const char **at, char separator, Row *row)
{
    const char *start = *at + strspn(*at, " ");
    const char *closing = *start == '"' ? strchr(start + 1, '"') : NULL;
    const char *from = closing ? closing : start;
    *at = row->parted ? strchrnul(from, separator) : from + strcspn(from, " \t");
    if (!row->parted && !take_word(at, "shelf")) { /* types of two words, between blanks */
        take_word(at, "pass");
    }
    const char *end = *at;
    while (start < end && strchr(" \t\"", *start)) {
        start++;
    }
    while (start < end && strchr(" \t\"", end[-1])) {
        end--;
    }
    row->values[row->width] = NAN;
    row->starts[row->width] = start;
    row->ends[row->width] = end;
    return start < end;
}

static char find_separator(const char *line, size_t length)
{
    if (memchr(line, '|', length)) {
        return '|';
    }
    if (length && memchr(line, ';', length - 1)) {
        return ';';
    }
    return memchr(line, '\t', length) && !memmem(line, length, ",\t", 2) ? '\t' : ',';
}

void cells_split(const char *line, Marks marks, Row *row)
{
    const size_t seen = strnlen(line, LOOKED_AT_BYTES);
    const char *comment = memchr(line, '#', seen);
    const size_t length = comment ? (size_t)(comment - line) : seen;
    char separator = marks.separator;
    if (!separator) {
        separator = find_separator(line, length);
    }
    const bool commas_are_decimal =
        !marks.separator && marks.decimal_comma && separator == ',' && !memchr(line, '"', length);
    row->parted = separator != ' ' && !commas_are_decimal && memchr(line, separator, length);
    row->count = row->width = row->numbers = 0;
    row->has_thousands = false;
    line += strspn(line, OPENING_MARKS);
    for (bool more = true; more && row->width < ROW_COLUMNS; row->width++) {
        const bool number = take_value(&line, marks, separator, row);
        if (number || take_text(&line, separator, row)) {
            row->count = row->width + 1;
        }
        row->numbers += number;
        line += strspn(line, marks.separator == '\t' ? " " : " \t");
        more = *line == separator || !at_end(line);
        line += *line == separator;
        line += marks.separator == '\t' ? 0 : strspn(line, " \t");
    }
}

bool cells_read(const char *line, Marks marks, Row *row)
{
    cells_split(line, marks, row);
    const bool starts_with_text = isnan(row->values[0]) && row->starts[0] < row->ends[0];
    return row->numbers && !starts_with_text && (row->parted || row->numbers == row->count);
}

static size_t name_length(const char *at, char separator)
{
    const char *end = strchrnul(at, separator);
    /* Between blanks, a unit in brackets belongs to the name before it. */
    while (*end == ' ' && (end[1] == '(' || end[1] == '[')) {
        end = strchrnul(end + 1, separator);
    }
    return (size_t)(end - at);
}

void cells_read_names(const char *line, ColumnNames *names)
{
    const char *at = line + strspn(line, COMMENT_MARKS);
    const char *separator = "|;\t, ";
    while (separator[1] && !strchr(at, *separator)) {
        separator++;
    }
    names->separator = *separator;
    names->count = 0;
    at += *line == '|';
    for (size_t column = 0; *at && column < ROW_COLUMNS; column++) {
        at += strspn(at, " \"");
        const size_t length = name_length(at, *separator);
        size_t kept = length < ROW_NAME ? length : ROW_NAME - 1;
        while (kept && strchr(" \"", at[kept - 1])) {
            kept--;
        }
        memcpy(names->names[column], at, kept);
        names->names[column][kept] = 0;
        names->count = kept ? column + 1 : names->count;
        at += length + (at[length] != 0);
        at += *separator == '\t' ? strspn(at, "\t") : 0;
    }
}

double row_value(const Row *row, int column)
{
    return column >= 0 && (size_t)column < row->count ? row->values[column] : NAN;
}

void row_text(const Row *row, int column, char text[ROW_NAME])
{
    const bool there = column >= 0 && (size_t)column < row->count;
    const size_t length = there ? (size_t)(row->ends[column] - row->starts[column]) : 0;
    snprintf(text, ROW_NAME, "%.*s", length < ROW_NAME ? (int)length : ROW_NAME,
             there ? row->starts[column] : "");
}
