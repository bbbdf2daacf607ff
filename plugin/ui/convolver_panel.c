#include "plugin/ui/convolver_panel.h"

#include <math.h>
#include <stdio.h>

#include "draw/label.h"
#include "draw/units.h"
#include "plugin/ui/file_row.h"
#include "plugin/ui/loud_filter.h"
#include "plugin/ui/meters.h"
#include "plugin/ui/panels.h"
#include "plugin/ui/question_row.h"

enum { KNOB_WIDTH = 76, GROUP_EDGES = 24 };

static void plot_switch(View *view, int id)
{
    (void)id;
    view->shows_phase = !view->shows_phase;
}

static const Gestures switching = {.press = plot_switch};

static void fact_paint(View *view, Box *row, Colour colour, const char *text)
{
    box_cut_left(row, label_draw(view->cr, *row, LABEL_STYLE(11.5, colour, ALIGN_LEFT), text), 20);
}

static void alignment_paint(View *view, Box *row)
{
    const Status *const status = &view->model.status;
    const char *const polarity = status->inverted ? "inverted, " : "";
    char text[96];
    if (status->lag == 0) {
        snprintf(text, sizeof text, "B %snot moved", polarity);
    } else {
        snprintf(text, sizeof text, "B %s%s %s", polarity,
                 figure_seconds(fabsf(status->lag) / status->rate).text,
                 status->lag > 0 ? "earlier" : "later");
    }
    fact_paint(view, row, file_styles[FILE_B].colour, text);
}

static void ports_paint(View *view, Box *row)
{
    const Status *const status = &view->model.status;
    const Response *const response = &view->model.response;
    char text[96];
    snprintf(text, sizeof text, "%u in, %u out", status->inputs_used, status->outputs_used);
    fact_paint(view, row, COLOUR_DIM, text);
    if (response->trace_count > 0 && response->trace_count < response->route_count) {
        snprintf(text, sizeof text, "%u of %u paths drawn", response->trace_count,
                 response->route_count);
        fact_paint(view, row, COLOUR_DIM, text);
    }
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
    if (variant_is_matrix(view->model.variant)) {
        ports_paint(view, &row);
    } else if (status->file_channels > 0) {
        fact_paint(view, &row, COLOUR_DIM, figure_count(status->file_channels, "channel").text);
    }
    const bool resampled = status->file_rate > 0 && status->file_rate != status->rate;
    snprintf(text, sizeof text,
             resampled              ? "%g kHz, from %g"
             : status->rate_assumed ? "%g kHz assumed"
                                    : "%g kHz",
             status->rate / 1000.0, status->file_rate / 1000.0);
    fact_paint(view, &row, COLOUR_DIM, text);
    snprintf(text, sizeof text, "%s, %s", figure_count(status->taps, "tap").text,
             figure_seconds(status->taps / (double)status->rate).text);
    fact_paint(view, &row, COLOUR_DIM, text);
    if (response->trace_count > 0) {
        snprintf(text, sizeof text, "Peak gain %s", figure_decibels(response->peak_gain_db).text);
        fact_paint(view, &row, COLOUR_DIM, text);
    }
    if (view->model.parts.trace_count > 0 && view->model.values[CONVOLVER_ALIGN] > 0) {
        alignment_paint(view, &row);
    }
}

