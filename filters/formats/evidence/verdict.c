/* A heading decides where it names what the columns hold. Without one the numbers do: taps swing
 * about 0 and seldom pass 1, whereas a count, a time and a frequency all run one way. */
#include "filters/formats/evidence/verdict.h"

#include <math.h>

#include "filters/formats/evidence/roles.h"
#include "filters/text/words.h"

enum {
    /* The highest of a column, in Hz. As a tap, the last would be +18 dB. */
    SURELY_FREQUENCY = 100,
    LIKELY_FREQUENCY = 20,
    MAYBE_FREQUENCY = 8,
    LOWEST_BAND = 10, /* Hz */
    HIGHEST_BAND = 24000,

    HIGHEST_DB = 200,
    LOWEST_DB = -1000,
    USUAL_DB = 40,
    HIGHEST_Q = 50,
    MOST_FILTERS = 64,

    MOST_IN_A_BAND = 5, /* numbers: its count, its switch, Fc, gain and Q */
    LEAST_AXIS_ROWS = 4,
    LEAST_RAMP_ROWS = 8,
    LEAST_COARSE_ROWS = 32
};

static const char TAPS_OR_CURVE[] =
    "these columns could be taps, or the frequencies and gains of a curve; head them "
    "\"left,right\" for taps, or \"Hz,dB\" or \"kHz,dB\" for a curve";

static const char LEVELS_ALONE[] =
    "these seem to be levels in dB, which are not taps, and they have no frequencies; for a curve, "
    "write a frequency and a gain on each line";

static void conclude(Verdict *verdict, TableKind kind, const char *doubt)
{
    verdict->kind = kind;
    verdict->doubt = doubt;
}

static double largest(const Series *series)
{
    return fmax(fabs(series->lowest), fabs(series->highest));
}

static bool could_be_q(const Series *series)
{
    return series->lowest >= 0.1 && series->highest <= HIGHEST_Q;
}

/* ---- By the heading ---- */

static void weigh_named_time(Verdict *verdict, int column)
{
    const Outline *outline = &verdict->outline;
    const char *name = outline->heading.names[column];
    const double unit = role_time_unit(name);
    Series series;
    series_measure(outline, column, &series);
    if (unit == 0 && series_counts(&series)) {
        verdict->index = (Axis){column, true, series.precision};
        return;
    }
    verdict->timing = series_timing(&series, unit);
    if (verdict->timing.unit != 0) {
        verdict->time = (Axis){column, unit != 0, series.precision};
    } else if (outline->heading.separator != ' ' || (!series.falls && series.rises)) {
        /* Between blanks, "Time domain" is a mere title. */
        conclude(verdict, TABLE_UNCLEAR,
                 series_step(&series) > 0
                     ? "the times give no sample rate from 8 to 768 kHz; check the unit in their "
                       "heading, as in \"time (ms)\""
                     : "the times do not rise evenly, as those of taps must; is a row missing?");
    }
}

static bool names_levels(const ColumnNames *names)
{
    bool levels = false;
    for (size_t column = 0; column < names->count; column++) {
        const char *name = names->names[column];
        levels |= !strpbrk(name, "0123456789") &&
                  (has_word(name, "dB") || has_word(name, "dBFS") ||
                   (has_word(names->names[0], "band") && role_of(name) == ROLE_GAIN));
    }
    return levels;
}

/* False where the heading says nothing of the first column. */
static bool weigh_heading(Verdict *verdict)
{
    const ColumnNames *heading = &verdict->outline.heading;
    const int frequency = role_column(heading, ROLE_FREQUENCY);
    if (frequency != NO_COLUMN) {
        const char *name = heading->names[frequency];
        verdict->frequency = frequency;
        conclude(verdict, TABLE_CURVE,
                 has_word(name, "Fc") || text_find(name, "cent")
                     ? "there is no Q, so these bands are taken as the points of a curve"
                     : NULL);
        return true;
    }
    for (int column = 0; column < (int)heading->count; column++) {
        const Role role = role_of(heading->names[column]);
        if (role == ROLE_TIME && verdict->time.column == NO_COLUMN) {
            weigh_named_time(verdict, column);
        } else if (role == ROLE_INDEX || !*heading->names[column]) {
            Series series;
            series_measure(&verdict->outline, column, &series);
            if (series_counts(&series) && verdict->index.column == NO_COLUMN) {
                verdict->index = (Axis){column, true, series.precision};
            }
        }
    }
    if (heading->separator != ' ' && names_levels(heading)) {
        conclude(verdict, TABLE_UNCLEAR, LEVELS_ALONE);
    }
    return verdict->kind != TABLE_TAPS || verdict->time.column != NO_COLUMN ||
           (heading->count && role_of(heading->names[0]) == ROLE_TAPS);
}

