/* Taps as text: a column for each channel, or one row. */
#include <math.h>
#include <string.h>

#include "filters/formats/formats.h"
#include "filters/formats/heading.h"
#include "filters/text/rows.h"

enum { SECTION_COLUMNS = 6, LEAST_AXIS_ROWS = 4, RATE_STEP = 25 };

typedef struct {
    const Text *text;
    Line first;
    Commas commas;
    size_t rows;
    size_t columns;
    bool by_rows; /* each row is a channel */
    Report *report;
} Table;

static bool count_rows(Table *table)
{
    Line line = table->first;
    do {
        if (++table->rows > FIRTREE_MAX_TAPS) {
            return report_error(table->report, table->text->path, line.number,
                                "there are more taps than the limit of %u in a path",
                                FIRTREE_MAX_TAPS);
        }
    } while (row_next(table->text, &line));
    return true;
}

static bool measure(Table *table, bool bracketed)
{
    const Text *text = table->text;
    if (!count_rows(table) ||
        (table->commas == COMMAS_UNKNOWN &&
         !rows_judge_commas(text, table->first, &table->commas, table->report))) {
        return false;
    }
    table->columns = row_count_fields(table->first.text, table->commas, FIRTREE_MAX_TAPS);
    table->by_rows = table->rows == 1 ||
                     (table->columns > FIRTREE_MAX_CHANNELS && table->rows <= FIRTREE_MAX_CHANNELS);
    if (bracketed && !table->by_rows && table->columns > 1) {
        return report_error(table->report, text->path, table->first.number,
                            "this could be one list over several lines, or %zu channels: write one "
                            "tap a line, or take the brackets away",
                            table->columns);
    }
    return true;
}

static bool refuse_field(const Table *table, Line line, const char *field)
{
    const size_t length = strcspn(field, " \t,;");
    return heading_is_not_recursive(table->text, line, table->report) &&
           report_error(table->report, table->text->path, line.number,
                        "\"%.*s\" is not a number that a tap can be",
                        length < 40 ? (int)length : 40, field);
}

/* Columns that lack a cell differ in length, but a row would close up and shift its taps. */
static bool skips_cell(const char *after, const char *field, size_t column)
{
    size_t separators = 0;
    for (; after < field; after++) {
        separators += *after == ',' || *after == ';';
    }
    return separators > (column > 0);
}

static bool read_row(const Table *table, Line line, size_t row, Taps *taps)
{
    size_t column = 0;
    const char *end = line.text;
    for (const char *field = row_next_field(line.text); field; column++) {
        if (table->by_rows && skips_cell(end, field, column)) {
            return report_error(table->report, table->text->path, line.number, "cell %zu is empty",
                                column + 1);
        }
        double tap = 0;
        end = row_number(field, table->commas, &tap);
        if (!end || !tap_is_sane(tap)) {
            return refuse_field(table, line, field);
        }
        if (column < table->columns) {
            taps->impulses[table->by_rows ? row : column].taps[table->by_rows ? column : row] =
                (float)tap;
        }
        field = row_next_field(end);
    }
    return column == table->columns ||
           report_error(table->report, table->text->path, line.number,
                        "this line has %zu number%s, but line %ld has %zu", column,
                        column == 1 ? "" : "s", table->first.number, table->columns);
}

static bool read_rows(const Table *table, Taps *taps)
{
    Line line = table->first;
    size_t row = 0;
    do {
        if (!read_row(table, line, row++, taps)) {
            return false;
        }
    } while (row_next(table->text, &line));
    return true;
}

/* Rows of b0 b1 b2 1 a1 a2, as SciPy and MATLAB keep second-order sections. */
static bool holds_sections(const Table *table, const Taps *taps)
{
    bool sections = table->columns == SECTION_COLUMNS && !table->by_rows;
    for (size_t row = 0; sections && row < table->rows; row++) {
        sections = taps->impulses[3].taps[row] == 1;
    }
    return sections;
}

/* The step of a column that rises evenly, or else 0. */
static double even_step(Impulse column)
{
    const double first = column.taps[0];
    const double step = (column.taps[column.length - 1] - first) / (double)(column.length - 1);
    for (size_t row = 0; row < column.length; row++) {
        const double expected = first + step * (double)row;
        if (!(fabs(column.taps[row] - expected) <= step / 8 + 2e-7 * fabs(expected))) {
            return 0;
        }
    }
    return step;
}

/* Spreadsheets and plotting tools put the tap's number, or its time, in the first column. */
static void drop_axis(const Table *table, Taps *taps)
{
    if (table->by_rows || table->columns < 2 || table->rows < LEAST_AXIS_ROWS) {
        return;
    }
    const double step = even_step(taps->impulses[0]);
    const double rate = step > 0 ? RATE_STEP * round(1 / step / RATE_STEP) : 0;
    if (rate >= FIRTREE_MIN_RATE && rate <= FIRTREE_MAX_RATE) {
        taps->rate = (uint32_t)rate;
        report_warning(table->report, table->text->path, table->first.number,
                       "the first column is taken as the time, at %u Hz", taps->rate);
    } else if (step == 1) {
        report_warning(table->report, table->text->path, table->first.number,
                       "the first column only counts the taps, and is left out");
    } else {
        return;
    }
    channels_drop_first(taps, 1);
}

static bool check_meaning(const Table *table, const Heading *heading, Taps *taps)
{
    const char *path = table->text->path;
    if (holds_sections(table, taps)) {
        return report_biquads(table->text, table->first.number, table->report);
    }
    if (heading->length > (double)taps_length(taps)) {
        return report_error(table->report, path, 0,
                            "the file is cut off: its header promises %.0f taps, and it has %zu",
                            heading->length, taps_length(taps));
    }
    if (table->by_rows && table->rows > 1) {
        report_warning(table->report, path, table->first.number,
                       "each of the %zu long rows is taken as a channel", table->rows);
    }
    taps->rate = (uint32_t)heading->rate;
    drop_axis(table, taps);
    return true;
}

Taps *columns_read(Reader *reader, const Text *text)
{
    Report *report = reader->report;
    const Commas commas = reader->commas;
    Heading heading;
    if (!heading_read(text, &heading, report)) {
        return NULL;
    }
    Table table = {text, heading.first_row, commas, .report = report};
    if (heading.from_rew && commas == COMMAS_UNKNOWN) {
        table.commas = COMMAS_DECIMAL; /* it writes one column */
    }
    if (!measure(&table, heading.bracketed)) {
        return NULL;
    }
    Taps *taps = channels_new(text->path, table.by_rows ? table.rows : table.columns,
                              table.by_rows ? table.columns : table.rows,
                              heading.from_rew ? "REW impulse text" : "text", report);
    return taps_kept_if(taps && read_rows(&table, taps) && check_meaning(&table, &heading, taps),
                        taps);
}
