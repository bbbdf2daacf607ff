#include "plugin/ui/overlay/menu.h"

#include <math.h>

#include "draw/label.h"
#include "plugin/ui/overlay/overlay.h"

enum { MENU_ROW = 24, MENU_ROWS = 8, MENU_WIDTH = 96 };

void menu_open(View *view, int port)
{
    overlay_open(view, OVERLAY_MENU);
    view->overlay.port = port;
}

static float choice_value(const Control *control, int index)
{
    return control->least + (float)index * control_step(control);
}

static void menu_choose(View *view, int choice)
{
    const int port = view->overlay.port;
    model_set(&view->model, port, choice_value(model_control(&view->model, port), choice));
    overlay_close(view, 0);
}

static const Gestures picking = {.press = menu_choose, .swallows_next = true};

void menu_paint(View *view)
{
    const Overlay *const overlay = &view->overlay;
    const Control *const control = model_control(&view->model, overlay->port);
    int count = 0;
    double width = MENU_WIDTH;
    char name[DEVICE_BYTES];
    for (; model_name_choice(&view->model, overlay->port, count, name); count++) {
        width =
            fmax(width, 17 + label_width(view->cr, LABEL_STYLE(12, COLOUR_TEXT, ALIGN_LEFT), name));
    }
    const int rows = count < MENU_ROWS ? count : MENU_ROWS;
    const int columns = (count + MENU_ROWS - 1) / MENU_ROWS;
    width = fmin(width, (view->box.width - 16) / columns);
    Box box = {overlay->anchor.x, overlay->anchor.y + overlay->anchor.height + 3,
               columns * width + 8, rows * MENU_ROW + 8};
    if (box.y + box.height > view->box.height) {
        box.y = overlay->anchor.y - box.height - 3;
    }
    box = overlay_keep_in(box, view->box);
    overlay_ground_paint(view, box, COLOUR_HOVER);
    for (int index = 0; index < count; index++) {
        const int column = index / MENU_ROWS;
        const Box row = {box.x + 4 + column * width, box.y + 4 + index % MENU_ROWS * MENU_ROW,
                         width, MENU_ROW};
        if (view_spot(view, row, &picking, index, NULL)) {
            canvas_fill(view->cr, row, 4, COLOUR_HOVER);
        }
        const bool chosen = view->model.values[overlay->port] == choice_value(control, index);
        model_name_choice(&view->model, overlay->port, index, name);
        label_draw(view->cr, box_inset(row, 8, 0),
                   LABEL_STYLE(12, chosen ? COLOUR_ACCENT : COLOUR_TEXT, ALIGN_LEFT), name);
    }
}
