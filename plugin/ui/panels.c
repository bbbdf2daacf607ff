#include "plugin/ui/panels.h"

#include <stdio.h>
#include <string.h>

#include "draw/label.h"
#include "plugin/ui/overlay/messages.h"
#include "plugin/ui/overlay/preset_menu.h"

enum { MORE_WIDTH = 52 };

static const Gestures expanding = {.press = messages_open};
static const Gestures presetting = {.press = preset_menu_open};
static const Gestures explaining = {.press = NULL};

Box header_paint(View *view, Box box)
{
    icon_paint(view->cr, box_cut_left(&box, 26, 4), ICON_FIR, COLOUR_ACCENT);
    label_draw(view->cr, box_cut_left(&box, 70, 0), (LabelStyle){16, COLOUR_TEXT, ALIGN_LEFT, true},
               "firtree");
    switch_paint(view, box_cut_right(&box, 88, 12), PORT_ENABLED);
    button_paint(view, box_cut_right(&box, 68, 6),
                 (Push){"Presets", ICON_NONE, &presetting, 0, "The factory presets.", false});
    return box;
}

/* Messages start with a whole path, which would crowd out the cause. */
static const char *without_folder(const char *line)
{
    const char *const cause = strstr(line, ": ");
    const char *const slash = cause && *line == '/' ? memrchr(line, '/', cause - line) : NULL;
    return slash && slash + 1 < cause ? slash + 1 : line;
}

void message_paint(View *view, Box *body)
{
    const Model *const model = &view->model;
    const char *const error = *model->notice ? model->notice : model->status.error;
    const char *const text = *error ? error : model->status.warnings;
    if (!*text) {
        return;
    }
    char whole[STATUS_TEXT];
    snprintf(whole, sizeof whole, "%.*s", (int)strcspn(text, "\n"), text);
    const char *const line = without_folder(whole);
    const Colour colour = *error ? COLOUR_ERROR : COLOUR_WARNING;
    const LabelStyle style = LABEL_STYLE(11.5, colour, ALIGN_LEFT);
    const bool fits = label_width(view->cr, style, line) < body->width - 20 - MORE_WIDTH;
    Box box = box_cut_top(body, fits ? 26 : 43, VIEW_GAP);
    const bool lit = view_spot(view, box, &expanding, 0, "Click to read all messages in full.");
    canvas_rounded_path(view->cr, box, 5);
    canvas_colour(view->cr, colour, lit ? 0.2 : 0.12);
    cairo_fill(view->cr);
    box = box_inset(box, 10, 4.5);
    label_draw(view->cr, box_cut_right(&box, MORE_WIDTH, 0),
               LABEL_STYLE(11, COLOUR_TEXT, ALIGN_RIGHT), "More…");
    cairo_save(view->cr);
    canvas_clip(view->cr, box);
    label_wrap(view->cr, box, style, line);
    cairo_restore(view->cr);
}

void advice_paint(View *view, Box *body, const char *text, Push cure)
{
    Box box = box_cut_top(body, 30, VIEW_GAP);
    canvas_rounded_path(view->cr, box, 5);
    canvas_colour(view->cr, COLOUR_WARNING, 0.12);
    cairo_fill(view->cr);
    box = box_inset(box, 4, 4);
    button_paint(view, box_cut_right(&box, 92, VIEW_GAP), cure);
    label_draw(view->cr, box_inset(box, 6, 0), LABEL_STYLE(11.5, COLOUR_WARNING, ALIGN_LEFT), text);
}

void bypass_paint(View *view, const Plot *plot)
{
    cairo_t *const cr = view->cr;
    if (view->model.values[PORT_ENABLED] > 0) {
        return;
    }
    cairo_set_operator(cr, CAIRO_OPERATOR_ATOP); /* which leaves a hole clear */
    canvas_colour(cr, COLOUR_WELL, 0.65);
    canvas_rule(cr, box_inset(plot->area, -2, -2));
    cairo_set_operator(cr, CAIRO_OPERATOR_OVER);
    label_draw(cr, (Box){plot->area.x, plot->area.y, plot->area.width, 24},
               LABEL_STYLE(12, COLOUR_DIM, ALIGN_CENTRE), "Bypassed");
}

void pointer_paint(View *view, const Plot *plot, Figure (*level)(double))
{
    if (view->overlay.kind != OVERLAY_NONE) {
        return;
    }
    view->probed = plot->area;
    if (box_holds(plot->area, view->x, view->y)) {
        char text[2 * sizeof(Figure) + 4];
        snprintf(text, sizeof text, "%s   %s", figure_hertz(plot_x_value(plot, view->x)).text,
                 level(plot_y_value(plot, view->y)).text);
        const Box row = {plot->box.x + 6, plot->box.y + 4, 190, 20}; /* in the title's place */
        canvas_fill(view->cr, row, 0, COLOUR_WELL);
        label_draw(view->cr, box_inset(row, 6, 0), LABEL_STYLE(11, COLOUR_TEXT, ALIGN_LEFT), text);
    }
}

