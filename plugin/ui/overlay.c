#include "plugin/ui/overlay.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "draw/label.h"
#include "plugin/ui/values.h"
#include "plugin/ui/widgets.h"

enum { MENU_ROW = 24, MENU_WIDTH = 104, SCROLL_NOTCH = 72, SCROLL_BAR = 10 };

void overlay_open(View *view, OverlayKind kind)
{
    Overlay *const overlay = &view->overlay;
    overlay->kind = kind;
    overlay->anchor = view->hot.box;
    overlay->typed[0] = '\0';
    overlay->scroll = 0;
}

void overlay_close(View *view, int id)
{
    (void)id;
    view->overlay.kind = OVERLAY_NONE;
}

void menu_open(View *view, int port)
{
    overlay_open(view, OVERLAY_MENU);
    view->overlay.port = port;
}

void entry_open(View *view, int port)
{
    overlay_open(view, OVERLAY_ENTRY);
    view->overlay.port = port;
}

void messages_open(View *view, int id)
{
    (void)id;
    overlay_open(view, OVERLAY_MESSAGES);
}

static void menu_choose(View *view, int choice)
{
    model_set(&view->model, view->overlay.port, choice);
    overlay_close(view, 0);
}

void scroll_wheel(View *view, int id, double notches)
{
    (void)id;
    Overlay *const overlay = &view->overlay;
    overlay->scroll = clamp(overlay->scroll - notches * SCROLL_NOTCH, 0, overlay->scroll_most);
}

/* A press beside the thumb brings it there. */
static void scroll_hold(View *view, int beside)
{
    Overlay *const overlay = &view->overlay;
    const Box bar = view->held.box;
    if (beside) {
        overlay->scroll = overlay->scroll_most * (view->y - bar.y) / bar.height;
    }
    view->origin[0] = overlay->scroll;
}

static void scroll_drag(View *view, int id, double right, double up)
{
    (void)id;
    (void)right;
    Overlay *const overlay = &view->overlay;
    overlay->scroll = clamp(view->origin[0] - up * overlay->scroll_ratio, 0, overlay->scroll_most);
}

static const Gestures closing = {.press = overlay_close, .press_right = overlay_close};
static const Gestures picking = {.press = menu_choose, .swallows_next = true};
static const Gestures reading = {.wheel = scroll_wheel};
static const Gestures scrolling = {
    .press = scroll_hold, .drag = scroll_drag, .wheel = scroll_wheel};

void scroll_paint(View *view, Box box, double height)
{
    Overlay *const overlay = &view->overlay;
    overlay->scroll_most = fmax(height - box.height, 0);
    overlay->scroll = fmin(overlay->scroll, overlay->scroll_most);
    if (overlay->scroll_most == 0) {
        return;
    }
    Box bar = box_cut_right(&box, SCROLL_BAR, 0);
    view_spot(view, bar, &scrolling, true, NULL);
    bar.height = fmax(box.height * box.height / height, 24);
    overlay->scroll_ratio = overlay->scroll_most / (box.height - bar.height);
    bar.y += overlay->scroll / overlay->scroll_ratio;
    const bool lit = view_spot(view, bar, &scrolling, false, NULL);
    canvas_fill(view->cr, box_inset(bar, 2, 0), 3, lit ? COLOUR_DIM : COLOUR_FAINT);
}

static void ground_paint(View *view, Box box, Colour edge)
{
    view_spot(view, box, &reading, 0, NULL);
    canvas_fill(view->cr, box_inset(box, -1, -1), 7, edge);
    canvas_fill(view->cr, box, 6, COLOUR_PANEL);
}

Box card_paint(View *view, Box *header)
{
    canvas_colour(view->cr, COLOUR_WELL, 0.7);
    cairo_paint(view->cr);
    const Box card = box_inset(view->box, (view->box.width - 640) / 2, 52);
    ground_paint(view, card, COLOUR_HOVER);
    Box inner = box_inset(card, 12, 12);
    *header = box_cut_top(&inner, 28, 10);
    button_paint(view, box_cut_right(header, 28, VIEW_GAP),
                 (Push){.icon = ICON_CROSS, .gestures = &closing, .id = 1});
    return inner;
}

/* Moves a box just far enough to be in sight. */
static Box box_keep_in(Box box, Box outer)
{
    box.x = clamp(box.x, 4, outer.width - box.width - 4);
    box.y = clamp(box.y, 4, outer.height - box.height - 4);
    return box;
}

