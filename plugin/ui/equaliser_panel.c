#include "plugin/ui/equaliser_panel.h"

#include <math.h>
#include <stdio.h>

#include "draw/label.h"
#include "plugin/equaliser/band.h"
#include "plugin/ui/meters.h"
#include "plugin/ui/overlay/menu.h"
#include "plugin/ui/panels.h"
#include "plugin/ui/values.h"
#include "plugin/ui/widgets.h"

enum {
    CURVE_POINTS = 1200,
    NEAR_DB = 12,
    FAR_DB = 24,
    HANDLE = 9,
    STRIP_HEIGHT = 128,
    OUTPUT_WIDTH = 100
};

static Band band_read(const View *view, int index)
{
    return band_of_ports(view->model.values, (size_t)index);
}

static bool band_passes(Band band)
{
    return band.type == BAND_LOW_PASS || band.type == BAND_HIGH_PASS;
}

static bool band_has_gain(Band band)
{
    return band.type != BAND_NOTCH && !band_passes(band);
}

/* A shelf is half way up at its frequency. */
static double gain_per_level(Band band)
{
    return band.type == BAND_LOW_SHELF || band.type == BAND_HIGH_SHELF ? 2 : 1;
}

/* On the curve of the band. A pass has no gain to set, but its Q is its gain at the corner. */
static double handle_level(Band band)
{
    if (band_passes(band)) {
        return 20 * log10(band.q);
    }
    return band_has_gain(band) ? band.gain / gain_per_level(band) : 0;
}

static int level_port(const View *view, int index)
{
    return BAND_PORT(index, band_has_gain(band_read(view, index)) ? FIELD_GAIN : FIELD_Q);
}

static void handle_touch(View *view, int index, bool held)
{
    model_touch(&view->model, BAND_PORT(index, FIELD_FREQ), held);
    model_touch(&view->model, view->level_port, held);
}

static void handle_hold(View *view, int index)
{
    const Band band = band_read(view, index);
    view->origin[0] = plot_x(&view->curve, band.frequency);
    view->origin[1] = plot_y(&view->curve, handle_level(band));
    view->level_port = level_port(view, index);
    handle_touch(view, index, true);
}

static void handle_release(View *view, int index)
{
    handle_touch(view, index, false);
}

static void rounded_move(View *view, int port, double value)
{
    model_move(&view->model, port, value_round(model_control(&view->model, port), value));
}

static void handle_drag(View *view, int index, double right, double up)
{
    const Band band = band_read(view, index);
    const Plot *const plot = &view->curve;
    if (band.type == BAND_OFF) {
        model_set(&view->model, BAND_PORT(index, FIELD_TYPE), BAND_BELL);
    }
    if (right != 0) {
        rounded_move(view, BAND_PORT(index, FIELD_FREQ),
                     plot_x_value(plot, view->origin[0] + right));
    }
    const double level = plot_y_value(plot, view->origin[1] - up);
    if (up != 0 && band.type != BAND_NOTCH && level_port(view, index) == view->level_port) {
        rounded_move(view, level_port(view, index),
                     band_passes(band) ? pow(10, level / 20) : level * gain_per_level(band));
    }
}

static void handle_wheel(View *view, int index, double notches)
{
    Model *const model = &view->model;
    const int port = BAND_PORT(index, FIELD_Q);
    model_set(model, port, value_nudge(model_control(model, port), model->values[port], notches));
}

static void handle_reset(View *view, int index)
{
    const int port = level_port(view, index);
    model_set(&view->model, port, model_control(&view->model, port)->usual);
}

static void handle_menu(View *view, int index)
{
    menu_open(view, BAND_PORT(index, FIELD_TYPE));
}

static const Gestures handling = {.press = handle_hold,
                                  .press_again = handle_reset,
                                  .press_right = handle_menu,
                                  .release = handle_release,
                                  .drag = handle_drag,
                                  .wheel = handle_wheel};

static bool band_lit(const View *view, int index)
{
    return view->hot.gestures == &handling && view->hot.id == index;
}

static void handle_paint(View *view, int index)
{
    cairo_t *const cr = view->cr;
    const Band band = band_read(view, index);
    const Plot *const plot = &view->curve;
    const double x = plot_x(plot, fmin(band.frequency, plot->x.most));
    const double y = plot_y(plot, clamp(handle_level(band), plot->y.least, plot->y.most));
    const Box box = box_inset((Box){x, y, 0, 0}, -HANDLE, -HANDLE);
    const Box halo = box_inset(box, -4, -4);
    const Colour colour = series_colour((size_t)index);
    const bool on = band.type != BAND_OFF;
    if (view_spot(view, halo, &handling, index,
                  "Drag to shape the band. The wheel sets its Q, and a right click its type.")) {
        canvas_rounded_path(cr, halo, halo.width / 2);
        canvas_colour(cr, colour, 0.25);
        cairo_fill(cr);
    }
    canvas_fill(cr, box, HANDLE, on ? colour : COLOUR_RAISED);
    const char number[] = {(char)('1' + index), '\0'};
    label_draw(cr, box, (LabelStyle){10.5, on ? COLOUR_WELL : COLOUR_DIM, ALIGN_CENTRE, true},
               number);
}

static bool is_linear(const View *view)
{
    return view->model.values[EQUALISER_PHASE] > 0;
}