/* The blend lies among the magnitudes of its files. Their impulses are shown without it. */
static void plots_paint(View *view, Box box)
{
    const Response *const response = &view->model.response;
    if (view->model.status.taps == 0 || view->dropping) {
        invitation_paint(view, box);
        return;
    }
    const Response *const parts = &view->model.parts;
    const Box left = box_cut_left(&box, box.width * 0.44, VIEW_GAP);
    const Plot impulse = parts->trace_count > 0
                             ? plot_impulse_as(view->cr, left, parts, file_styles)
                             : plot_impulse(view->cr, left, response);
    view->curve = view->shows_phase
                      ? plot_phase(view->cr, box, response)
                      : plot_magnitude_among(view->cr, box, response, parts, file_styles);
    bypass_paint(view, &impulse);
    bypass_paint(view, &view->curve);
    pointer_paint(view, &view->curve, view->shows_phase ? figure_degrees : figure_decibels);
    const bool lit = view_spot(view, box, &switching, 0, "Click for magnitude or phase.");
    label_draw(view->cr, (Box){box.x, box.y, box.width - 14, 28},
               LABEL_STYLE(11, lit ? COLOUR_ACCENT : COLOUR_FAINT, ALIGN_RIGHT),
               view->shows_phase ? "Show magnitude" : "Show phase");
}

static bool is_set(const View *view, int port)
{
    return view->model.values[port] != model_control(&view->model, port)->usual;
}

/* Its file lies under the first one, whose place is `header`. */
static void second_row_paint(View *view, Box row, Box header)
{
    const Model *const model = &view->model;
    const bool pair = model->paths[FILE_A][0] && model->paths[FILE_B][0];
    view->second_row = row;
    label_draw(view->cr, box_inset(box_cut_left(&row, header.x - row.x, 0), 4, 0),
               LABEL_STYLE(11.5, COLOUR_DIM, ALIGN_LEFT), "Second file");
    file_row_paint(view, box_cut_left(&row, header.width, 6), FILE_B);
    switch_paint(view, box_cut_right(&row, 66, 8), CONVOLVER_ALIGN);
    slider_paint(view, box_inset(row, 0, 3), CONVOLVER_BLEND, "Blend ",
                 pair ? file_styles[FILE_B].colour : COLOUR_FAINT);
}

static void cuts_paint(View *view, Box row)
{
    slider_paint(view, box_cut_left(&row, (row.width - VIEW_GAP) / 2, VIEW_GAP), CONVOLVER_LOW_CUT,
                 "Low cut: ", COLOUR_ACCENT);
    slider_paint(view, row, CONVOLVER_HIGH_CUT, "High cut: ", COLOUR_ACCENT);
}

static void controls_paint(View *view, Box box)
{
    Box mix = group_paint(view, box_cut_left(&box, 2 * KNOB_WIDTH + GROUP_EDGES, VIEW_GAP), "Mix");
    knob_paint(view, box_cut_left(&mix, KNOB_WIDTH, 0), CONVOLVER_WET, COLOUR_ACCENT);
    knob_paint(view, mix, CONVOLVER_DRY, COLOUR_ACCENT);

    const Box engine = box_cut_right(&box, KNOB_WIDTH + GROUP_EDGES + 16, VIEW_GAP);
    knob_paint(view, group_paint(view, engine, "Engine"), CONVOLVER_MAX_DELAY, COLOUR_ACCENT);

    Box shape = group_paint(view, box, "Shape");
    fold_paint(view, (Box){box.x + box.width - 76, box.y + 4, 70, 18},
               is_set(view, CONVOLVER_LOW_CUT) || is_set(view, CONVOLVER_HIGH_CUT),
               "A second file, a low cut and a high cut.");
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
    file_row_paint(view, header, FILE_A);
    view->second_row = (Box){0, 0, 0, 0};
    if (view->unfolded || view->model.paths[FILE_B][0]) {
        second_row_paint(view, box_cut_top(&body, header.height, VIEW_GAP), header);
    }
    controls_paint(view, box_cut_bottom(&body, 114, VIEW_GAP));
    if (view->unfolded) {
        cuts_paint(view, box_cut_bottom(&body, 22, VIEW_GAP));
    }
    if (view->model.status.taps > 0 || view->model.status.state == STATUS_LOADING) {
        facts_paint(view, box_cut_top(&body, 16, VIEW_GAP));
    }
    loud_filter_paint(view, &body);
    message_paint(view, &body);
    question_row_paint(view, &body);
    meters_paint(view, &body);
    plots_paint(view, body);
}
