#include <math.h>

#include "filters/formats/eq/filter_spec.h"
#include "filters/formats/eq/lines.h"
#include "filters/formats/eq/tables.h"
#include "filters/formats/evidence/roles.h"
#include "filters/text/words.h"

enum { HIGHEST_GROUPED_HZ = 24000, WIDEST_OCTAVES = 10 };

typedef struct {
    Marks marks;
    ColumnNames heading; /* with no names where there is none */
    int columns[ROLE_REMARK + 1];
    bool told[ROW_COLUMNS]; /* that a column is ignored, or how it is taken */
} Table;

static bool is_one_of(const char *text, const char *const *words)
{
    while (*words && !text_equal(text, *words)) {
        words++;
    }
    return *words;
}
#define IS_ONE_OF(text, ...) is_one_of(text, (const char *const[]){__VA_ARGS__, NULL})

/* Between blanks, the # of "# Type Fc Gain Q" may mark a comment or name a column. */
static void map_columns(Table *table, const char *line, const Row *first)
{
    ColumnNames *heading = &table->heading;
    if (*line == '#' && heading->separator == ' ' && heading->count < ROW_COLUMNS &&
        first->count == heading->count + 1) {
        memmove(heading->names[1], heading->names[0], heading->count++ * sizeof *heading->names);
        heading->names[0][0] = '\0';
    }
    for (Role role = ROLE_UNKNOWN; role <= ROLE_REMARK; role++) {
        table->columns[role] = role_column(heading, role);
    }
    if (table->columns[ROLE_GAIN] == NO_COLUMN) {
        for (size_t column = heading->count; column-- > 0;) {
            const char *name = heading->names[column];
            if (has_word(name, "level") || has_word(name, "dB")) {
                table->columns[ROLE_GAIN] =
                    text_find(name, "oct") ? table->columns[ROLE_GAIN] : (int)column;
            }
        }
    }
}

/* A mark parts thousands where that gives audible frequencies, and no other lacks it. */
static bool parts_thousands(const Outline *outline, Marks marks)
{
    bool met = false;
    for (Line line = outline->before_rows; text_next_line(outline->text, &line);) {
        Row row;
        cells_split(cells_absent(line.text) ? "" : line.text, marks, &row);
        if (row_value(&row, marks.grouped) > (row.has_thousands ? HIGHEST_GROUPED_HZ : 999.99)) {
            return false;
        }
        met |= row.has_thousands;
    }
    return met;
}

static void find_thousands(const Place *place, const Outline *outline, Table *table)
{
    Marks marks = table->marks;
    marks.grouped = table->columns[ROLE_FREQUENCY];
    if (table->heading.count && has_word(table->heading.names[marks.grouped], "kHz")) {
        return;
    }
    for (const char *mark = ".,' "; *mark; mark++) {
        marks.thousands = *mark;
        if ((*mark != ' ' || outline->first.parted) && parts_thousands(outline, marks)) {
            table->marks = marks;
            if (*mark == '.' || *mark == ',') {
                PLACE_WARNING(place, "a frequency such as 1%c250 is taken as 1250 Hz", *mark);
            }
            return;
        }
    }
}

/* The numbers after the type: the frequency, and then the gain and the Q in either order. */
static void numbers_after_type(const Row *row, int columns[3])
{
    int column = outline_type_column(row);
    for (int found = 0; found < 3; found++) {
        do {
            column++;
        } while (column < (int)row->count && isnan(row->values[column]));
        columns[found] = column < (int)row->count ? column : NO_COLUMN;
    }
}