/* ---- By the numbers ---- */

/* "20 40 80" over "6 3 0", or "20 6 40 3 80 0". */
static bool lies_in_rows(const Outline *outline, size_t rows)
{
    const Row *row = &outline->first;
    const size_t stride = rows == 1 ? 2 : 1;
    bool rising = rows <= 3 && row->count >= 4 && row->count % stride == 0 && row->values[0] >= 0;
    for (size_t column = stride; rising && column < row->count; column += stride) {
        rising = row->values[column] > row->values[column - stride] &&
                 (rows > 1 || fabs(row->values[column + 1]) <= USUAL_DB);
    }
    if (rows == 1) {
        return rising && row->values[0] >= LOWEST_BAND && fabs(row->values[1]) < row->values[0];
    }
    return rising &&
           (row->values[row->count - 1] >= SURELY_FREQUENCY || row->count > LEAST_RAMP_ROWS);
}

/* A curve in steps of 1 Hz starts at 2 or more, and a count at 1 or less. */
static bool is_index(const Series *first, const Series *next)
{
    const double start = first->values[0];
    if (!series_counts(first) || (start > 1 && first->highest >= LIKELY_FREQUENCY)) {
        return false;
    }
    if (first->count >= LEAST_AXIS_ROWS) {
        return true;
    }
    return (start == 0 || start == 1) &&
           (next->lowest >= LOWEST_BAND ? next->highest >= LIKELY_FREQUENCY
                                        : first->count == 3 && largest(next) <= 1);
}

/* True where that settles it. */
static bool weigh_time(Verdict *verdict, int column, const Series *first, const Series *next)
{
    const bool dwarfed =
        first->rises && 100 * largest(first) < largest(next) && first->count >= LEAST_RAMP_ROWS;
    const bool enough = first->rises + 1 >= LEAST_AXIS_ROWS || dwarfed ||
                        (first->rises == 2 && first->precision.digits > 3);
    const bool telling = first->values[0] == 0 && first->precision.digits > 2 && largest(next) <= 1;
    const Timing timing = enough || telling ? series_timing(first, 0) : (Timing){0};
    if (timing.unit == 0) {
        return false;
    }
    /* At 8, 16 and 32 kHz, the times are round numbers in these units. In milliseconds they are as
     * large as taps, and a few round or coarse ones fit any short ramp. */
    const bool as_round = !timing.rate || 32000 % timing.rate == 0;
    if (!enough && (as_round || !usual_rate_near(timing.rate, 0))) {
        return false;
    }
    const double step = (first->highest - first->lowest) / (double)(first->count - 1);
    if (timing.unit < 1 && first->count < LEAST_COARSE_ROWS &&
        (precision_error(first->precision, first->highest) > step / 8 ||
         (as_round && timing.unit > 1e-4))) {
        return false;
    }
    /* Microseconds are as large as frequencies. */
    if (timing.unit < 1e-4 && first->lowest >= 0) {
        if ((first->lowest > 0 && (as_round || first->precision.digits < 4)) ||
            (as_round && largest(next) > 1)) {
            return false;
        }
        if (as_round) {
            conclude(verdict, TABLE_UNCLEAR,
                     "the first column could be the time of taps, or the frequencies of a curve; "
                     "head the columns \"time (us),amplitude\" or \"Hz,dB\"");
            return true;
        }
    }
    verdict->time = (Axis){column, false, first->precision};
    verdict->timing = timing;
    return true;
}

static bool could_list_filters(const Verdict *verdict, const Series *first, const Series *second)
{
    if ((int)verdict->outline.first.count != verdict->frequency + 3 ||
        first->count > MOST_FILTERS || first->lowest < LOWEST_BAND || largest(second) > HIGHEST_Q) {
        return false;
    }
    Series third;
    series_measure(&verdict->outline, verdict->frequency + 2, &third);
    return could_be_q(&third) || (could_be_q(second) && largest(&third) <= USUAL_DB);
}