void legend_paint(View *view, Box *row, Colour colour, const char *text)
{
    row->width -= 14 + label_draw(view->cr, *row, LABEL_STYLE(11, colour, ALIGN_RIGHT), text);
}

static void fold_toggle(View *view, int id)
{
    (void)id;
    view->unfolded = !view->unfolded;
}

static const Gestures folding = {.press = fold_toggle};

void fold_paint(View *view, Box box, bool in_use, const char *hint)
{
    button_paint(view, box,
                 (Push){view->unfolded ? "Less" : "More", ICON_NONE, &folding, 0, hint, false});
    if (in_use && !view->unfolded) {
        const Box dot = {box.x + box.width - 12, box.y + box.height / 2 - 3, 6, 6};
        canvas_fill(view->cr, dot, 3, COLOUR_ACCENT);
    }
}

/* One part of the plan, with a line under it for its share of the cost. */
static void part_paint(View *view, Box box, int index, const char *text, double cost)
{
    const char *const hint =
        index ? "A spectral stage: partitions × their length. The line is its share of the work."
              : "The first taps, filtered sample by sample. The line is their share of the work.";
    view_spot(view, box, &explaining, index, hint);
    canvas_fill(view->cr, box, 4, COLOUR_BACK);
    box = box_inset(box, 4, 0);
    Box line = box_cut_bottom(&box, 2, 0);
    line.width *= clamp(cost / view->model.status.plan.cost, 0, 1);
    canvas_colour(view->cr, series_colour(index > 0), 0.8);
    canvas_rule(view->cr, line);
    label_draw(view->cr, box, LABEL_STYLE(11, COLOUR_TEXT, ALIGN_CENTRE), text);
}

static void parts_paint(View *view, Box box, const firtree_plan *plan)
{
    char texts[1 + FIRTREE_MAX_STAGES][112];
    double widths[1 + FIRTREE_MAX_STAGES] = {0};
    snprintf(texts[0], sizeof texts[0], "%s, %s%s", figure_count(plan->head_taps, "tap").text,
             *plan->tree ? "tree " : "direct", plan->tree);
    const uint32_t first = plan->head_taps ? 0 : 1;
    double total = 0;
    for (uint32_t index = first; index <= plan->stage_count; index++) {
        if (index > 0) {
            const firtree_stage *const stage = &plan->stages[index - 1];
            snprintf(texts[index], sizeof texts[0], "%u × %u", stage->partitions, stage->block);
        }
        widths[index] =
            24 + label_width(view->cr, LABEL_STYLE(11, COLOUR_TEXT, ALIGN_LEFT), texts[index]);
        total += widths[index];
    }
    const double squeeze = clamp(box.width / total, 0, 1);
    for (uint32_t index = first; index <= plan->stage_count; index++) {
        part_paint(view, box_cut_left(&box, widths[index] * squeeze - 4, 4), (int)index,
                   texts[index], index ? plan->stages[index - 1].cost : plan->head_cost);
    }
}

void plan_paint(View *view, Box box)
{
    const Status *const status = &view->model.status;
    canvas_fill(view->cr, box, 6, COLOUR_PANEL);
    box = box_inset(box, 12, 6);
    const LabelStyle dim = LABEL_STYLE(11, COLOUR_DIM, ALIGN_LEFT);
    label_draw(view->cr, box_cut_left(&box, 36, 0), dim, "Plan");
    if (!view->model.heard) {
        label_draw(view->cr, box, dim, "Waiting for the host to run the plugin");
        return;
    }
    char text[128] = "No delay";
    if (status->latency > 0) {
        snprintf(text, sizeof text, "Delay %s (%s)",
                 figure_seconds(status->latency / (double)status->rate).text,
                 figure_count(status->latency, "frame").text);
    }
    box.width -= 14 + label_draw(view->cr, box, LABEL_STYLE(12, COLOUR_ACCENT, ALIGN_RIGHT), text);
    if (status->taps == 0) {
        label_draw(view->cr, box, dim, "The input passes through");
        return;
    }
    snprintf(text, sizeof text, "%s, period %u", status->cpu, status->period);
    box.width -= 10 + label_draw(view->cr, box, LABEL_STYLE(11, COLOUR_DIM, ALIGN_RIGHT), text);
    parts_paint(view, box, &status->plan);
}
