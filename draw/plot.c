/* Axes, grids and curves. */
#include "draw/plot.h"

#include <math.h>
#include <stdio.h>

#include "draw/label.h"
#include "draw/units.h"

enum { LEFT = 40, RIGHT = 14, TOP = 30, BOTTOM = 22, TICK_SIZE = 10 };

double axis_share(Axis axis, double value)
{
    if (axis.logarithmic) {
        return log(value / axis.least) / log(axis.most / axis.least);
    }
    return (value - axis.least) / (axis.most - axis.least);
}

double axis_value(Axis axis, double share)
{
    if (axis.logarithmic) {
        return axis.least * pow(axis.most / axis.least, share);
    }
    return axis.least + share * (axis.most - axis.least);
}

Plot plot_make(Box box, Axis x, Axis y)
{
    const Box area = {box.x + LEFT, box.y + TOP, fmax(box.width - LEFT - RIGHT, 1),
                      fmax(box.height - TOP - BOTTOM, 1)};
    return (Plot){box, area, x, y};
}

/* Far-off points are drawn in, since cairo's coordinates have only 24 bits. */
double plot_x(const Plot *plot, double value)
{
    return plot->area.x + plot->area.width * clamp(axis_share(plot->x, value), -8, 8);
}

double plot_y(const Plot *plot, double value)
{
    return plot->area.y + plot->area.height * (1 - clamp(axis_share(plot->y, value), -8, 8));
}

double plot_x_value(const Plot *plot, double x)
{
    return axis_value(plot->x, (x - plot->area.x) / plot->area.width);
}

double plot_y_value(const Plot *plot, double y)
{
    return axis_value(plot->y, 1 - (y - plot->area.y) / plot->area.height);
}

/* `text` may be NULL, for a fainter line. */
static void x_line(cairo_t *cr, const Plot *plot, double value, const char *text)
{
    const double x = plot_x(plot, value);
    canvas_colour(cr, COLOUR_DIM, text ? 0.16 : 0.06);
    canvas_rule(cr, (Box){x, plot->area.y, 0, plot->area.height});
    if (!text) {
        return;
    }
    const LabelStyle style = LABEL_STYLE(TICK_SIZE, COLOUR_DIM, ALIGN_CENTRE);
    const double half = label_width(cr, style, text) / 2;
    if (x + half < plot->box.x + plot->box.width - 2) {
        const Box place = {x - half, plot->area.y + plot->area.height, 2 * half, BOTTOM};
        label_draw(cr, place, style, text);
    }
}

static void frequency_grid(cairo_t *cr, const Plot *plot)
{
    const bool roomy = plot->area.width > 300;
    for (int decade = 10; decade < plot->x.most; decade *= 10) {
        for (int digit = 1; digit < 10; digit++) {
            const int hertz = digit * decade;
            char text[16];
            snprintf(text, sizeof text, hertz < 1000 ? "%d" : "%dk",
                     hertz < 1000 ? hertz : hertz / 1000);
            const bool named = digit == 1 || (roomy && (digit == 2 || digit == 5));
            if (hertz >= plot->x.least && hertz <= plot->x.most) {
                x_line(cr, plot, hertz, named ? text : NULL);
            }
        }
    }
}

static void time_grid(cairo_t *cr, const Plot *plot)
{
    const double least_step = plot->x.most * 56 / plot->area.width;
    const double decade = pow(10, floor(log10(least_step)));
    const double digit = least_step / decade;
    const double step = decade * (digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
    for (int index = 0; index * step <= plot->x.most; index++) {
        x_line(cr, plot, index * step, index ? figure_seconds(index * step).text : "0");
    }
}

static void level_grid(cairo_t *cr, const Plot *plot, double step)
{
    if (plot->area.height * step / (plot->y.most - plot->y.least) < 16) {
        step *= 2;
    }
    for (int index = (int)ceil(plot->y.least / step); index * step <= plot->y.most; index++) {
        const double y = plot_y(plot, index * step);
        canvas_colour(cr, COLOUR_DIM, index ? 0.13 : 0.36);
        canvas_rule(cr, (Box){plot->area.x, y, plot->area.width, 0});
        char text[24];
        snprintf(text, sizeof text, "%s%g", index < 0 ? "−" : "", fabs(index * step));
        label_draw(cr, (Box){plot->box.x, y, plot->area.x - plot->box.x - 5, 0},
                   LABEL_STYLE(TICK_SIZE, COLOUR_DIM, ALIGN_RIGHT), text);
    }
}

void plot_ground(cairo_t *cr, const Plot *plot, const char *title)
{
    canvas_fill(cr, plot->box, 6, COLOUR_WELL);
    label_draw(cr, (Box){plot->box.x + 12, plot->box.y, plot->box.width - 24, TOP - 2},
               LABEL_STYLE(11, COLOUR_DIM, ALIGN_LEFT), title);
}

void plot_grid(cairo_t *cr, const Plot *plot, double y_step)
{
    if (plot->x.logarithmic) {
        frequency_grid(cr, plot);
    } else {
        time_grid(cr, plot);
    }
    level_grid(cr, plot, y_step);
}

void plot_frame(cairo_t *cr, const Plot *plot, const char *title, double y_step)
{
    plot_ground(cr, plot, title);
    plot_grid(cr, plot, y_step);
}

Axis response_axis(double rate)
{
    return (Axis){response_frequency(rate, 0), response_frequency(rate, RESPONSE_POINTS - 1), true};
}

/* Saves the state too, for the caller to restore. */
static void curve_begin(cairo_t *cr, const Plot *plot, Curve curve)
{
    cairo_save(cr);
    canvas_clip(cr, plot->area);
    const double left = plot_x(plot, curve.span.least);
    const double step = (plot_x(plot, curve.span.most) - left) / (double)(curve.count - 1);
    for (size_t point = 0; point < curve.count; point++) {
        cairo_line_to(cr, left + step * (double)point, plot_y(plot, curve.values[point]));
    }
}

void plot_shade(cairo_t *cr, const Plot *plot, Curve curve, double base, Colour colour,
                double alpha)
{
    curve_begin(cr, plot, curve);
    cairo_line_to(cr, plot_x(plot, curve.span.most), plot_y(plot, base));
    cairo_line_to(cr, plot_x(plot, curve.span.least), plot_y(plot, base));
    canvas_colour(cr, colour, alpha);
    cairo_fill(cr);
    cairo_restore(cr);
}

void plot_line(cairo_t *cr, const Plot *plot, Curve curve, double width, Colour colour)
{
    curve_begin(cr, plot, curve);
    canvas_stroke(cr, width, colour, 0.95);
    cairo_restore(cr);
}
