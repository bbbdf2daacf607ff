#include "plugin/ui/widgets.h"

#include <math.h>
#include <stdio.h>

#include "draw/label.h"
#include "plugin/ui/overlay/entry.h"
#include "plugin/ui/overlay/menu.h"
#include "plugin/ui/values.h"

enum { TRAVEL = 220, SEGMENTS = 16 }; /* the pixels of a whole drag; choices in a spot's id */

static void control_hold(View *view, int port)
{
    view->origin[0] = value_share(model_control(&view->model, port), view->model.values[port]);
    model_touch(&view->model, port, true);
}

static void control_release(View *view, int port)
{
    model_touch(&view->model, port, false);
}

static void control_drag(View *view, int port, double right, double up)
{
    const double wanted = view->origin[0] + (right + up) / TRAVEL;
    view->origin[0] += clamp(wanted, 0, 1) - wanted; /* so that turning back acts at once */
    model_move(&view->model, port, value_at(model_control(&view->model, port), wanted));
}

static void control_wheel(View *view, int port, double notches)
{
    Model *const model = &view->model;
    model_set(model, port, value_nudge(model_control(model, port), model->values[port], notches));
}

static void control_reset(View *view, int port)
{
    model_set(&view->model, port, model_control(&view->model, port)->usual);
}

static void control_toggle(View *view, int port)
{
    model_set(&view->model, port, view->model.values[port] == 0);
}

static void segment_choose(View *view, int id)
{
    model_set(&view->model, id / SEGMENTS, id % SEGMENTS);
}

static void menu_wheel(View *view, int port, double notches)
{
    control_wheel(view, port, -notches);
}

static const Gestures turning = {.press = control_hold,
                                 .press_again = control_reset,
                                 .press_right = entry_open,
                                 .release = control_release,
                                 .drag = control_drag,
                                 .wheel = control_wheel};
static const Gestures toggling = {.press = control_toggle};
static const Gestures choosing = {.press = segment_choose};
static const Gestures unfolding = {.press = menu_open, .wheel = menu_wheel};

static bool control_spot(View *view, Box box, const Gestures *gestures, int port)
{
    return view_spot(view, box, gestures, port, model_control(&view->model, port)->description);
}

void icon_paint(cairo_t *cr, Box box, Icon icon, Colour colour)
{
    /* Corners about the middle, up to a pair of zeros. */
    static const signed char outlines[][26] = {
        [ICON_LEFT] = {2, -5, -3, 0, 2, 5},
        [ICON_RIGHT] = {-2, -5, 3, 0, -2, 5},
        [ICON_UP] = {-5, 2, 0, -3, 5, 2},
        [ICON_DOWN] = {-3, -1, 0, 2, 3, -1},
        [ICON_CROSS] = {-4, -4, 4, 4},
        [ICON_FOLDER] = {-6, -5, -2, -5, 0, -3, 6, -3, 6, 5, -6, 5, -6, -5},
        [ICON_POWER] = {0, -5, 0, -1},
        [ICON_FIR] = {0, 11, 0, -11, -4, -5, 0, -11, 4, -5},
    };
    cairo_save(cr);
    cairo_translate(cr, box.x + box.width / 2, box.y + box.height / 2);
    for (const signed char *corner = outlines[icon]; corner[0] || corner[1]; corner += 2) {
        cairo_line_to(cr, corner[0], corner[1]);
    }
    if (icon == ICON_CROSS) {
        cairo_move_to(cr, 4, -4);
        cairo_line_to(cr, -4, 4);
    }
    if (icon == ICON_POWER) {
        cairo_new_sub_path(cr);
        cairo_arc(cr, 0, 0.5, 4.5, -0.27 * M_PI, 1.27 * M_PI);
    }
    for (int bough = 0; icon == ICON_FIR && bough < 2; bough++) {
        cairo_move_to(cr, -6.5 - 2.5 * bough, 1 + 6 * bough);
        cairo_line_to(cr, 0, -5 + 6 * bough);
        cairo_line_to(cr, 6.5 + 2.5 * bough, 1 + 6 * bough);
    }
    canvas_stroke(cr, icon == ICON_FIR ? 2 : 1.5, colour, 1);
    cairo_restore(cr);
}

void button_paint(View *view, Box box, Push button)
{
    const bool lit =
        button.gestures && view_spot(view, box, button.gestures, button.id, button.hint);
    const Colour ground = button.chosen ? COLOUR_ACCENT : lit ? COLOUR_HOVER : COLOUR_RAISED;
    const Colour ink = button.chosen ? COLOUR_WELL : button.gestures ? COLOUR_TEXT : COLOUR_FAINT;
    canvas_fill(view->cr, box, 5, ground);
    if (button.text) {
        label_draw(view->cr, box, LABEL_STYLE(12, ink, ALIGN_CENTRE), button.text);
    } else {
        icon_paint(view->cr, box, button.icon, ink);
    }
}

Box group_paint(View *view, Box box, const char *heading)
{
    canvas_fill(view->cr, box, 6, COLOUR_PANEL);
    Box inner = box_inset(box, 12, 6);
    label_draw(view->cr, box_cut_top(&inner, 16, 2), LABEL_STYLE(11, COLOUR_DIM, ALIGN_LEFT),
               heading);
    return inner;
}

