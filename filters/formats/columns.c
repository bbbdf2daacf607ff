/* Taps as text: a column for each channel, or one row. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "filters/formats/evidence/stated_rate.h"
#include "filters/formats/evidence/verdict.h"
#include "filters/formats/formats.h"
#include "filters/formats/heading.h"
#include "filters/text/rows.h"
#include "filters/text/words.h"

enum { SECTION_COLUMNS = 6, LEAST_COUNTED = 4, SURELY_COUNTED = 16 };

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

/* The verdict saw only the first rows. Gives the line where the column stops rising evenly, or 0.
 */
static long find_uneven_line(const Table *table, Axis axis, Impulse column)
{
    const double first = column.taps[0];
    const double last = column.taps[column.length - 1];
    const double step = (last - first) / fmax((double)column.length - 1, 1);
    const double at_ends = precision_error(axis.precision, fmax(fabs(first), fabs(last)));
    const double slack =
        step / 8 + (axis.precision.finest == step ? 2e-7 * fabs(last) : 2 * at_ends);
    size_t worst = 0;
    double worst_leap = -1;
    bool even = true;
    for (size_t row = 1; row < column.length; row++) {
        const double leap = fabs(column.taps[row] - column.taps[row - 1] - step);
        worst = leap > worst_leap ? row : worst;
        worst_leap = fmax(leap, worst_leap);
        even &= fabs(column.taps[row] - first - step * (double)row) <= slack;
    }
    Line line = table->first;
    while (!even && worst-- && row_next(table->text, &line)) {
    }
    return even ? 0 : line.number;
}

static bool drop_axis(const Table *table, Axis axis, Taps *taps)
{
    if (axis.column == NO_COLUMN) {
        return true;
    }
    Impulse *column = &taps->impulses[axis.column];
    const long line = find_uneven_line(table, axis, *column);
    if (line) {
        return report_error(table->report, table->text->path, line,
                            "column %d stops rising evenly here; is a row missing?",
                            axis.column + 1);
    }
    free(column->taps);
    memmove(column, column + 1, (--taps->impulse_count - (size_t)axis.column) * sizeof *column);
    return true;
}

static void put_left_first(const ColumnNames *heading, Taps *taps)
{
    bool right_seen = false;
    for (size_t column = 0; column < heading->count && taps->impulse_count == 2; column++) {
        const char *name = heading->names[column];
        if (right_seen && (has_word(name, "left") || text_equal(name, "L"))) {
            const Impulse right = taps->impulses[0];
            taps->impulses[0] = taps->impulses[1];
            taps->impulses[1] = right;
            return;
        }
        right_seen |= has_word(name, "right") || text_equal(name, "R");
    }
}

/* Spreadsheets and plotting tools put the tap's number, or its time, beside it. */
static bool drop_axes(const Table *table, bool said_to_be_taps, Taps *taps)
{
    if (table->columns < 2 || table->by_rows) {
        return true;
    }
    Verdict verdict;
    verdict_reach(table->text, table->commas, &verdict);
    const Axis index = verdict.index;
    const Axis time = verdict.time;
    const Axis later = time.column > index.column ? time : index;
    const Axis earlier = time.column > index.column ? index : time;
    const size_t axes = (later.column != NO_COLUMN) + (earlier.column != NO_COLUMN);
    if (later.column >= (int)table->columns || axes == table->columns) {
        return true;
    }
    const char *path = table->text->path;
    const Line first_row = verdict.outline.first_line;
    if (verdict.outline.heading.count && first_row.number < table->first.number) {
        return report_error(table->report, path, first_row.number,
                            "\"%.40s\" is not a row of numbers", first_row.text);
    }
    if (verdict.kind == TABLE_TAPS && verdict.doubt && !said_to_be_taps) {
        report_warning(table->report, path, table->first.number, "%s", verdict.doubt);
    }
    const double unit = verdict.timing.unit;
    if (index.column != NO_COLUMN) {
        report_warning(table->report, path, table->first.number,
                       "column %d only counts the taps, and is left out", index.column + 1);
    }
    if (time.column != NO_COLUMN && !verdict.timing.rate) {
        report_warning_need(table->report, NEED_FILTER_RATE, path, table->first.number,
                            "column %d is taken as the time, but is too coarse to give the rate",
                            time.column + 1);
    } else if (time.column != NO_COLUMN && !time.named) {
        report_warning(table->report, path, table->first.number,
                       "column %d is taken as the time, at %u Hz, in %sseconds", time.column + 1,
                       verdict.timing.rate,
                       unit == 1      ? ""
                       : unit == 1e-3 ? "milli"
                                      : "micro");
    }
    taps->rate = time.column != NO_COLUMN ? verdict.timing.rate : taps->rate;
    if (!drop_axis(table, later, taps) || !drop_axis(table, earlier, taps)) {
        return false;
    }
    put_left_first(&verdict.outline.heading, taps);
    return true;
}

/* Some programs write the rate, or the number of taps, on lines above a single column. */
static void drop_preface(const Table *table, Taps *taps)
{
    Impulse *column = &taps->impulses[0];
    size_t count = 0;
    while (count < 2 && count + 1 < column->length && column->taps[count] >= LEAST_COUNTED) {
        count++;
    }
    float largest = 0;
    for (size_t row = count; count && row < column->length; row++) {
        largest = fmaxf(largest, fabsf(column->taps[row]));
    }
    uint32_t rate = 0;
    bool known = count && largest > 0 &&
                 (column->taps[count - 1] < SURELY_COUNTED ? largest < 1 : largest <= 2);
    for (size_t row = 0; known && row < count; row++) {
        const bool counts = (double)column->taps[row] == (double)(column->length - count);
        rate = counts ? rate : usual_rate_near(column->taps[row], 0);
        known = counts || rate;
    }
    if (known) {
        report_warning(table->report, table->text->path, table->first.number,
                       "what stands above the taps is taken as their %s",
                       count == 2 ? "rate and number"
                       : rate     ? "sample rate"
                                  : "number");
        taps->rate = rate ? rate : taps->rate;
        column->length -= count;
        memmove(column->taps, column->taps + count, column->length * sizeof *column->taps);
    }
}

static bool check_meaning(const Reader *reader, const Table *table, const Heading *heading,
                          Taps *taps)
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
    if (table->columns == 1) {
        drop_preface(table, taps);
    }
    return drop_axes(table, reader->format != NULL, taps) &&
           (heading->rate != 0 ||
            stated_rate_settle(reader, table->text, table->first.number, taps));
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
    return taps_kept_if(
        taps && read_rows(&table, taps) && check_meaning(reader, &table, &heading, taps), taps);
}
