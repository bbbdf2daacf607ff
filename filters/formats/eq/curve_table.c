#include <math.h>

#include "filters/formats/eq/lines.h"
#include "filters/formats/eq/tables.h"
#include "filters/formats/evidence/roles.h"
#include "filters/text/words.h"

/* A table that lies above the first on average holds sound pressure levels. */
enum { LOUDEST_MEAN_DB = 40, HIGHEST_FACTOR = 4 };

enum { LOWEST_HEARD_HZ = 20, HIGHEST_KILOHERTZ = 24 };

typedef struct {
    Outline outline;
    int frequency;
    int gains[2]; /* for all channels, or else for left and right */
} Table;

static int find_column(const ColumnNames *heading, const char *const *words)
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

static bool choose_unnamed_columns(const Place *place, Table *table)
{
    const size_t count = table->outline.first.count - (size_t)table->frequency;
    table->gains[0] = table->frequency + 1;
    if (table->frequency) {
        PLACE_WARNING(place, "the first column only counts the rows, and is left out");
    }
    if (count == 3) {
        PLACE_WARNING(place, "the %s column is taken to be phase, and is ignored",
                      table->frequency ? "fourth" : "third");
    }
    return count == 2 || count == 3 ||
           PLACE_ERROR(place,
                       "a table without a heading needs two columns, Hz and dB, and this "
                       "has %zu; head filters as in \"Fc,Gain,Q,Type\", and with decimal commas, "
                       "part columns by semicolons",
                       table->outline.first.count);
}

/* Targets share these names with measurements. */
static void warn_of_measurement(const Place *place, const char *name)
{
    if (has_word(name, "raw") || has_word(name, "SPL") || has_word(name, "error") ||
        text_find(name, "measure")) {
        PLACE_WARNING(place,
                      "the column \"%s\" is applied as it stands, which suits a target; if it is a "
                      "measurement, load the correction that was made from it instead",
                      name);
    }
}

/* Measuring programs export other things against frequency too. */
static bool check_units(const Place *place, const char *frequency, const char *gain)
{
    if (has_word(frequency, "rad")) {
        return PLACE_ERROR(place, "the column \"%s\" is not in Hz or kHz", frequency);
    }
    const bool other = text_find(gain, "ohm") || text_find(gain, "impedan") ||
                       has_word(gain, "delay") || has_word(gain, "ms") || has_word(gain, "THD") ||
                       has_word(gain, "RT") || has_word(gain, "deg") || has_word(gain, "degrees");
    return !other || PLACE_ERROR(place, "the column \"%s\" does not hold gains in dB", gain);
}

static bool choose_named_columns(const Place *place, Table *table)
{
    const ColumnNames *heading = &table->outline.heading;
    const int phase = FIND_COLUMN(heading, "phase");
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
                (heading->count > 2 && (table->outline.first.numbers == 2 || phase == 2) &&
                 !isnan(table->outline.first.values[1])))) {
        *gain = 1 - table->frequency;
    } else {
        *gain = FIND_COLUMN(heading, "gain", "correction", "SPL", "magnitude", "dB");
    }
    if (*gain == NO_COLUMN || *gain == phase || *gain == table->frequency) {
        return PLACE_ERROR(place, "cannot tell which column holds the gains; name it \"gain\"");
    }
    if (!check_units(place, heading->names[table->frequency], heading->names[*gain])) {
        return false;
    }
    if (phase == NO_COLUMN) {
        warn_of_measurement(place, heading->names[*gain]);
    }
    /* A third column may be a Q by another name. */
    if (heading->count == 3 && table->outline.first.numbers == 3 && phase == NO_COLUMN &&
        table->gains[1] == NO_COLUMN) {
        const char *third = heading->names[3 - table->frequency - *gain];
        if (*third && role_of(third) == ROLE_UNKNOWN) {
            PLACE_WARNING(place, "this is taken as a curve, and the column \"%s\" is ignored",
                          third);
        }
    }
    return true;
}

