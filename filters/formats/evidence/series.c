#include "filters/formats/evidence/series.h"

#include <firtree/firtree.h>
#include <math.h>
#include <string.h>

enum { RATE_STEP = 25 };

static const uint32_t usual_rates[] = {8000,   11025,  16000,  22050, 24000,  32000,
                                       44100,  48000,  88200,  96000, 176400, 192000,
                                       352800, 384000, 705600, 768000};

enum { USUAL_RATES = sizeof usual_rates / sizeof *usual_rates };

uint32_t usual_rate_near(double rate, double fraction)
{
    for (size_t index = 0; index < USUAL_RATES; index++) {
        if (fabs(rate - usual_rates[index]) <= fraction * usual_rates[index]) {
            return usual_rates[index];
        }
    }
    return 0;
}

static double first_place(double value)
{
    return pow(10, floor(log10(fabs(value)) + 1e-12));
}

static void note_precision(const char *at, const char *end, double value, Precision *precision)
{
    int digits = 0;
    for (; at < end && *at != 'e' && *at != 'E'; at++) {
        digits += text_is_digit(*at) && (digits || *at != '0');
    }
    if (value != 0) {
        precision->finest = fmin(precision->finest, first_place(value) * pow(10, 1 - digits));
        precision->digits = digits > precision->digits ? digits : precision->digits;
    }
}

void series_measure(const Outline *outline, int column, Series *series)
{
    series->count = series->rises = series->falls = 0;
    series->lowest = series->lowest_above_zero = INFINITY;
    series->highest = -INFINITY;
    series->precision = (Precision){1, 0};
    Line line = outline->before_rows;
    for (int seen = 0; seen < RECOGNISE_LINES && text_next_line(outline->text, &line); seen++) {
        Row row;
        const double value =
            cells_read(line.text, outline->marks, &row) ? row_value(&row, column) : NAN;
        if (isnan(value)) {
            continue;
        }
        series->rises += series->count && value > series->values[series->count - 1];
        series->falls += series->count && value < series->values[series->count - 1];
        series->values[series->count++] = value;
        series->lowest = fmin(series->lowest, value);
        series->highest = fmax(series->highest, value);
        if (value > 0) {
            series->lowest_above_zero = fmin(series->lowest_above_zero, value);
        }
        if (!series->falls) {
            note_precision(row.starts[column], row.ends[column], value, &series->precision);
        }
    }
}

double precision_error(Precision precision, double value)
{
    const double by_digits = value != 0 ? first_place(value) * pow(10, 1 - precision.digits) : 0;
    return 0.501 * fmax(precision.finest, by_digits) + 2e-7 * fabs(value);
}

/* Whether one straight line of this slope passes within the error of every value. */
static bool has_step(const Series *series, double step, double slack)
{
    double low = -INFINITY;
    double high = INFINITY;
    for (size_t row = 0; row < series->count && low <= high; row++) {
        const double value = series->values[row];
        const double error =
            slack + (row || value != 0 ? precision_error(series->precision, value) : 0);
        low = fmax(low, value - step * (double)row - error);
        high = fmin(high, value - step * (double)row + error);
    }
    return low <= high;
}

double series_step(const Series *series)
{
    if (series->falls || !series->rises) {
        return 0;
    }
    const double step = (series->highest - series->lowest) / (double)(series->count - 1);
    const double at_end = precision_error(series->precision, series->highest);
    return has_step(series, step, step / 8 + at_end / 2) ? step : 0;
}

bool series_counts(const Series *series)
{
    for (size_t row = 0; row < series->count; row++) {
        if (series->values[row] != floor(series->values[0]) + (double)row) {
            return false;
        }
    }
    return series->count > 1;
}

/* By its own step: a time that was added up from a rounded step, or an unusual rate. */
static uint32_t own_rate(const Series *series, double unit, bool unit_known)
{
    const double step = series_step(series);
    const double rate = step > 0 ? 1 / (step * unit) : 0;
    const bool trusted = unit_known || unit == 1; /* no frequencies lie that close */
    const uint32_t usual = usual_rate_near(rate, trusted ? 0.01 : 0.002);
    if (usual || !trusted || rate < FIRTREE_MIN_RATE || rate > FIRTREE_MAX_RATE) {
        return usual;
    }
    return (uint32_t)(RATE_STEP * round(rate / RATE_STEP));
}

Timing series_timing(const Series *series, double unit)
{
    const double units[] = {unit != 0 ? unit : 1, 1e-3, 1e-6};
    const size_t unit_count = series->falls ? 0 : unit != 0 ? 1 : 3;
    for (size_t tried = 0; tried < unit_count; tried++) {
        Timing timing = {0};
        for (size_t index = 0; index < USUAL_RATES; index++) {
            if (has_step(series, 1 / (usual_rates[index] * units[tried]), 0)) {
                timing = (Timing){timing.unit != 0 ? 0 : usual_rates[index], units[tried]};
            }
        }
        if (timing.unit == 0) {
            timing.rate = own_rate(series, units[tried], unit != 0);
        }
        if (timing.rate || timing.unit != 0) {
            return (Timing){timing.rate, units[tried]};
        }
    }
    return (Timing){0};
}