/* No Q is 0 or less, so such a number shows which column holds the gains. */
static bool guess_columns(const Place *place, const Outline *outline, Table *table)
{
    const Line above = outline->before_rows;
    Row title;
    cells_split(above.text && !cells_absent(above.text) ? above.text : "", table->marks, &title);
    if (title.numbers > 2) {
        return report_error(place->script->report, place->text->path, above.number,
                            "this row has no known type of filter");
    }
    int numbers[3];
    bool has_cut[2] = {false, false};
    numbers_after_type(&outline->first, numbers);
    for (Line line = outline->before_rows; text_next_line(outline->text, &line);) {
        Row row;
        cells_split(cells_absent(line.text) ? "" : line.text, table->marks, &row);
        has_cut[0] |= row_value(&row, numbers[1]) <= 0;
        has_cut[1] |= row_value(&row, numbers[2]) < 0;
    }
    if (numbers[2] == NO_COLUMN || has_cut[0] == has_cut[1] ||
        outline->first.count > (size_t)numbers[2] + 1) {
        return PLACE_ERROR(place, "this lists filters, but which number is the gain and which the "
                                  "Q? Head the columns as in \"Type,Fc,Gain,Q\"");
    }
    table->columns[ROLE_FREQUENCY] = numbers[0];
    table->columns[ROLE_GAIN] = numbers[has_cut[0] ? 1 : 2];
    table->columns[ROLE_Q] = numbers[has_cut[0] ? 2 : 1];
    table->columns[ROLE_TYPE] = outline_type_column(&outline->first);
    PLACE_WARNING(place, "the numbers after each type are taken as Fc, %s",
                  has_cut[0] ? "gain and Q" : "Q and gain");
    return true;
}

/* Leaves `*number` as it is for an empty cell. */
static bool read_number(const Place *place, const Row *row, int column, double *number)
{
    char cell[ROW_NAME];
    row_text(row, column, cell);
    if (!isnan(row_value(row, column))) {
        *number = row->values[column];
        return true;
    }
    return IS_ONE_OF(cell, "", "-", "n/a") || PLACE_ERROR(place, "\"%s\" is not a number", cell);
}

static bool read_switch(const Place *place, const Table *table, const Row *row, bool *on)
{
    const bool inverse = table->columns[ROLE_ENABLED] == NO_COLUMN;
    char cell[ROW_NAME];
    row_text(row, table->columns[inverse ? ROLE_BYPASSED : ROLE_ENABLED], cell);
    const bool yes = IS_ONE_OF(cell, "true", "on", "yes", "y", "1", "x", "enabled", "active");
    const bool no = IS_ONE_OF(cell, "false", "off", "no", "n", "0", "disabled", "bypass");
    *on = !(inverse ? yes : no);
    for (int column = 0; !table->heading.count && column < table->columns[ROLE_TYPE]; column++) {
        row_text(row, column, cell);
        *on &= !IS_ONE_OF(cell, "false", "off");
    }
    return yes || no || !*cell || !table->heading.count ||
           PLACE_ERROR(place, "\"%s\" is neither on nor off", cell);
}

static bool read_bandwidth(const Place *place, Table *table, const Row *row, FilterSpec *spec)
{
    const int column = table->columns[ROLE_BANDWIDTH];
    double width = 0;
    if (spec->q != 0 || column == NO_COLUMN) {
        return true;
    }
    if (!read_number(place, row, column, &width)) {
        return false;
    }
    const char *name = table->heading.names[column];
    const char *unit = width != 0 ? row->ends[column] : "";
    if (has_word(name, "Hz") || take_word(&unit, "Hz") || take_word(&unit, "kHz")) {
        spec->q = width != 0 ? spec->frequency / width : 0;
        return true;
    }
    spec->octaves = width;
    if (width != 0 && !text_find(name, "oct") && !take_word(&unit, "oct") && !table->told[column]) {
        table->told[column] = true;
        PLACE_WARNING(place, "the bandwidth is taken to be in octaves");
    }
    return width <= WIDEST_OCTAVES ||
           PLACE_ERROR(place, "this is too many octaves; if it is in Hz, head it \"BW (Hz)\"");
}

static bool select_channels(Place *place, const Table *table, const Row *row)
{
    char cell[ROW_NAME];
    row_text(row, table->columns[ROLE_CHANNEL], cell);
    const bool all = IS_ONE_OF(cell, "", "both", "stereo", "L+R", "LR");
    return table->columns[ROLE_CHANNEL] == NO_COLUMN ||
           read_channel(place, all                         ? "all"
                               : text_equal(cell, "left")  ? "L"
                               : text_equal(cell, "right") ? "R"
                                                           : cell);
}

static void tell_ignored(const Place *place, Table *table, const Row *row, int type)
{
    static const Role used[] = {ROLE_FREQUENCY, ROLE_GAIN,     ROLE_Q,      ROLE_BANDWIDTH,
                                ROLE_ENABLED,   ROLE_BYPASSED, ROLE_CHANNEL};
    for (int column = 0; column < (int)row->count && table->heading.count; column++) {
        const char *name = table->heading.names[column];
        if (table->told[column] || column == type || row->starts[column] == row->ends[column]) {
            continue;
        }
        bool known = false;
        for (size_t index = 0; index < sizeof used / sizeof *used; index++) {
            known |= table->columns[used[index]] == column;
        }
        const Role role = known ? ROLE_REMARK : role_of(name);
        table->told[column] = !known;
        if (*name && role != ROLE_REMARK && role != ROLE_INDEX) {
            PLACE_WARNING(place, "the column \"%s\" is not understood, and is ignored", name);
        }
    }
}