/* A gain fills from its middle, and all else from where it is off. */
static double fill_start(const Control *control)
{
    if (control->flags & CONTROL_OFF_AT_MOST) {
        return 1;
    }
    return control->least == -control->most ? 0.5 : 0;
}

static double knob_angle(double share)
{
    return M_PI * (0.75 + 1.5 * share);
}

void knob_paint(View *view, Box box, int port, Colour colour)
{
    cairo_t *const cr = view->cr;
    const Control *const control = model_control(&view->model, port);
    const double value = view->model.values[port];
    const bool lit = control_spot(view, box, &turning, port);
    const Colour ink = colour == COLOUR_FAINT ? colour : COLOUR_TEXT;
    label_draw(cr, box_cut_bottom(&box, 15, 0), LABEL_STYLE(10.5, COLOUR_DIM, ALIGN_CENTRE),
               control->name);
    label_draw(cr, box_cut_bottom(&box, 16, -4), LABEL_STYLE(12, ink, ALIGN_CENTRE),
               value_figure(control, value).text);

    const double x = box.x + box.width / 2;
    const double y = box.y + box.height / 2;
    const double radius = fmin(box.width, box.height) / 2 - 3;
    const double angle = knob_angle(value_share(control, value));
    const double start = knob_angle(fill_start(control));
    cairo_arc(cr, x, y, radius, knob_angle(0), knob_angle(1));
    canvas_stroke(cr, 3.5, COLOUR_WELL, 1);
    cairo_arc(cr, x, y, radius, fmin(start, angle), fmax(start, angle));
    canvas_stroke(cr, 3.5, colour, 1);
    cairo_arc(cr, x, y, radius - 6, 0, 2 * M_PI);
    canvas_colour(cr, lit ? COLOUR_HOVER : COLOUR_RAISED, 1);
    cairo_fill(cr);
    cairo_move_to(cr, x + cos(angle) * radius * 0.25, y + sin(angle) * radius * 0.25);
    cairo_line_to(cr, x + cos(angle) * (radius - 8), y + sin(angle) * (radius - 8));
    canvas_stroke(cr, 2, ink, 1);
}

void slider_paint(View *view, Box box, int port, const char *name, Colour colour)
{
    cairo_t *const cr = view->cr;
    const Control *const control = model_control(&view->model, port);
    const double value = view->model.values[port];
    canvas_fill(cr, box, 4, control_spot(view, box, &turning, port) ? COLOUR_RAISED : COLOUR_WELL);
    Box inner = box_inset(box, 4, 0);
    const Box track = box_cut_bottom(&inner, 2, 0);
    const double share = value_share(control, value);
    const double start = fill_start(control);
    canvas_colour(cr, colour, 0.8);
    canvas_rule(cr, (Box){track.x + track.width * fmin(start, share), track.y,
                          track.width * fabs(share - start), track.height});
    char text[64];
    snprintf(text, sizeof text, "%s%s", name, value_figure(control, value).text);
    const Colour ink = colour == COLOUR_FAINT ? colour : COLOUR_TEXT;
    label_draw(cr, inner, LABEL_STYLE(11, ink, ALIGN_CENTRE), text);
}

void switch_paint(View *view, Box box, int port)
{
    cairo_t *const cr = view->cr;
    const bool on = view->model.values[port] > 0;
    const bool lit = control_spot(view, box, &toggling, port);
    const Box track = box_inset(box_cut_left(&box, 28, 7), 0, box.height / 2 - 8);
    canvas_fill(cr, track, 8, on ? COLOUR_ACCENT : lit ? COLOUR_HOVER : COLOUR_RAISED);
    canvas_fill(cr, (Box){track.x + (on ? 15 : 3), track.y + 3, 10, 10}, 5,
                on ? COLOUR_WELL : COLOUR_DIM);
    label_draw(cr, box, LABEL_STYLE(11.5, on || lit ? COLOUR_TEXT : COLOUR_DIM, ALIGN_LEFT),
               model_control(&view->model, port)->name);
}

void menu_button_paint_as(View *view, Box box, int port, Colour colour, const char *text)
{
    const bool lit = control_spot(view, box, &unfolding, port);
    canvas_fill(view->cr, box, 4, lit ? COLOUR_HOVER : COLOUR_RAISED);
    icon_paint(view->cr, box_cut_right(&box, 14, 0), ICON_DOWN, COLOUR_DIM);
    box_cut_left(&box, 5, 0);
    label_draw(view->cr, box, LABEL_STYLE(11, colour, ALIGN_LEFT), text);
}

void menu_button_paint(View *view, Box box, int port, Colour colour)
{
    menu_button_paint_as(
        view, box, port, colour,
        value_figure(model_control(&view->model, port), view->model.values[port]).text);
}

void segments_paint(View *view, Box box, int port)
{
    const Control *const control = model_control(&view->model, port);
    const int count = (int)control->most + 1;
    const double width = (box.width + 2) / count - 2;
    for (int index = 0; index < count; index++) {
        button_paint(view, box_cut_left(&box, width, 2),
                     (Push){control->labels[index], ICON_NONE, &choosing, port * SEGMENTS + index,
                            control->description, (int)view->model.values[port] == index});
    }
}