static void weigh_frequency(Verdict *verdict, const Series *first, const Series *next)
{
    /* A curve with a row out of place is still one, so that the reader can blame that row. */
    const bool rising = first->rises && 4 * first->rises >= 3 * (first->count - 1);
    const bool one_way = rising || (first->falls && !first->rises && first->lowest > 0);
    const char *unit = verdict->outline.first.ends[verdict->frequency];
    const bool has_unit = take_word(&unit, "Hz") || take_word(&unit, "kHz");
    const bool in_hertz = first->lowest_above_zero >= (rising ? 2 : LOWEST_BAND);
    if (first->lowest < 0 || next->highest > HIGHEST_DB || next->lowest < LOWEST_DB) {
        return;
    }
    if (first->highest >= LIKELY_FREQUENCY && could_list_filters(verdict, first, next)) {
        conclude(verdict, TABLE_UNCLEAR,
                 "these columns could be a list of filters, or a curve with its phase; head them "
                 "as in \"Fc,Gain,Q\" or \"Hz,dB,phase\"");
    } else if (series_counts(first) && first->count >= LEAST_AXIS_ROWS &&
               first->highest < 2 * first->lowest) {
        conclude(verdict, TABLE_UNCLEAR,
                 "the first column could count taps, or hold the frequencies of a curve; head the "
                 "columns \"n,amplitude\" or \"Hz,dB\"");
    } else if (one_way &&
               (has_unit || (first->highest >= SURELY_FREQUENCY && (rising || in_hertz)))) {
        conclude(verdict, TABLE_CURVE, NULL);
    } else if (one_way && first->highest >= (in_hertz ? LIKELY_FREQUENCY : SURELY_FREQUENCY)) {
        conclude(verdict, TABLE_CURVE, "the columns are taken as Hz and dB, not as taps");
    } else if (one_way ? first->highest >= MAYBE_FREQUENCY && first->count > 2
                       : first->lowest >= LOWEST_BAND && first->highest >= SURELY_FREQUENCY &&
                             largest(next) <= USUAL_DB) {
        conclude(verdict, TABLE_UNCLEAR, TAPS_OR_CURVE);
    } else if (first->rises + 1 >= LEAST_RAMP_ROWS && series_step(first) > 0 &&
               first->rises + 1 == first->count && first->highest != next->highest) {
        conclude(verdict, TABLE_UNCLEAR,
                 "the first column could be taps, or a time at no usual rate; head the columns "
                 "\"left,right\" or as in \"time (ms),amplitude\"");
    }
}

/* "1000 -3" or "100 -6 2": one point, or one filter. "100,5" may be one tap. */
static bool is_one_band(const Row *row)
{
    size_t frequencies = 0;
    size_t small = 0;
    bool silent = true;
    for (size_t column = 0; column < row->count; column++) {
        const double value = row->values[column];
        frequencies += value >= SURELY_FREQUENCY && value <= HIGHEST_BAND;
        small += fabs(value) <= USUAL_DB;
        silent &= value == 0 || fabs(value) > USUAL_DB;
    }
    const bool one_number =
        row->count == 2 && *row->ends[0] == ',' && text_is_digit(row->ends[0][1]);
    return !one_number && row->count <= MOST_IN_A_BAND && frequencies == 1 &&
           small + 1 == row->count && !silent;
}

/* Hardly a filter grows to its last tap, but a long one may through all the rows that are seen. Of
 * two rows, the last must stand out too. */
static bool only_rises(const Series *column, const Series *other)
{
    return column->rises + 1 == column->count && column->count < RECOGNISE_LINES / 2 &&
           (column->count > 2 ||
            (column->count == 2 && column->lowest >= 0 &&
             (column->highest > fmax(largest(other), 0.999) ||
              (column->lowest == 0 && 1000 * column->highest < largest(other)))));
}