static void menu_paint(View *view)
{
    const Overlay *const overlay = &view->overlay;
    const Control *const control = model_control(&view->model, overlay->port);
    const int count = (int)control->most + 1;
    Box box = {overlay->anchor.x, overlay->anchor.y + overlay->anchor.height + 3, MENU_WIDTH,
               count * MENU_ROW + 8};
    if (box.y + box.height > view->box.height) {
        box.y = overlay->anchor.y - box.height - 3;
    }
    box = box_keep_in(box, view->box);
    ground_paint(view, box, COLOUR_HOVER);
    box = box_inset(box, 4, 4);
    for (int index = 0; index < count; index++) {
        const Box row = box_cut_top(&box, MENU_ROW, 0);
        if (view_spot(view, row, &picking, index, NULL)) {
            canvas_fill(view->cr, row, 4, COLOUR_HOVER);
        }
        const bool chosen = (int)view->model.values[overlay->port] == index;
        label_draw(view->cr, box_inset(row, 8, 0),
                   LABEL_STYLE(12, chosen ? COLOUR_ACCENT : COLOUR_TEXT, ALIGN_LEFT),
                   control->labels[index]);
    }
}

static void entry_paint(View *view)
{
    const Overlay *const overlay = &view->overlay;
    const Control *const control = model_control(&view->model, overlay->port);
    const Box anchor = overlay->anchor;
    Box box = box_inset(anchor, (anchor.width - 112) / 2, (anchor.height - 28) / 2);
    box = box_keep_in(box, view->box);
    double value = 0;
    const bool empty = !overlay->typed[0];
    const bool good = empty || value_read(control, overlay->typed, &value);
    ground_paint(view, box, good ? COLOUR_ACCENT : COLOUR_ERROR);
    box = box_inset(box, 8, 6);
    const Figure now = value_figure(control, view->model.values[overlay->port]);
    const double width =
        label_draw(view->cr, box, LABEL_STYLE(12, empty ? COLOUR_FAINT : COLOUR_TEXT, ALIGN_LEFT),
                   empty ? now.text : overlay->typed);
    canvas_colour(view->cr, COLOUR_ACCENT, 1);
    canvas_rule(view->cr, (Box){box.x + (empty ? -2 : width + 1), box.y, 1, box.height});
}

static void entry_key(View *view, int key)
{
    Overlay *const overlay = &view->overlay;
    const size_t length = strlen(overlay->typed);
    double value = 0;
    if (key == KEY_ERASE && length > 0) {
        overlay->typed[length - 1] = '\0';
    } else if (key < KEY_ESCAPE && length + 1 < sizeof overlay->typed) {
        overlay->typed[length] = (char)key;
        overlay->typed[length + 1] = '\0';
    } else if (key == KEY_ENTER && length == 0) {
        overlay_close(view, 0);
    } else if (key == KEY_ENTER &&
               value_read(model_control(&view->model, overlay->port), overlay->typed, &value)) {
        model_set(&view->model, overlay->port, value);
        overlay_close(view, 0);
    }
}

static void messages_paint(View *view)
{
    Box header;
    const Box box = card_paint(view, &header);
    label_draw(view->cr, header, (LabelStyle){13, COLOUR_TEXT, ALIGN_LEFT, true}, "Messages");
    const Model *const model = &view->model;
    const char *const texts[] = {model->notice, model->status.error, model->status.warnings};
    const Colour colours[] = {COLOUR_ERROR, COLOUR_ERROR, COLOUR_WARNING};
    const double top = box.y - view->overlay.scroll;
    Box rest = {box.x, top, box.width - 2 * SCROLL_BAR, 0};
    cairo_save(view->cr);
    canvas_clip(view->cr, box);
    for (size_t index = 0; index < sizeof texts / sizeof *texts; index++) {
        const LabelStyle style = LABEL_STYLE(12, colours[index], ALIGN_LEFT);
        rest.y += *texts[index] ? label_wrap(view->cr, rest, style, texts[index]) + 10 : 0;
    }
    cairo_restore(view->cr);
    scroll_paint(view, box, rest.y - top);
}

void overlay_paint(View *view)
{
    static void (*const painters[])(View *) = {
        [OVERLAY_MENU] = menu_paint,
        [OVERLAY_ENTRY] = entry_paint,
        [OVERLAY_MESSAGES] = messages_paint,
        [OVERLAY_CHOOSER] = chooser_paint,
    };
    if (view->overlay.kind != OVERLAY_NONE) {
        view->spot_count = 0;
        view_spot(view, view->box, &closing, 0, NULL);
        painters[view->overlay.kind](view);
    }
}

void overlay_key(View *view, int key)
{
    if (key == KEY_ESCAPE) {
        overlay_close(view, 0);
    } else if (view->overlay.kind == OVERLAY_ENTRY) {
        entry_key(view, key);
    } else if (view->overlay.kind == OVERLAY_CHOOSER) {
        chooser_key(view, key);
    }
}