/* Shades each band, and adds them up in `total`. */
static void bands_shade(View *view, double rate, float *total)
{
    const Plot *const plot = &view->curve;
    for (int index = 0; index < EQUALISER_BANDS; index++) {
        const Band band = band_read(view, index);
        if (band.type == BAND_OFF || (band_has_gain(band) && band.gain == 0)) {
            continue;
        }
        float gains[CURVE_POINTS];
        for (size_t point = 0; point < CURVE_POINTS; point++) {
            const double hertz = axis_value(plot->x, (double)point / (CURVE_POINTS - 1));
            gains[point] = (float)band_gain_db(&band, rate, hertz);
            total[point] += gains[point];
        }
        plot_shade(view->cr, plot, (Curve){plot->x, gains, CURVE_POINTS}, 0,
                   series_colour((size_t)index), band_lit(view, index) ? 0.3 : 0.13);
    }
}

/* Close up while the bands allow it. It holds still under a drag. */
static Axis level_axis(const View *view)
{
    if (view->held.gestures == &handling) {
        return view->curve.y;
    }
    double most = NEAR_DB;
    for (int index = 0; index < EQUALISER_BANDS; index++) {
        const Band band = band_read(view, index);
        if (fabs(handle_level(band)) * gain_per_level(band) > NEAR_DB) {
            most = FAR_DB;
        }
    }
    return (Axis){-1.1 * most, 1.1 * most, false};
}

static void curve_paint(View *view, Box box)
{
    cairo_t *const cr = view->cr;
    const Response *const response = &view->model.response;
    const double rate = model_rate(&view->model);
    view->curve = plot_make(box, response_axis(rate), level_axis(view));
    const Plot *const plot = &view->curve;
    plot_frame(cr, plot, "Gain, dB", plot->y.most > FAR_DB ? 6 : 3);

    float total[CURVE_POINTS] = {0};
    bands_shade(view, rate, total);
    const Curve asked = {plot->x, total, CURVE_POINTS};
    if (is_linear(view) && response->trace_count > 0) {
        cairo_set_dash(cr, (const double[]){2, 4}, 2, 0);
        plot_line(cr, plot, asked, 1.2, COLOUR_WARNING);
        cairo_set_dash(cr, NULL, 0, 0);
        const Curve got = {response_axis(response->rate), response->traces[0].gain_db,
                           RESPONSE_POINTS};
        plot_line(cr, plot, got, 2, COLOUR_TEXT);
        Box legend = {box.x, box.y, box.width - 14, 28};
        legend.width -=
            16 + label_draw(cr, legend, LABEL_STYLE(11, COLOUR_WARNING, ALIGN_RIGHT), "··· as set");
        label_draw(cr, legend, LABEL_STYLE(11, COLOUR_TEXT, ALIGN_RIGHT), "— true response");
    } else {
        plot_line(cr, plot, asked, 2, COLOUR_TEXT);
    }
    bypass_paint(view, plot);
    pointer_paint(view, plot, figure_decibels);
    for (int index = 0; index < EQUALISER_BANDS; index++) {
        handle_paint(view, index);
    }
}

static void strip_paint(View *view, Box box, int index)
{
    const Band band = band_read(view, index);
    const Colour colour = band.type == BAND_OFF ? COLOUR_FAINT : series_colour((size_t)index);
    canvas_fill(view->cr, box, 6, band_lit(view, index) ? COLOUR_RAISED : COLOUR_PANEL);
    box = box_inset(box, 4, 4);
    char heading[16];
    snprintf(heading, sizeof heading, "Band %d", index + 1);
    label_draw(view->cr, box_cut_top(&box, 18, 2), LABEL_STYLE(11, colour, ALIGN_CENTRE), heading);
    menu_button_paint(view, box_cut_top(&box, 22, 4), BAND_PORT(index, FIELD_TYPE),
                      band.type == BAND_OFF ? COLOUR_DIM : COLOUR_TEXT);
    slider_paint(view, box_cut_top(&box, 22, 4), BAND_PORT(index, FIELD_FREQ), "", colour);
    slider_paint(view, box_cut_top(&box, 22, 4), BAND_PORT(index, FIELD_GAIN), "",
                 band_has_gain(band) ? colour : COLOUR_FAINT);
    slider_paint(view, box_cut_top(&box, 22, 4), BAND_PORT(index, FIELD_Q), "Q ", colour);
}

void equaliser_paint(View *view, Box header, Box body)
{
    slider_paint(view, box_inset(box_cut_right(&header, 112, 8), 0, 1), EQUALISER_LENGTH, "Length ",
                 is_linear(view) ? COLOUR_ACCENT : COLOUR_FAINT);
    segments_paint(view, box_inset(box_cut_right(&header, 160, 10), 0, 1), EQUALISER_PHASE);
    label_draw(view->cr, header, LABEL_STYLE(11.5, COLOUR_DIM, ALIGN_RIGHT), "Phase");
    label_draw(view->cr, header, LABEL_STYLE(16, COLOUR_DIM, ALIGN_LEFT), "equaliser");

    Box strips = box_cut_bottom(&body, STRIP_HEIGHT, VIEW_GAP);
    const Box output = group_paint(view, box_cut_right(&strips, OUTPUT_WIDTH, VIEW_GAP), "");
    knob_paint(view, (Box){output.x, output.y - 4, output.width, 86}, EQUALISER_GAIN,
               COLOUR_ACCENT);
    const double width = (strips.width + 4) / EQUALISER_BANDS - 4;
    for (int index = 0; index < EQUALISER_BANDS; index++) {
        strip_paint(view, box_cut_left(&strips, width, 4), index);
    }
    message_paint(view, &body);
    meters_paint(view, &body);
    curve_paint(view, body);
}