static bool read_point(const Place *place, const Table *table, const char *line, int column,
                       Curve *curve)
{
    Row row;
    if (!cells_read(line, table->outline.marks, &row)) {
        return PLACE_ERROR(place, "\"%.*s\" is not a row of numbers", EXCERPT(line));
    }
    const size_t columns =
        table->outline.heading.count ? table->outline.heading.count : table->outline.first.count;
    if (row.count > columns || (row.width < columns && row.width < table->outline.first.numbers)) {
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
    const char *unit = row.ends[table->frequency];
    const bool kilo =
        has_word(table->outline.heading.names[table->frequency], "kHz") && !take_word(&unit, "kHz");
    const double frequency = row.values[table->frequency] * (kilo ? 1000 : 1);
    if (curve->count > 1) {
        const double last = curve->points[curve->count - 1].frequency;
        if ((frequency - last) * (last - curve->points[0].frequency) < 0) {
            return PLACE_ERROR(place, "the frequency is out of order");
        }
    }
    return script_add_point(place, curve, frequency, row.values[column]);
}

static void warn_of_inaudible(const Place *place, const Curve *curve)
{
    if (curve->count < 2) {
        return;
    }
    const CurvePoint *points = curve->points;
    const double lowest = points[points[0].frequency == 0].frequency;
    const double highest = points[curve->count - 1].frequency;
    if (highest < LOWEST_HEARD_HZ || (highest <= HIGHEST_KILOHERTZ && lowest < 1)) {
        PLACE_WARNING(place,
                      "the curve ends at %g Hz, so its last gain holds for all that is heard; if "
                      "the frequencies are in kHz, head them \"kHz\"",
                      highest);
    }
}

static bool read_column(Place place, const Table *table, int column)
{
    Command *command = script_add(&place, COMMAND_CURVE);
    if (!command) {
        return false;
    }
    Curve *curve = &command->curve;
    double sum = 0;
    bool like_factors = true;
    double preamp = 0;
    for (Line line = table->outline.before_rows; text_next_line(place.text, &line);) {
        place.line = line.number;
        if (!cells_absent(line.text) && !table_has_preamp(line.text, &preamp)) {
            if (!read_point(&place, table, line.text, column, curve)) {
                return false;
            }
            const double gain = curve->points[curve->count - 1].gain;
            sum += gain;
            like_factors &= gain >= 0 && gain <= HIGHEST_FACTOR;
        }
    }
    curve_sort(curve);
    place.line = table->outline.first_line.number;
    if (column == table->gains[0]) {
        warn_of_inaudible(&place, curve);
    }
    const char *name =
        table->outline.heading.count > (size_t)column ? table->outline.heading.names[column] : "";
    if (like_factors && !text_find(name, "dB") &&
        (text_find(name, "mag") || text_find(name, "amp") || text_find(name, "lin") ||
         has_word(name, "factor"))) {
        PLACE_WARNING(&place, "the column \"%s\" is taken to be in dB, not to hold factors", name);
    }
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

bool curve_table_read(Place *place, const Verdict *verdict)
{
    Table table = {verdict->outline, verdict->frequency, {NO_COLUMN, NO_COLUMN}};
    Outline *outline = &table.outline;
    place->script->format = "frequency and gain table";
    place->line = outline->before_rows.number;
    if (!outline->first_line.text) {
        return PLACE_ERROR(place, "there are no rows of frequency and gain");
    }
    const char *before = outline->before_rows.text;
    if (before && text_is_digit(*before)) {
        PLACE_WARNING(place, "\"%.*s\" is taken as a title, not as a row", EXCERPT(before));
    }
    const bool named = role_column(&outline->heading, ROLE_FREQUENCY) != NO_COLUMN;
    outline->heading.count = named ? outline->heading.count : 0;
    place->line = named ? outline->heading_line.number : outline->first_line.number;
    if (!outline_settle_thousands(outline, table.frequency, SIZE_MAX)) {
        PLACE_WARNING(place, "a frequency such as 1%c250 is taken as 1250 Hz",
                      outline->marks.thousands);
    }
    if (!(named ? choose_named_columns : choose_unnamed_columns)(place, &table)) {
        return false;
    }
    return table.gains[1] == NO_COLUMN ? read_column(*place, &table, table.gains[0])
                                       : read_both_sides(place, &table);
}
