#include "filters/eq/cells.h"

#include <math.h>

#include "filters/eq/words.h"
#include "filters/rows.h"

static const char COMMENT_MARKS[] = "#*%/!";

bool cells_absent(const char *line)
{
    return row_is_remark(line) || !row_next_field(line);
}

/* Something else has to part the columns, and no number may have a point. */
bool cells_have_decimal_commas(const Text *text, size_t most_lines)
{
    bool parted = false;
    Line line = {0};
    for (size_t seen = 0; seen < most_lines && text_next_line(text, &line); seen++) {
        Row row;
        if (cells_read(line.text, true, &row) && row.count > 1) {
            const size_t length = strcspn(line.text, "#");
            if (memchr(line.text, '.', length)) {
                return false;
            }
            parted |= strcspn(line.text, " \t;\"") < length;
        }
    }
    return parted;
}

static bool take_cell(const char **at, bool decimal_comma, double *value)
{
    const bool quoted = take_mark(at, '"');
    *value = NAN;
    if (take_rest(at, text_number(text_skip_blanks(*at), decimal_comma, value))) {
        if (take_word(at, "kHz")) {
            *value *= 1000;
        } else if (!take_word(at, "Hz")) {
            take_word(at, "dB");
        }
    } else {
        *value = NAN;
        take_word(at, "NaN");
    }
    return !quoted || take_mark(at, '"');
}

bool cells_read(const char *line, bool decimal_comma, Row *row)
{
    const char separator = memchr(line, ';', strcspn(line, "#")) ? ';' : ',';
    row->count = 0;
    for (size_t column = 0; !at_end(line); column++) {
        const char *start = line;
        double value = 0;
        if (!take_cell(&line, decimal_comma, &value)) {
            return false;
        }
        if (!take_mark(&line, separator) && (line == start || !strchr(" \t#", *line))) {
            return false;
        }
        if (column < ROW_COLUMNS) {
            row->values[column] = value;
            row->count = isnan(value) ? row->count : column + 1;
        } else if (!isnan(value)) {
            return false;
        }
    }
    return row->count > 0;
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
