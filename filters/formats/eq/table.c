#include "filters/formats/eq/table.h"

#include <math.h>

#include "filters/formats/eq/lines.h"
#include "filters/text/cells.h"
#include "filters/text/words.h"

/* A table that lies above this on average holds sound pressure levels. */
enum { NO_COLUMN = -1, LOUDEST_MEAN_DB = 40 };

typedef struct {
    bool decimal_comma;
    Heading heading; /* with no names where there is none */
    Line heading_line;
    Line before_rows;
    Line first_line; /* with no text where there are no rows */
    Row first;
    int frequency;
    int gains[2]; /* for all channels, or else for left and right */
} Table;

static int find_column(const Heading *heading, const char *const *words)
{
    for (; *words; words++) {
        for (size_t column = 0; column < heading->count; column++) {
            if (has_word(heading->names[column], *words)) {
                return (int)column;
            }
        }
    }
    return NO_COLUMN;
}
#define FIND_COLUMN(heading, ...) find_column(heading, (const char *const[]){__VA_ARGS__, NULL})

static int frequency_column(const Heading *heading)
{
    return FIND_COLUMN(heading, "frequency", "freq", "Hz", "kHz", "f");
}

/* Tells "Frequency, Gain" from "Measured at 48000 Hz" and "Frequency response of my room". */
static bool names_columns(const Heading *heading, const char *line, const Row *first)
{
    for (size_t column = 0; column < heading->count; column++) {
        if (text_is_digit(heading->names[column][0])) {
            return false;
        }
    }
    if (text_equal(line, "frequency")) {
        return true; /* the gains have been lost */
    }
    const int frequency = frequency_column(heading);
    const bool leads = frequency == 0 && !cells_absent(line) && strpbrk(line, ",;\t");
    return frequency != NO_COLUMN && heading->count > 1 &&
           (leads || heading->count == first->count);
}

static void find_rows(const Text *text, size_t most_lines, Table *table)
{
    *table = (Table){.decimal_comma = cells_have_decimal_commas(text, most_lines)};
    Line line = {0};
    for (size_t seen = 0; seen < most_lines && text_next_line(text, &line); seen++) {
        Row row;
        if (cells_read(line.text, table->decimal_comma, &row) &&
            (row.numbers > 1 || row.count == 1)) {
            table->first = row;
            table->first_line = line;
            break;
        }
        table->before_rows = line;
    }
    for (line = (Line){0};
         line.number < table->before_rows.number && text_next_line(text, &line);) {
        Heading heading;
        cells_read_heading(line.text, &heading);
        if (names_columns(&heading, line.text, &table->first)) {
            table->heading = heading;
            table->heading_line = line;
        }
    }
    /* Under a heading, a line with digits is a row, if perhaps a damaged one, and no title. */
    for (line = table->heading_line;
         line.text && line.number < table->before_rows.number && text_next_line(text, &line);) {
        if (!cells_absent(line.text) && strpbrk(line.text, "0123456789")) {
            table->before_rows = table->heading_line;
            table->first_line = line;
        }
    }
    table->frequency = table->heading.count ? frequency_column(&table->heading) : 0;
}

/* Without a heading, the first column has to run one way into the audible range, and be neither
 * an index nor the time of a tap. */
static bool first_column_is_frequency(const Text *text, const Table *table)
{
    size_t rows = 0;
    size_t rises = 0;
    double highest = 0;
    double last = 0;
    double widest_step = 0;
    Line line = table->before_rows;
    for (int seen = 0; seen < RECOGNISE_LINES && text_next_line(text, &line); seen++) {
        Row row;
        if (cells_read(line.text, table->decimal_comma, &row)) {
            if (!(row.values[0] >= 0)) {
                return false;
            }
            rises += rows && row.values[0] > last;
            widest_step = rows++ ? fmax(widest_step, fabs(row.values[0] - last)) : 0;
            last = row.values[0];
            highest = fmax(highest, last);
        }
    }
    const bool counts = widest_step <= 1 && (table->first.values[0] == 0 ||
                                             (table->first.values[0] == 1 && widest_step == 1));
    const bool one_way = 4 * rises >= 3 * (rows - 1) || (rises == 0 && last > 0);
    return rows > 1 && highest >= 100 && widest_step > 0 && one_way && !counts;
}

bool table_recognise(const Text *text)
{
    Table table;
    find_rows(text, RECOGNISE_LINES, &table);
    return table.heading.count || (table.first_line.text && table.first.count > 1 &&
                                   first_column_is_frequency(text, &table));
}

static bool choose_unnamed_columns(const Place *place, Table *table)
{
    table->gains[0] = 1;
    if (table->first.count == 3) {
        PLACE_WARNING(place, "the third column is taken to be phase, and is ignored");
    }
    return table->first.count == 2 || table->first.count == 3 ||
           PLACE_ERROR(place,
                       "a table without a heading needs two columns, Hz and dB, and this "
                       "has %zu; with decimal commas, part columns by semicolons",
                       table->first.count);
}

