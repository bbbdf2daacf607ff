#include "plugin/ui/meters.h"

#include <math.h>
#include <stdio.h>

#include "draw/label.h"

enum { LEAST_WIDTH = 30, BAR_STEP = 4, EDGE = 4, LIGHT = 16, WARM_DB = -6, MARK_DB = 12 };

static uint32_t channels_of(const View *view, Side side)
{
    return side == SIDE_IN ? view->model.variant->inputs : view->model.variant->outputs;
}

static double side_width(const View *view, Side side)
{
    return fmax(LEAST_WIDTH, BAR_STEP * channels_of(view, side) + 4);
}

static double level_y(Box bars, double db)
{
    const double share = axis_share((Axis){METER_FLOOR_DB, METER_TOP_DB, false}, db);
    return bars.y + bars.height * (1 - clamp(share, 0, 1));
}

static void bar_paint(cairo_t *cr, Box bar, double db)
{
    static const struct {
        double from, to;
        Colour colour;
    } zones[] = {{METER_FLOOR_DB, WARM_DB, COLOUR_ACCENT},
                 {WARM_DB, 0, COLOUR_WARNING},
                 {0, METER_TOP_DB, COLOUR_ERROR}};
    canvas_colour(cr, COLOUR_PANEL, 1);
    canvas_rule(cr, bar);
    for (size_t zone = 0; zone < sizeof zones / sizeof *zones && db > zones[zone].from; zone++) {
        const double top = level_y(bar, fmin(db, zones[zone].to));
        canvas_colour(cr, zones[zone].colour, 0.9);
        canvas_rule(cr, (Box){bar.x, top, bar.width, level_y(bar, zones[zone].from) - top});
    }
}

/* The light holds the highest level so far. */
static void light_paint(View *view, Box box, Side side)
{
    const PeakLevels *const levels = &view->model.levels;
    const bool clipped = levels_clipped(levels, side);
    const double db = 20 * log10f(levels->highest[side]);
    canvas_fill(view->cr, box, 3, clipped ? COLOUR_ERROR : COLOUR_PANEL);
    if (db > METER_FLOOR_DB) {
        char text[16];
        snprintf(text, sizeof text, fabs(db) < 9.95 ? "%s%.1f" : "%s%.0f",
                 fabs(db) < 0.05 ? ""
                 : db < 0        ? "−"
                                 : "+",
                 fabs(db));
        label_draw(view->cr, box_inset(box, -4, 0),
                   LABEL_STYLE(9, clipped ? COLOUR_WELL : COLOUR_DIM, ALIGN_CENTRE), text);
    }
}

static void side_paint(View *view, Box box, Side side)
{
    light_paint(view, box_inset(box_cut_top(&box, LIGHT, 6), 1, 0), side);
    const uint32_t channels = channels_of(view, side);
    const double step = fmin(floor((box.width - 4) / channels), 2 * BAR_STEP);
    const Box bars = box_inset(box, (box.width - step * channels + 1) / 2, 0);
    for (uint32_t channel = 0; channel < channels; channel++) {
        bar_paint(view->cr, (Box){bars.x + step * channel, bars.y, step - 1, bars.height},
                  20 * log10f(view->model.levels.now[side][channel]));
    }
    canvas_colour(view->cr, COLOUR_WELL, 1);
    for (int db = 0; db > METER_FLOOR_DB; db -= MARK_DB) {
        canvas_rule(view->cr, (Box){bars.x, level_y(bars, db), bars.width, 0});
    }
}

static void sides_paint(View *view, Box box)
{
    side_paint(view, box_cut_left(&box, side_width(view, SIDE_IN), 0), SIDE_IN);
    side_paint(view, box, SIDE_OUT);
}

static void lights_clear(View *view, int id)
{
    (void)id;
    view->model.levels.highest[SIDE_IN] = 0;
    view->model.levels.highest[SIDE_OUT] = 0;
}

static const Gestures clearing = {.press = lights_clear};

void meters_paint(View *view, Box *body)
{
    const double width = side_width(view, SIDE_IN) + side_width(view, SIDE_OUT) + 2 * EDGE;
    Box box = box_cut_right(body, width, VIEW_GAP);
    view_spot(view, box, &clearing, 0,
              "Peak levels, marked every 12 dB. The highest so far turns red at 0 dB. Click to "
              "clear it.");
    canvas_fill(view->cr, box, 6, COLOUR_WELL);
    box = box_inset(box, EDGE, 0);
    box_cut_top(&box, 6, 0);
    Box names = box_cut_bottom(&box, 22, 0);
    const LabelStyle style = LABEL_STYLE(10, COLOUR_DIM, ALIGN_CENTRE);
    label_draw(view->cr, box_cut_left(&names, side_width(view, SIDE_IN), 0), style, "In");
    label_draw(view->cr, names, style, "Out");
    view_hole(view, box, sides_paint);
}