/* The first column has passed for taps. A count, a time or a frequency may stand after it. */
static void weigh_later_columns(Verdict *verdict, const Series *first)
{
    const int columns = (int)verdict->outline.first.count;
    const bool small = largest(first) > 0 && largest(first) <= USUAL_DB;
    for (int column = verdict->frequency + 1; column < columns && column < MOST_IN_A_BAND;
         column++) {
        Series later;
        series_measure(&verdict->outline, column, &later);
        const bool is_last = column + 1 == columns && later.count >= LEAST_AXIS_ROWS;
        const Timing timing = is_last ? series_timing(&later, 1) : (Timing){0};
        if (is_last && verdict->index.column == NO_COLUMN && largest(first) <= 1 &&
            series_counts(&later) && (later.lowest == 0 || later.lowest == 1)) {
            verdict->index = (Axis){column, false, later.precision};
        } else if (timing.rate && later.rises + 1 == later.count) {
            verdict->time = (Axis){column, false, later.precision};
            verdict->timing = timing;
        } else if (small && later.lowest >= LOWEST_BAND && later.highest >= SURELY_FREQUENCY) {
            conclude(verdict, TABLE_UNCLEAR,
                     "these columns could be taps, or one of the later ones could hold "
                     "frequencies; head them as in \"left,right\", \"dB,Hz\" or \"Gain,Fc,Q\"");
            return;
        } else if (!verdict->doubt && later.count >= LEAST_AXIS_ROWS && only_rises(&later, first)) {
            verdict->doubt = "a column only rises, as times do, but is taken as taps; a heading "
                             "such as \"left,right\" or \"amplitude,time (ms)\" settles it";
        }
    }
}

static void weigh_numbers(Verdict *verdict)
{
    Outline *outline = &verdict->outline;
    Series first;
    Series next;
    series_measure(outline, 0, &first);
    series_measure(outline, 1, &next);
    if (lies_in_rows(outline, first.count)) {
        conclude(verdict, TABLE_UNCLEAR,
                 "this row could be taps, or hold the frequencies or times of a table that lies on "
                 "its side; write a line for each point or tap");
        return;
    }
    if (first.count == 1 && is_one_band(&outline->first)) {
        conclude(verdict, TABLE_UNCLEAR,
                 "this row could be taps, or one point of a curve, or one filter; write one tap a "
                 "line, or head it as in \"Hz,dB\" or \"Fc,Gain,Q\"");
        return;
    }
    if (verdict->index.column == 0 || is_index(&first, &next)) {
        verdict->index = (Axis){0, verdict->index.column == 0, first.precision};
        if (outline->first.count < 3) {
            return;
        }
        verdict->frequency = 1;
    }
    outline_settle_thousands(outline, verdict->frequency, RECOGNISE_LINES);
    if (verdict->frequency || outline->marks.thousands) {
        series_measure(outline, verdict->frequency, &first);
        series_measure(outline, verdict->frequency + 1, &next);
    }
    if (first.count < 2 || weigh_time(verdict, verdict->frequency, &first, &next)) {
        return;
    }
    weigh_frequency(verdict, &first, &next);
    if (verdict->kind != TABLE_TAPS) {
        return;
    }
    if (only_rises(&first, &next)) {
        verdict->doubt = "a column only rises, as times or frequencies do, but is taken as taps; a "
                         "heading such as \"left,right\", \"time (ms),amplitude\" or \"kHz,dB\" "
                         "settles it";
    }
    weigh_later_columns(verdict, &first);
}

/* "time,amplitude" or "Gain (dB)" above one column. */
static void weigh_lone_column(Verdict *verdict)
{
    const Line title = verdict->outline.before_rows;
    ColumnNames names = {0};
    cells_read_names(title.text ? title.text : "", &names);
    if (names.count == 1 && names_levels(&names)) {
        conclude(verdict, TABLE_UNCLEAR, LEVELS_ALONE);
    } else if (role_column(&names, ROLE_TIME) == 0) {
        Series series;
        series_measure(&verdict->outline, 0, &series);
        if (series.count >= LEAST_AXIS_ROWS && series_step(&series) > 0) {
            conclude(verdict, TABLE_UNCLEAR,
                     "this column seems to hold times, and no taps stand beside it");
        }
    }
}

void verdict_reach(const Text *text, Commas commas, Verdict *verdict)
{
    *verdict = (Verdict){.index.column = NO_COLUMN, .time.column = NO_COLUMN};
    outline_find(text, commas, &verdict->outline);
    if (verdict->outline.lists_filters) {
        verdict->kind = TABLE_FILTERS;
    } else if (!weigh_heading(verdict) && verdict->outline.first.count > 1) {
        weigh_numbers(verdict);
    } else if (verdict->kind == TABLE_TAPS && verdict->outline.first.count == 1) {
        weigh_lone_column(verdict);
    }
}
