/* The impulse, magnitude and phase of a Response. Later traces lie under earlier ones. */
#include <math.h>
#include <stdio.h>

#include "draw/label.h"
#include "draw/plot.h"

enum { PHASE_DEPTH_DB = 70, TITLE_INSET = 12, LEGEND_GAP = 10 };

static Axis frequency_axis(const Response *response)
{
    return response_axis(response->trace_count ? response->rate : 48000);
}

static Box title_row(const Plot *plot)
{
    const double left = plot->box.x + TITLE_INSET;
    return (Box){left, plot->box.y, plot->area.x + plot->area.width - left, 28};
}

static double title_width(cairo_t *cr, const char *title)
{
    return label_width(cr, LABEL_STYLE(11, COLOUR_DIM, ALIGN_LEFT), title);
}

/* Without the gaps. A single trace needs no name. */
static double legend_width(cairo_t *cr, const TraceStyle *styles, size_t count)
{
    double width = 0;
    for (size_t index = 0; index < count && count > 1; index++) {
        width += label_width(cr, LABEL_STYLE(10, COLOUR_DIM, ALIGN_RIGHT), styles[index].name);
    }
    return width;
}

static void legend_draw(cairo_t *cr, Box row, const TraceStyle *styles, size_t count)
{
    const double spare = row.width - legend_width(cr, styles, count);
    for (size_t index = count; index-- > 0 && count > 1;) {
        const LabelStyle style = LABEL_STYLE(10, styles[index].colour, ALIGN_RIGHT);
        row.width -= clamp(spare / (double)count, 2, LEGEND_GAP) +
                     label_draw(cr, row, style, styles[index].name);
    }
}

static double column_x(const Plot *plot, const Response *response, size_t column)
{
    return plot_x(plot, (double)column * response->span / response->columns / response->rate);
}

/* A tail is too quiet to see on a linear scale, so its level in decibels lies behind it. */
static double on_envelope(double tap, double peak)
{
    return peak * fmax(1 + 20 * log10(fabs(tap) / peak + 1e-9) / RESPONSE_DEPTH_DB, 0);
}

static void outline_path(cairo_t *cr, const Plot *plot, const Response *response,
                         const ResponseTrace *trace, bool envelope)
{
    const size_t columns = response->columns;
    cairo_new_path(cr);
    for (size_t step = 0; step < 2 * columns; step++) {
        const bool upper = step < columns;
        const size_t column = upper ? step : 2 * columns - 1 - step;
        double value = upper ? trace->high[column] : trace->low[column];
        if (envelope) {
            const double size = fmaxf(trace->high[column], -trace->low[column]);
            value = (upper ? 1 : -1) * on_envelope(size, plot->y.most);
        }
        cairo_line_to(cr, column_x(plot, response, column), plot_y(plot, value));
    }
    cairo_close_path(cr);
}

static void impulse_draw(cairo_t *cr, const Plot *plot, const Response *response, size_t index,
                         Colour colour)
{
    const ResponseTrace *trace = &response->traces[index];
    if (response->span > response->columns) {
        outline_path(cr, plot, response, trace, true);
        canvas_colour(cr, COLOUR_ACCENT, 0.14 / response->trace_count);
        cairo_fill(cr);
    }
    outline_path(cr, plot, response, trace, false);
    canvas_colour(cr, colour, 0.6);
    cairo_fill_preserve(cr);
    canvas_stroke(cr, 1.1, colour, 0.9);
    for (size_t tap = 0; response->span <= 64 && tap < response->columns; tap++) {
        cairo_arc(cr, column_x(plot, response, tap), plot_y(plot, trace->high[tap]), 2.5, 0,
                  2 * M_PI);
        cairo_fill(cr);
    }
}

/* The least of 1, 2, 4, 6 and 10 times a power of ten that holds `value`. */
static double round_limit(double value)
{
    const double decade = pow(10, floor(log10(value)));
    const double digit = value / decade - 1e-6;
    return decade * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 4 ? 4 : digit <= 6 ? 6 : 10);
}

Plot plot_impulse_as(cairo_t *cr, Box box, const Response *response, const TraceStyle *styles)
{
    const bool any = response->trace_count > 0;
    const double peak = any ? fabsf(response->peak_tap) : 0;
    const double limit = peak > 0 ? round_limit(peak) : 1;
    const double seconds = any ? response->span / (double)response->rate : 1;
    Plot plot = plot_make(box, (Axis){0, seconds, false}, (Axis){-limit, limit, false});
    box_cut_left(&plot.area, limit < 0.1 || limit > 1000 ? 18 : 0, 0); /* for longer labels */
    const bool enveloped = any && response->span > response->columns;
    char title[64];
    snprintf(title, sizeof title, "%s%s",
             any && response->span < response->length ? "Impulse (start)" : "Impulse",
             enveloped ? ", over its level in dB" : "");
    Box row = title_row(&plot);
    const double legend =
        legend_width(cr, styles, response->trace_count) + LEGEND_GAP * response->trace_count;
    const char *const shown = title_width(cr, title) + legend <= row.width ? title : "Impulse";
    plot_frame(cr, &plot, shown, limit / 2);
    box_cut_left(&row, title_width(cr, shown), 0);
    legend_draw(cr, row, styles, response->trace_count);
    for (size_t index = response->trace_count; index-- > 0;) {
        impulse_draw(cr, &plot, response, index, styles[index].colour);
    }
    return plot;
}

