#include "filters/formats/evidence/outline.h"

#include <math.h>

#include "filters/formats/eq/filter_spec.h"
#include "filters/formats/eq/stray.h"
#include "filters/formats/evidence/roles.h"
#include "filters/formats/evidence/stated_rate.h"
#include "filters/text/words.h"

/* In Hz. A curve that ends under the first or over the second is hardly one for audio. */
enum { LOWEST_END = 25, HIGHEST_END = 400000, LOWEST_AMONG_THOUSANDS = 5 };

static const Marks groupings[] = {
    {false, 0, ',', 0}, {true, 0, '.', 0},   {false, 0, '.', 0}, {false, 0, ' ', 0},
    {true, 0, ' ', 0},  {false, 0, '\'', 0}, {true, 0, '\'', 0},
};

enum { GROUPINGS = sizeof groupings / sizeof *groupings };

/* "fc = 100 Hz" and "48000" belong to titles. */
static bool states_values(const ColumnNames *names)
{
    for (size_t column = 0; column < names->count; column++) {
        const char *name = names->names[column];
        const char *sign = strpbrk(name, "=:");
        if (text_is_digit(*name) || (sign && strpbrk(sign, "0123456789"))) {
            return true;
        }
    }
    return false;
}

bool outline_heads_filters(const char *line, ColumnNames *names)
{
    cells_read_names(line, names);
    const int frequency = role_column(names, ROLE_FREQUENCY);
    return frequency != NO_COLUMN && !states_values(names) &&
           !strpbrk(names->names[frequency], "123456789") &&
           (role_column(names, ROLE_Q) != NO_COLUMN || role_column(names, ROLE_TYPE) != NO_COLUMN ||
            role_column(names, ROLE_BANDWIDTH) != NO_COLUMN);
}

int outline_type_column(const Row *row)
{
    for (int column = 0; column < (int)row->count; column++) {
        if (isnan(row->values[column])) {
            char cell[ROW_NAME];
            row_text(row, column, cell);
            FilterSpec spec;
            if (filter_spec_of_cell(cell, &spec)) {
                return column;
            }
        }
    }
    return NO_COLUMN;
}

static bool is_typed_row(const Row *row)
{
    const int type = outline_type_column(row);
    int numbers = 0;
    for (int column = type + 1; type != NO_COLUMN && column < (int)row->count; column++) {
        numbers += !isnan(row->values[column]);
    }
    return numbers > 1;
}

/* A title may have the same words, but not the rows to go with them. */
static bool take_filter_heading(Outline *outline, Line line)
{
    ColumnNames names;
    if (!outline_heads_filters(line.text, &names)) {
        return false;
    }
    const bool aligned = names.separator == '\t' && strstr(line.text, "\t\t");
    const Marks marks = {true, aligned ? '\0' : names.separator, 0, 0};
    Line next = line;
    Row row = {0};
    for (int seen = 0; !row.count && seen < ROW_COLUMNS && text_next_line(outline->text, &next);
         seen++) {
        if (!cells_absent(next.text)) {
            cells_split(next.text, marks, &row);
        }
    }
    const bool plain = names.separator != ' ' && !cells_absent(line.text);
    if (plain ? row.count == 1 && row.numbers : row.count < 3) {
        return false;
    }
    *outline = (Outline){outline->text, marks, names, line, line, row.count ? next : (Line){0},
                         row,           true,  true};
    return true;
}

/* Tells "Frequency, Gain" from "Measured at 48000 Hz" and "Frequency response of my room". */
static bool names_columns(const ColumnNames *names, const char *line, const Row *first)
{
    /* sox's text starts "; Sample Rate 48000". */
    if (states_values(names) || (*line == ';' && line_tells_rate(line))) {
        return false;
    }
    if (text_equal(line, "frequency")) {
        return true; /* the gains have been lost */
    }
    const int frequency = role_column(names, ROLE_FREQUENCY);
    if (frequency == 0 && names->count > 1 && !cells_absent(line) && names->separator != ' ') {
        return true;
    }
    return names->count > 1 && names->count == first->count &&
           (frequency != NO_COLUMN || role_column(names, ROLE_TIME) != NO_COLUMN ||
            role_column(names, ROLE_INDEX) != NO_COLUMN ||
            (role_column(names, ROLE_TAPS) != NO_COLUMN && names->separator != ' '));
}

static void find_heading(Outline *outline)
{
    const Text *text = outline->text;
    Line line = {0};
    while (line.number < outline->before_rows.number && text_next_line(text, &line)) {
        ColumnNames names;
        cells_read_names(line.text, &names);
        const bool has_frequency = role_column(&outline->heading, ROLE_FREQUENCY) != NO_COLUMN;
        if (names_columns(&names, line.text, &outline->first) &&
            (!has_frequency || role_column(&names, ROLE_FREQUENCY) != NO_COLUMN)) {
            outline->heading = names;
            outline->heading_line = line;
        }
    }
    /* Under a heading, a line with digits is a row, if perhaps a damaged one, and no title. */
    for (line = outline->heading_line;
         line.text && line.number < outline->before_rows.number && text_next_line(text, &line);) {
        if (!cells_absent(line.text) && strpbrk(line.text, "0123456789")) {
            outline->before_rows = outline->heading_line;
            outline->first_line = line;
        }
    }
}

