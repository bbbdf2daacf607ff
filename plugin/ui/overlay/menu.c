#include "plugin/ui/overlay/menu.h"

#include "draw/label.h"
#include "plugin/ui/overlay/overlay.h"

enum { MENU_ROW = 24, MENU_WIDTH = 104 };

void menu_open(View *view, int port)
{
    overlay_open(view, OVERLAY_MENU);
    view->overlay.port = port;
}

static void menu_choose(View *view, int choice)
{
    model_set(&view->model, view->overlay.port, choice);
    overlay_close(view, 0);
}

static const Gestures picking = {.press = menu_choose, .swallows_next = true};

void menu_paint(View *view)
{
    const Overlay *const overlay = &view->overlay;
    const Control *const control = model_control(&view->model, overlay->port);
    const int count = (int)control->most + 1;
    Box box = {overlay->anchor.x, overlay->anchor.y + overlay->anchor.height + 3, MENU_WIDTH,
               count * MENU_ROW + 8};
    if (box.y + box.height > view->box.height) {
        box.y = overlay->anchor.y - box.height - 3;
    }
    box = overlay_keep_in(box, view->box);
    overlay_ground_paint(view, box, COLOUR_HOVER);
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
