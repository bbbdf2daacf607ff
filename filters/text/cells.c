#include "filters/text/cells.h"

#include <math.h>

#include "filters/text/rows.h"
#include "filters/text/words.h"

static const char COMMENT_MARKS[] = "#*%/!";

bool cells_absent(const char *line)
{
    return !row_is_spreadsheet_error(line) &&
           (row_is_remark(line) || !row_next_field(line) || text_after(line, "```"));
}

/* Something else has to part the columns, and no number may have a point. */
bool cells_have_decimal_commas(const Text *text, size_t most_lines)
{
    bool parted = false;
    Line line = {0};
    for (size_t seen = 0; seen < most_lines && text_next_line(text, &line); seen++) {
        Row row;
        if (cells_read(line.text, true, &row) && row.numbers > 1) {
            const size_t length = strcspn(line.text, "#");
            if (memchr(line.text, '.', length)) {
                return false;
            }
            parted |= strcspn(line.text, " \t;\"") < length;
        }
    }
    return parted;
}

/* Moves nothing unless the whole cell is a number, with or without quotes and a unit. */
static bool take_value(const char **at, bool decimal_comma, char separator, double *value)
{
    const char *rest = *at;
    const bool quoted = take_mark(&rest, '"');
    if (!take_rest(&rest, text_number(text_skip_blanks(rest), decimal_comma, value))) {
        return false;
    }
    if (take_word(&rest, "kHz")) {
        *value *= 1000;
    } else if (!take_word(&rest, "Hz")) {
        take_word(&rest, "dB");
    }
    const bool whole = (!quoted || take_mark(&rest, '"')) &&
                       (*rest == separator || strchr(" \t#", *rest)) && isfinite(*value);
    return take_rest(at, whole ? rest : NULL);
}

/* Passes a cell of text, and tells whether anything is in it. */
static bool take_text(const char **at, char separator)
{
    const char *start = *at + strspn(*at, " ");
    const char *closing = *start == '"' ? strchr(start + 1, '"') : NULL;
    *at = strchrnul(closing ? closing : start, separator);
    return strspn(start, " \t\"") < (size_t)(*at - start);
}

bool cells_read(const char *line, bool decimal_comma, Row *row)
{
    const size_t length = strcspn(line, "#");
    const char separator = memchr(line, ';', length)                            ? ';'
                           : memchr(line, '\t', length) && !strstr(line, ",\t") ? '\t'
                                                                                : ',';
    const bool parted = memchr(line, separator, length);
    row->count = row->width = row->numbers = 0;
    for (bool more = true; more; row->width++) {
        double value = 0;
        const bool number = take_value(&line, decimal_comma, separator, &value);
        const bool filled = number || take_text(&line, separator);
        if ((filled && !number && (!row->width || !parted)) ||
            (filled && row->width >= ROW_COLUMNS)) {
            return false;
        }
        if (row->width < ROW_COLUMNS) {
            row->values[row->width] = number ? value : NAN;
        }
        row->count = filled ? row->width + 1 : row->count;
        row->numbers += number;
        line = text_skip_blanks(line); /* tabs that line columns up count as one */
        more = take_mark(&line, separator) || !at_end(line);
    }
    return row->numbers > 0;
}

static size_t name_length(const char *at, const char *separators)
{
    size_t length = strcspn(at, separators);
    /* Between blanks, a unit in brackets belongs to the name before it. */
    while (at[length] == ' ' && (at[length + 1] == '(' || at[length + 1] == '[')) {
        length += 1 + strcspn(at + length + 1, separators);
    }
    return length;
}

void cells_read_heading(const char *line, Heading *heading)
{
    const char *at = line + strspn(line, COMMENT_MARKS);
    const char *separators = strchr(at, ';')    ? ";"
                             : strchr(at, '\t') ? "\t"
                             : strchr(at, ',')  ? ","
                                                : " ";
    heading->count = 0;
    for (size_t column = 0; *at && column < ROW_COLUMNS; column++) {
        at += strspn(at, " \"");
        const size_t length = name_length(at, separators);
        size_t kept = length < ROW_NAME ? length : ROW_NAME - 1;
        while (kept && strchr(" \"", at[kept - 1])) {
            kept--;
        }
        memcpy(heading->names[column], at, kept);
        heading->names[column][kept] = 0;
        heading->count = kept ? column + 1 : heading->count;
        at += length + (at[length] != 0);
    }
}