Plot plot_impulse(cairo_t *cr, Box box, const Response *response)
{
    TraceStyle styles[RESPONSE_TRACES] = {{"", COLOUR_ACCENT}};
    for (size_t index = 0; index < response->trace_count; index++) {
        const ResponseTrace *trace = &response->traces[index];
        snprintf(styles[index].name, sizeof styles->name, "%u→%u", trace->input + 1,
                 trace->output + 1);
        styles[index].colour = series_colour(index);
    }
    return plot_impulse_as(cr, box, response, styles);
}

/* Shows the top of every trace, and as much below as the audible part needs, up to 80 dB. */
static Axis gain_axis(const Response *response, const Response *parts, double *step)
{
    double top = response->trace_count ? RESPONSE_FLOOR_DB : 0;
    double bottom = response->trace_count ? -RESPONSE_FLOOR_DB : 0;
    const size_t own = response->trace_count;
    for (size_t index = 0; index < own + (parts ? parts->trace_count : 0); index++) {
        const ResponseTrace *trace =
            index < own ? &response->traces[index] : &parts->traces[index - own];
        for (size_t point = 0; point < RESPONSE_POINTS; point++) {
            const double hertz = response_frequency(response->rate, point);
            const double gain = trace->gain_db[point];
            top = fmax(top, gain);
            bottom = hertz >= 30 && hertz <= 16000 ? fmin(bottom, gain) : bottom;
        }
    }
    const double range = clamp(top - bottom, 12, 80);
    *step = range <= 18 ? 3 : range <= 42 ? 6 : 12;
    bottom = fmax(fmin(bottom, (top + bottom - range) / 2), top - range);
    top = fmax(top + 0.5, bottom + range);
    return (Axis){*step * floor(bottom / *step), *step * ceil(top / *step), false};
}

Plot plot_magnitude_among(cairo_t *cr, Box box, const Response *response, const Response *parts,
                          const TraceStyle *styles)
{
    double step = 0;
    const Plot plot = plot_make(box, frequency_axis(response), gain_axis(response, parts, &step));
    plot_frame(cr, &plot, "Magnitude, dB", step);
    for (size_t index = 0; parts && index < parts->trace_count; index++) {
        const Curve curve = {plot.x, parts->traces[index].gain_db, RESPONSE_POINTS};
        plot_line(cr, &plot, curve, 0.7, styles[index].colour);
    }
    for (size_t index = response->trace_count; index-- > 0;) {
        const Curve curve = {plot.x, response->traces[index].gain_db, RESPONSE_POINTS};
        plot_shade(cr, &plot, curve, plot.y.least, COLOUR_ACCENT, 0.1 / response->trace_count);
        plot_line(cr, &plot, curve, 1.4, series_colour(index));
    }
    return plot;
}

Plot plot_magnitude(cairo_t *cr, Box box, const Response *response)
{
    return plot_magnitude_among(cr, box, response, NULL, NULL);
}

/* Where the phase turns too fast to follow, it is left as dots. Deep in a stop band it is noise. */
static void phase_draw(cairo_t *cr, const Plot *plot, const Response *response, size_t index)
{
    const ResponseTrace *trace = &response->traces[index];
    cairo_new_path(cr);
    for (size_t point = 0; point < RESPONSE_POINTS; point++) {
        const bool heard = trace->gain_db[point] > response->peak_gain_db - PHASE_DEPTH_DB;
        if (!heard || (point && fabsf(trace->phase[point] - trace->phase[point - 1]) > 60)) {
            cairo_new_sub_path(cr);
        }
        const double x = plot_x(plot, response_frequency(response->rate, point));
        const double y = plot_y(plot, trace->phase[point]);
        if (heard) {
            cairo_line_to(cr, x, y);
            cairo_line_to(cr, x + 0.01, y);
        }
    }
    canvas_stroke(cr, 1.5, series_colour(index), 0.95);
}

Plot plot_phase(cairo_t *cr, Box box, const Response *response)
{
    const Plot plot = plot_make(box, frequency_axis(response), (Axis){-180, 180, false});
    plot_frame(cr, &plot, "Phase about the peak, degrees", 90);
    for (size_t index = response->trace_count; index-- > 0;) {
        phase_draw(cr, &plot, response, index);
    }
    return plot;
}