static bool choose_named_columns(const Place *place, Table *table)
{
    const Heading *heading = &table->heading;
    const int phase = FIND_COLUMN(heading, "phase");
    if (FIND_COLUMN(heading, "Q", "BW", "bandwidth") != NO_COLUMN) {
        return PLACE_ERROR(place, "this lists filters and is no curve; write each row as in "
                                  "\"Filter: ON PK Fc 100 Hz Gain -3 dB Q 2\"");
    }
    if (phase != NO_COLUMN) {
        PLACE_WARNING(place, "the phase column is ignored, and the level is applied as it is, "
                             "not inverted");
    }
    const int left = FIND_COLUMN(heading, "left", "L");
    const int right = FIND_COLUMN(heading, "right", "R");
    int *gain = &table->gains[0];
    *gain = FIND_COLUMN(heading, "equalization", "equalisation");
    if (*gain != NO_COLUMN) {
        place->script->format = "AutoEq CSV";
    } else if (left != NO_COLUMN && right != NO_COLUMN && left != right) {
        *gain = left;
        table->gains[1] = right;
    } else if (table->frequency < 2 &&
               (heading->count == 2 ||
                (heading->count > 2 && (table->first.numbers == 2 || phase == 2) &&
                 !isnan(table->first.values[1])))) {
        *gain = 1 - table->frequency;
    } else {
        *gain = FIND_COLUMN(heading, "gain", "correction", "SPL", "magnitude");
    }
    return (*gain != NO_COLUMN && *gain != phase && *gain != table->frequency) ||
           PLACE_ERROR(place, "cannot tell which column holds the gains; name it \"gain\"");
}

static bool read_point(const Place *place, const Table *table, const char *line, int column,
                       Curve *curve)
{
    Row row;
    if (!cells_read(line, table->decimal_comma, &row)) {
        return PLACE_ERROR(place, "\"%.*s\" is not a row of numbers", EXCERPT(line));
    }
    const size_t columns = table->heading.count ? table->heading.count : table->first.count;
    if (row.count > columns || (row.width < columns && row.width < table->first.numbers)) {
        return PLACE_ERROR(place, "this row has %zu of %zu columns; %s", row.count, columns,
                           row.count < columns ? "is the file cut off?"
                                               : "is a decimal or thousands mark parting them?");
    }
    if (column > 1 && row.width < columns && strstr(line, "\t\t")) {
        return PLACE_ERROR(place,
                           "empty cells between tabs leave the columns unclear; save as CSV");
    }
    if ((size_t)column >= row.count || (size_t)table->frequency >= row.count ||
        isnan(row.values[column] + row.values[table->frequency])) {
        return PLACE_ERROR(place, "this row lacks a number for its frequency or its gain");
    }
    const bool kilo = has_word(table->heading.names[table->frequency], "kHz");
    const double frequency = row.values[table->frequency] * (kilo ? 1000 : 1);
    if (curve->count > 1) {
        const double last = curve->points[curve->count - 1].frequency;
        if ((frequency - last) * (last - curve->points[0].frequency) < 0) {
            return PLACE_ERROR(place, "the frequency is out of order; a thousands mark would "
                                      "be read as a decimal one");
        }
    }
    return script_add_point(place, curve, frequency, row.values[column]);
}

static bool read_column(Place place, const Table *table, int column)
{
    Command *command = script_add(&place, COMMAND_CURVE);
    if (!command) {
        return false;
    }
    Curve *curve = &command->curve;
    double sum = 0;
    for (Line line = table->before_rows; text_next_line(place.text, &line);) {
        place.line = line.number;
        if (!cells_absent(line.text)) {
            if (!read_point(&place, table, line.text, column, curve)) {
                return false;
            }
            sum += curve->points[curve->count - 1].gain;
        }
    }
    curve_sort(curve);
    place.line = table->first_line.number;
    return sum <= (double)LOUDEST_MEAN_DB * curve->count ||
           PLACE_ERROR(&place,
                       "the gains average %.0f dB, so this is a measured sound level and "
                       "no EQ; export the correction instead",
                       sum / curve->count);
}

static bool read_both_sides(Place *place, const Table *table)
{
    return script_add(place, COMMAND_ENTER) && read_channel(place, "L") &&
           read_column(*place, table, table->gains[0]) && read_channel(place, "R") &&
           read_column(*place, table, table->gains[1]) && script_add(place, COMMAND_LEAVE);
}

bool table_read(Script *script, const Text *text)
{
    Table table;
    find_rows(text, SIZE_MAX, &table);
    table.gains[1] = NO_COLUMN;
    script->format = "frequency and gain table";
    Place place = {.script = script, .text = text, .line = table.before_rows.number};
    if (!table.first_line.text) {
        return PLACE_ERROR(&place, "there are no rows of frequency and gain");
    }
    const char *before = table.before_rows.text;
    if (before && text_is_digit(*before)) {
        PLACE_WARNING(&place, "\"%.*s\" is taken as a title, not as a row", EXCERPT(before));
    }
    place.line = table.heading.count ? table.heading_line.number : table.first_line.number;
    if (!(table.heading.count ? choose_named_columns : choose_unnamed_columns)(&place, &table)) {
        return false;
    }
    return table.gains[1] == NO_COLUMN ? read_column(place, &table, table.gains[0])
                                       : read_both_sides(&place, &table);
}
