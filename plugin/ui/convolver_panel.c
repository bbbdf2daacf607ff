#include "plugin/ui/convolver_panel.h"

#include <stdio.h>

#include "draw/label.h"
#include "draw/units.h"
#include "filters/path.h"
#include "plugin/ui/loud_filter.h"
#include "plugin/ui/meters.h"
#include "plugin/ui/overlay/chooser.h"
#include "plugin/ui/panels.h"
#include "plugin/ui/widgets.h"

enum { KNOB_WIDTH = 76, GROUP_EDGES = 24 };

static void file_request(View *view, int id)
{
    (void)id;
    view->wants_file = true;
}

static void file_step(View *view, int direction)
{
    model_step(&view->model, direction);
}

static void file_wheel(View *view, int id, double notches)
{
    (void)id;
    if (view->model.cursor[0]) {
        model_step(&view->model, notches > 0 ? -1 : 1);
    }
}

static void file_unload(View *view, int id)
{
    (void)id;
    model_load(&view->model, "");
}

static void plot_switch(View *view, int id)
{
    (void)id;
    view->shows_phase = !view->shows_phase;
}

static const Gestures requesting = {.press = file_request, .swallows_next = true};
static const Gestures browsing = {
    .press = chooser_open, .wheel = file_wheel, .swallows_next = true};
static const Gestures stepping = {.press = file_step};
static const Gestures unloading = {.press = file_unload};
static const Gestures switching = {.press = plot_switch};

static void file_paint(View *view, Box box)
{
    const Model *const model = &view->model;
    const bool named = model->path[0];
    const Gestures *const steps = model->cursor[0] ? &stepping : NULL;
    button_paint(view, box_cut_left(&box, 30, 2),
                 (Push){NULL, ICON_LEFT, steps, -1, "The previous filter in the folder.", false});
    button_paint(view, box_cut_left(&box, 30, 6),
                 (Push){NULL, ICON_RIGHT, steps, 1, "The next filter in the folder.", false});
    button_paint(view, box_cut_right(&box, 30, 2),
                 (Push){NULL, ICON_CROSS, named || *model->status.error ? &unloading : NULL, 0,
                        "Unloads the filter.", false});
    button_paint(view, box_cut_right(&box, 68, 6),
                 (Push){"Load…", ICON_NONE, &requesting, 0, "Opens a filter file.", false});
    const bool lit =
        view_spot(view, box, &browsing, 0, named ? model->path : "Browses for a file.");
    canvas_fill(view->cr, box, 5, lit ? COLOUR_PANEL : COLOUR_WELL);
    icon_paint(view->cr, box_cut_left(&box, 34, 0), ICON_FOLDER, COLOUR_DIM);
    box.width -= 10;
    label_draw(view->cr, box, LABEL_STYLE(13, named ? COLOUR_TEXT : COLOUR_DIM, ALIGN_LEFT),
               named ? path_name(model->path) : "No filter");
}

static void fact_paint(View *view, Box *row, Colour colour, const char *text)
{
    box_cut_left(row, label_draw(view->cr, *row, LABEL_STYLE(11.5, colour, ALIGN_LEFT), text), 20);
}

static void facts_paint(View *view, Box row)
{
    const Status *const status = &view->model.status;
    const Response *const response = &view->model.response;
    row = box_inset(row, 4, 0);
    if (status->state == STATUS_LOADING) {
        label_draw(view->cr, row, LABEL_STYLE(11.5, COLOUR_ACCENT, ALIGN_RIGHT), "Loading…");
    }
    if (status->taps == 0) {
        return;
    }
    char text[96];
    fact_paint(view, &row, COLOUR_DIM, status->format);
    if (status->file_channels > 0) {
        fact_paint(view, &row, COLOUR_DIM, figure_count(status->file_channels, "channel").text);
    }
    const bool resampled = status->file_rate > 0 && status->file_rate != status->rate;
    snprintf(text, sizeof text, resampled ? "%g kHz, from %g" : "%g kHz", status->rate / 1000.0,
             status->file_rate / 1000.0);
    fact_paint(view, &row, COLOUR_DIM, text);
    snprintf(text, sizeof text, "%s, %s", figure_count(status->taps, "tap").text,
             figure_seconds(status->taps / (double)status->rate).text);
    fact_paint(view, &row, COLOUR_DIM, text);
    if (response->trace_count > 0) {
        snprintf(text, sizeof text, "Peak gain %s", figure_decibels(response->peak_gain_db).text);
        fact_paint(view, &row, COLOUR_DIM, text);
    }
}

