#include "plugin/ui/question_row.h"

#include "draw/label.h"
#include "plugin/ui/widgets.h"

enum { MENU_WIDTH = 96, DEVICE_WIDTH = 196 };

static bool is_open(const Model *model, int port)
{
    return model->status.questions.open & question_of((uint32_t)port);
}

static void question_paint(View *view, Box *row, int port)
{
    const Model *const model = &view->model;
    const Control *const control = model_control(model, port);
    const LabelStyle style = LABEL_STYLE(11.5, COLOUR_DIM, ALIGN_LEFT);
    box_cut_left(row, label_draw(view->cr, *row, style, control->name), 8);
    const Colour colour = is_open(model, port) ? COLOUR_TEXT : COLOUR_FAINT;
    const char *const device = model->status.questions.device;
    if (port == CONVOLVER_DEVICE && device[0]) {
        menu_button_paint_as(view, box_cut_left(row, DEVICE_WIDTH, 18), port, colour, device);
    } else {
        menu_button_paint(view, box_cut_left(row, MENU_WIDTH, 18), port, colour);
    }
}

void question_row_paint(View *view, Box *body)
{
    Box row = {0, 0, 0, 0};
    for (int port = CONVOLVER_FILE_RATE; port <= CONVOLVER_SHELVES; port++) {
        if (!is_open(&view->model, port) && view->model.values[port] == 0) {
            continue;
        }
        if (row.height == 0) {
            row = box_inset(box_cut_top(body, 22, VIEW_GAP), 4, 0);
        }
        question_paint(view, &row, port);
    }
}
