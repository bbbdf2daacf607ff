#include "plugin/ui/equaliser_panel.h"

#include <stdio.h>

#include "draw/label.h"
#include "plugin/equaliser/band.h"
#include "plugin/ui/analyser_plot.h"
#include "plugin/ui/band_curves.h"
#include "plugin/ui/band_handles.h"
#include "plugin/ui/meters.h"
#include "plugin/ui/panels.h"

enum { STRIP_HEIGHT = 128, ROW = 22, ROW_GAP = 4, OUTPUT_WIDTH = 100 };

static void curve_paint(View *view, Box box)
{
    view->curve = plot_make(box, response_axis(model_rate(&view->model)), handles_axis(view));
    const Plot *const plot = &view->curve;
    Box legend = {box.x, box.y, box.width - 8, 28};
    plot_ground(view->cr, plot, "Gain, dB");
    analyser_paint(view, &legend);
    plot_grid(view->cr, plot, plot->y.most > 24 ? 6 : 3);
    band_curves_paint(view, &legend);
    bypass_paint(view, plot);
    pointer_paint(view, plot, figure_decibels);
    for (int index = 0; index < EQUALISER_BANDS; index++) {
        handle_paint(view, index);
    }
}

static void band_toggle(View *view, int port)
{
    const int index = port - EQUALISER_FIRST_ON;
    if (band_is_on(view->model.values, (size_t)index)) {
        model_set(&view->model, port, 0);
    } else {
        band_switch_on(view, index);
    }
}

static void analyser_toggle(View *view, int id)
{
    (void)id;
    model_switch_analyser(&view->model, !view->model.analyser);
}

static const Gestures band_toggling = {.press = band_toggle};
static const Gestures analyser_toggling = {.press = analyser_toggle};

static void heading_paint(View *view, Box box, int index, Colour colour)
{
    const int port = EQUALISER_FIRST_ON + index;
    if (view_spot(view, box, &band_toggling, port,
                  model_control(&view->model, port)->description)) {
        canvas_fill(view->cr, box, 4, COLOUR_HOVER);
    }
    icon_paint(view->cr, box_cut_left(&box, 22, 0), ICON_POWER, colour);
    char heading[16];
    snprintf(heading, sizeof heading, "Band %d", index + 1);
    label_draw(view->cr, box, LABEL_STYLE(11, colour, ALIGN_LEFT), heading);
}

static bool shows_channels(const View *view)
{
    return view->unfolded && model_control(&view->model, EQUALISER_FIRST_CHANNEL);
}

/* A pass has its slope where the others have their gain. */
static void strip_paint(View *view, Box box, int index)
{
    const Band band = band_of_ports(view->model.values, (size_t)index);
    const bool on = band_is_on(view->model.values, (size_t)index);
    const Colour colour = on ? series_colour((size_t)index) : COLOUR_FAINT;
    const Colour ink = on ? COLOUR_TEXT : COLOUR_DIM;
    canvas_fill(view->cr, box, 6, band_lit(view, index) ? COLOUR_RAISED : COLOUR_PANEL);
    box = box_inset(box, 4, 4);
    heading_paint(view, box_cut_top(&box, 18, 2), index, colour);
    if (shows_channels(view)) {
        menu_button_paint(view, box_cut_top(&box, ROW, ROW_GAP), EQUALISER_FIRST_CHANNEL + index,
                          ink);
    }
    menu_button_paint(view, box_cut_top(&box, ROW, ROW_GAP), BAND_PORT(index, FIELD_TYPE), ink);
    slider_paint(view, box_cut_top(&box, ROW, ROW_GAP), BAND_PORT(index, FIELD_FREQ), "", colour);
    if (band_is_pass(&band)) {
        menu_button_paint(view, box_cut_top(&box, ROW, ROW_GAP), EQUALISER_FIRST_SLOPE + index,
                          ink);
    } else {
        slider_paint(view, box_cut_top(&box, ROW, ROW_GAP), BAND_PORT(index, FIELD_GAIN), "",
                     band_has_gain(&band) ? colour : COLOUR_FAINT);
    }
    slider_paint(view, box_cut_top(&box, ROW, ROW_GAP), BAND_PORT(index, FIELD_Q), "Q ",
                 band_has_q(&band) ? colour : COLOUR_FAINT);
}

static void output_paint(View *view, Box box)
{
    const float *const values = view->model.values;
    bool in_use = values[EQUALISER_CURVE] > 0;
    for (size_t index = 0; index < EQUALISER_BANDS; index++) {
        in_use |= band_channel(values, index) != CHANNEL_BOTH;
    }
    canvas_fill(view->cr, box, 6, COLOUR_PANEL);
    box = box_inset(box, 4, 4);
    fold_paint(view, box_cut_bottom(&box, ROW, ROW_GAP), in_use,
               view->model.variant->inputs > 1
                   ? "The analogue curve, the analyser's switch, and a channel for each band."
                   : "The analogue curve, and the analyser's switch.");
    knob_paint(view, box_inset(box, 8, (box.height - 86) / 2), EQUALISER_GAIN, COLOUR_ACCENT);
}

static void folded_paint(View *view, Box box)
{
    canvas_fill(view->cr, box, 6, COLOUR_PANEL);
    box = box_inset(box, 4, 4);
    label_draw(view->cr, box_cut_left(&box, 42, 10), LABEL_STYLE(11.5, COLOUR_DIM, ALIGN_RIGHT),
               "Curve");
    segments_paint(view, box_cut_left(&box, 170, 0), EQUALISER_CURVE);
    button_paint(view, box_cut_right(&box, OUTPUT_WIDTH - 8, 0),
                 (Push){"Analyser", ICON_NONE, &analyser_toggling, 0,
                        "Shows the spectrum of the sound before and after the equaliser.",
                        view->model.analyser});
}

void equaliser_paint(View *view, Box header, Box body)
{
    const bool linear = view->model.values[EQUALISER_PHASE] > 0;
    slider_paint(view, box_inset(box_cut_right(&header, 112, 8), 0, 1), EQUALISER_LENGTH, "Length ",
                 linear ? COLOUR_ACCENT : COLOUR_FAINT);
    segments_paint(view, box_inset(box_cut_right(&header, 160, 10), 0, 1), EQUALISER_PHASE);
    label_draw(view->cr, header, LABEL_STYLE(11.5, COLOUR_DIM, ALIGN_RIGHT), "Phase");
    label_draw(view->cr, header, LABEL_STYLE(16, COLOUR_DIM, ALIGN_LEFT), "equaliser");

    Box strips =
        box_cut_bottom(&body, STRIP_HEIGHT + (shows_channels(view) ? ROW + ROW_GAP : 0), VIEW_GAP);
    output_paint(view, box_cut_right(&strips, OUTPUT_WIDTH, VIEW_GAP));
    const double width = (strips.width + 4) / EQUALISER_BANDS - 4;
    for (int index = 0; index < EQUALISER_BANDS; index++) {
        strip_paint(view, box_cut_left(&strips, width, 4), index);
    }
    if (view->unfolded) {
        folded_paint(view, box_cut_bottom(&body, ROW + 8, VIEW_GAP));
    }
    message_paint(view, &body);
    meters_paint(view, &body);
    curve_paint(view, body);
}
