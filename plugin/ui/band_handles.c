#include "plugin/ui/band_handles.h"

#include <math.h>

#include "draw/label.h"
#include "plugin/equaliser/band.h"
#include "plugin/ui/overlay/menu.h"
#include "plugin/ui/values.h"

enum { NEAR_DB = 12, FAR_DB = 24, HANDLE = 9 };

static Band band_read(const View *view, int index)
{
    return band_of_ports(view->model.values, (size_t)index);
}

/* A shelf is half way up at its frequency. */
static double gain_per_level(Band band)
{
    return band.type == BAND_LOW_SHELF || band.type == BAND_HIGH_SHELF ? 2 : 1;
}

/* On the curve of the band. A pass has no gain to set, but its Q is its gain at the corner. */
static double handle_level(Band band)
{
    if (band_is_pass(&band)) {
        return 20 * log10(band_has_q(&band) ? band.q : M_SQRT1_2);
    }
    return band_has_gain(&band) ? band.gain / gain_per_level(band) : 0;
}

static int level_port(const View *view, int index)
{
    const Band band = band_read(view, index);
    return BAND_PORT(index, band_has_gain(&band) ? FIELD_GAIN : FIELD_Q);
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

void band_switch_on(View *view, int index)
{
    if (band_read(view, index).type == BAND_OFF) {
        model_set(&view->model, BAND_PORT(index, FIELD_TYPE), BAND_BELL);
    }
    if (!band_is_on(view->model.values, (size_t)index)) {
        model_set(&view->model, EQUALISER_FIRST_ON + index, 1);
    }
}

static void handle_drag(View *view, int index, double right, double up)
{
    const Band band = band_read(view, index);
    const Plot *const plot = &view->curve;
    band_switch_on(view, index);
    if (right != 0) {
        rounded_move(view, BAND_PORT(index, FIELD_FREQ),
                     plot_x_value(plot, view->origin[0] + right));
    }
    const double level = plot_y_value(plot, view->origin[1] - up);
    if (up != 0 && band.type != BAND_NOTCH && band_has_q(&band) &&
        level_port(view, index) == view->level_port) {
        rounded_move(view, level_port(view, index),
                     band_is_pass(&band) ? pow(10, level / 20) : level * gain_per_level(band));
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

bool band_lit(const View *view, int index)
{
    return view->hot.gestures == &handling && view->hot.id == index;
}

void handle_paint(View *view, int index)
{
    cairo_t *const cr = view->cr;
    const Band band = band_read(view, index);
    const Plot *const plot = &view->curve;
    const double x = plot_x(plot, fmin(band.frequency, plot->x.most));
    const double y = plot_y(plot, clamp(handle_level(band), plot->y.least, plot->y.most));
    const Box box = box_inset((Box){x, y, 0, 0}, -HANDLE, -HANDLE);
    const Box halo = box_inset(box, -4, -4);
    const Colour colour = series_colour((size_t)index);
    const bool on = band_is_on(view->model.values, (size_t)index);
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
    const Channel channel = band_channel(view->model.values, (size_t)index);
    if (channel != CHANNEL_BOTH) {
        const Control *const control = model_control(&view->model, EQUALISER_FIRST_CHANNEL);
        const char letter[] = {control->labels[channel][0], '\0'};
        label_draw(cr, (Box){x + HANDLE, y - 2 * HANDLE + 2, 16, 14},
                   (LabelStyle){10.5, on ? colour : COLOUR_FAINT, ALIGN_LEFT, true}, letter);
    }
}

Axis handles_axis(const View *view)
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