static void invitation_paint(View *view, Box box)
{
    const bool lit = view_spot(view, box, &requesting, 1, NULL) || view->dropping;
    canvas_fill(view->cr, box, 6, COLOUR_WELL);
    canvas_rounded_path(view->cr, box_inset(box, 12, 12), 8);
    cairo_set_dash(view->cr, (const double[]){4, 6}, 2, 0);
    canvas_stroke(view->cr, 1.2, lit ? COLOUR_ACCENT : COLOUR_HOVER, 1);
    cairo_set_dash(view->cr, NULL, 0, 0);
    Box lines = box_inset(box, 24, box.height / 2 - 26);
    label_draw(view->cr, box_cut_top(&lines, 28, 0), LABEL_STYLE(16, COLOUR_TEXT, ALIGN_CENTRE),
               "Drop a filter here, or click to load one");
    label_draw(view->cr, lines, LABEL_STYLE(11.5, COLOUR_DIM, ALIGN_CENTRE),
               "Audio files, taps as text or raw, Equalizer APO, AutoEq, REW and jconvolver");
}

static void plots_paint(View *view, Box box)
{
    const Response *const response = &view->model.response;
    if (view->model.status.taps == 0 || view->dropping) {
        invitation_paint(view, box);
        return;
    }
    const Plot impulse =
        plot_impulse(view->cr, box_cut_left(&box, box.width * 0.44, VIEW_GAP), response);
    view->curve = (view->shows_phase ? plot_phase : plot_magnitude)(view->cr, box, response);
    bypass_paint(view, &impulse);
    bypass_paint(view, &view->curve);
    pointer_paint(view, &view->curve, view->shows_phase ? figure_degrees : figure_decibels);
    const bool lit = view_spot(view, box, &switching, 0, "Click for magnitude or phase.");
    label_draw(view->cr, (Box){box.x, box.y, box.width - 14, 28},
               LABEL_STYLE(11, lit ? COLOUR_ACCENT : COLOUR_FAINT, ALIGN_RIGHT),
               view->shows_phase ? "Show magnitude" : "Show phase");
}

static void controls_paint(View *view, Box box)
{
    Box mix = group_paint(view, box_cut_left(&box, 2 * KNOB_WIDTH + GROUP_EDGES, VIEW_GAP), "Mix");
    knob_paint(view, box_cut_left(&mix, KNOB_WIDTH, 0), CONVOLVER_WET, COLOUR_ACCENT);
    knob_paint(view, mix, CONVOLVER_DRY, COLOUR_ACCENT);

    const Box engine = box_cut_right(&box, KNOB_WIDTH + GROUP_EDGES + 16, VIEW_GAP);
    knob_paint(view, group_paint(view, engine, "Engine"), CONVOLVER_MAX_DELAY, COLOUR_ACCENT);

    Box shape = group_paint(view, box, "Shape");
    knob_paint(view, box_cut_left(&shape, KNOB_WIDTH, 0), CONVOLVER_LENGTH, COLOUR_ACCENT);
    knob_paint(view, box_cut_left(&shape, KNOB_WIDTH, 32), CONVOLVER_PRE_DELAY, COLOUR_ACCENT);
    Box left = box_cut_left(&shape, 150, 0);
    switch_paint(view, box_cut_top(&left, 24, 2), CONVOLVER_TRIM);
    switch_paint(view, box_cut_top(&left, 24, 2), CONVOLVER_REVERSE);
    switch_paint(view, box_cut_top(&left, 24, 2), CONVOLVER_MINIMUM_PHASE);
    shape.width = 136;
    switch_paint(view, box_cut_top(&shape, 24, 8), CONVOLVER_PEAK_LATENCY);
    label_draw(view->cr, box_cut_top(&shape, 18, 2), LABEL_STYLE(11.5, COLOUR_DIM, ALIGN_LEFT),
               "Normalise");
    menu_button_paint(view, box_cut_top(&shape, 24, 0), CONVOLVER_NORMALISE, COLOUR_TEXT);
}

void convolver_paint(View *view, Box header, Box body)
{
    file_paint(view, header);
    controls_paint(view, box_cut_bottom(&body, 114, VIEW_GAP));
    if (view->model.status.taps > 0 || view->model.status.state == STATUS_LOADING) {
        facts_paint(view, box_cut_top(&body, 16, VIEW_GAP));
    }
    loud_filter_paint(view, &body);
    message_paint(view, &body);
    meters_paint(view, &body);
    plots_paint(view, body);
}