/* "1,500.5;3" may be the first row, under a mark that is not settled yet. */
static bool read_any_row(const char *line, Marks marks, Row *row)
{
    bool numeric = cells_read(line, marks, row);
    for (size_t index = 0; !numeric && text_is_digit(*line) && index < GROUPINGS; index++) {
        Row grouped;
        numeric = cells_read(line, groupings[index], &grouped) && grouped.has_thousands &&
                  grouped.numbers > 1;
        *row = numeric ? grouped : *row;
    }
    return numeric;
}

void outline_find(const Text *text, Commas commas, Outline *outline)
{
    const Marks marks = {.decimal_comma = commas == COMMAS_UNKNOWN
                                              ? cells_have_decimal_commas(text, RECOGNISE_LINES)
                                              : commas == COMMAS_DECIMAL};
    *outline = (Outline){.text = text, .marks = marks, .plain_decimal_comma = marks.decimal_comma};
    Outline typed = {0};
    Line line = {0};
    for (size_t seen = 0; seen < RECOGNISE_LINES && text_next_line(text, &line); seen++) {
        Row row;
        const bool numeric = read_any_row(line.text, marks, &row);
        if (!cells_absent(line.text) && is_typed_row(&row) && !stray_is_mistyped(line.text)) {
            if (!typed.lists_filters) {
                typed = *outline;
                typed.first_line = line;
                typed.first = row;
                typed.lists_filters = true;
            }
        } else if (numeric && (row.numbers > 1 || row.count == 1)) {
            outline->first = row;
            outline->first_line = line;
            break;
        } else if (take_filter_heading(outline, line)) {
            return;
        }
        outline->before_rows = line;
    }
    if (typed.lists_filters && !outline->first_line.text) {
        *outline = typed;
    } else {
        find_heading(outline);
    }
}

/* One way to read a column of frequencies. */
typedef struct {
    Marks marks;
    Row first;
    size_t rows; /* before the first that does not fit */
    bool whole;
    bool has_thousands;
    double start, end, lowest;
} Reading;

static Reading try_marks(const Outline *outline, Marks marks, size_t most_lines)
{
    Reading reading = {.marks = marks, .lowest = INFINITY};
    Line line = outline->before_rows;
    for (size_t seen = 0; seen < most_lines && text_next_line(outline->text, &line); seen++) {
        Row row;
        if (cells_absent(line.text)) {
            continue;
        }
        const bool numeric = cells_read(line.text, marks, &row);
        const double frequency = row_value(&row, marks.grouped);
        if (!reading.rows) {
            reading.first = row;
            reading.start = reading.end = frequency;
        }
        const size_t columns =
            outline->heading.count ? outline->heading.count : reading.first.count;
        if (!numeric || row.numbers < 2 || row.count > columns || !(frequency >= 0) ||
            (frequency - reading.end) * (reading.end - reading.start) < 0) {
            return reading;
        }
        reading.rows++;
        reading.end = frequency;
        reading.lowest = frequency > 0 ? fmin(reading.lowest, frequency) : reading.lowest;
        reading.has_thousands |= row.has_thousands;
    }
    reading.whole = true;
    return reading;
}

static int likelihood(const Reading *reading)
{
    const double highest = fmax(reading->start, reading->end);
    return 2 * (highest >= LOWEST_END && highest <= HIGHEST_END) + (reading->end > reading->start);
}

bool outline_settle_thousands(Outline *outline, int column, size_t most_lines)
{
    const Reading plain =
        try_marks(outline, (Marks){outline->plain_decimal_comma, .grouped = column}, most_lines);
    const bool named = outline->heading.count;
    const bool kilo = named && has_word(outline->heading.names[column], "kHz");
    if (plain.whole && (kilo || likelihood(&plain) == 3 || (!named && likelihood(&plain) < 2))) {
        return true;
    }
    Reading best = plain;
    for (size_t index = 0; index < GROUPINGS; index++) {
        Marks marks = groupings[index];
        marks.grouped = column;
        const Reading other = try_marks(outline, marks, most_lines);
        if (other.has_thousands && (named || other.lowest >= LOWEST_AMONG_THOUSANDS) &&
            (other.rows > best.rows || (other.whole && likelihood(&other) > likelihood(&best)))) {
            best = other;
        }
    }
    if (best.has_thousands) {
        outline->marks = best.marks;
        outline->first = best.first;
    }
    return !(best.has_thousands && plain.whole);
}