static bool read_row(Place *place, Table *table, const Row *row)
{
    const int *columns = table->columns;
    const int type =
        columns[ROLE_TYPE] != NO_COLUMN ? columns[ROLE_TYPE] : outline_type_column(row);
    char cell[ROW_NAME];
    row_text(row, type, cell);
    bool on = true;
    if (table->heading.count && row->count > table->heading.count) {
        return PLACE_ERROR(place,
                           "this row has %zu of %zu columns; is a decimal comma parting them?",
                           row->count, table->heading.count);
    }
    if (!read_switch(place, table, row, &on) || !on || IS_ONE_OF(cell, "None", "Off")) {
        return !place->script->report->error[0];
    }
    FilterSpec spec;
    if (!filter_spec_of_cell(type == NO_COLUMN ? "PK" : cell, &spec)) {
        return PLACE_ERROR(place, "\"%s\" is not a known type of filter", cell);
    }
    if (!read_number(place, row, columns[ROLE_FREQUENCY], &spec.frequency) ||
        !read_number(place, row, columns[ROLE_GAIN], &spec.gain) ||
        !read_number(place, row, columns[ROLE_Q], &spec.q)) {
        return false;
    }
    const char *unit = spec.frequency != 0 ? row->ends[columns[ROLE_FREQUENCY]] : "";
    if (table->heading.count && has_word(table->heading.names[columns[ROLE_FREQUENCY]], "kHz") &&
        !take_word(&unit, "kHz")) {
        spec.frequency *= 1000;
    }
    tell_ignored(place, table, row, type);
    return read_bandwidth(place, table, row, &spec) && select_channels(place, table, row) &&
           filter_spec_add(place, spec);
}

/* REW ends with a second table, of crossovers. Any other might be for another channel. */
static bool read_line(Place *place, Table *table, Line *line)
{
    Row row;
    cells_split(line->text, table->marks, &row);
    if (text_after(line->text, "Compound_filters") && text_next_line(place->text, line)) {
        cells_read_names(line->text, &table->heading);
        map_columns(table, "", &row);
        return table->columns[ROLE_TYPE] != NO_COLUMN ||
               PLACE_ERROR(place, "the table that follows has no column of types");
    }
    ColumnNames names;
    if (!row.numbers && outline_heads_filters(line->text, &names)) {
        return PLACE_ERROR(place, "a second table starts here; keep one, or join them with a "
                                  "column \"Channel\"");
    }
    char cell[ROW_NAME];
    row_text(&row, table->columns[ROLE_TYPE], cell);
    if (!row.numbers && outline_type_column(&row) == NO_COLUMN && !IS_ONE_OF(cell, "None", "Off")) {
        PLACE_WARNING(place, "\"%.*s\" is no filter, and is left out", EXCERPT(line->text));
        return true;
    }
    return read_row(place, table, &row);
}

bool filter_table_read(Place *place, const Outline *outline)
{
    Table table = {.marks = outline->marks, .heading = outline->heading};
    place->script->format = "table of filters";
    place->line = table.heading.count ? outline->heading_line.number : outline->first_line.number;
    map_columns(&table, table.heading.count ? outline->heading_line.text : "", &outline->first);
    if (!table.heading.count && !guess_columns(place, outline, &table)) {
        return false;
    }
    find_thousands(place, outline, &table);
    const bool selects = table.columns[ROLE_CHANNEL] != NO_COLUMN;
    bool going = !selects || script_add(place, COMMAND_ENTER);
    for (Line line = outline->before_rows; going && text_next_line(place->text, &line);) {
        double preamp = 0;
        place->line = line.number;
        const bool bold = text_after(line.text, "**") && is_letter(line.text[2]); /* no comment */
        going = (cells_absent(line.text) && !bold) || table_has_preamp(line.text, &preamp) ||
                read_line(place, &table, &line);
    }
    return going && (!selects || script_add(place, COMMAND_LEAVE));
}
