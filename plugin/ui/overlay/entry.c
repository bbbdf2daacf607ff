#include "plugin/ui/overlay/entry.h"

#include <string.h>

#include "draw/label.h"
#include "plugin/ui/overlay/overlay.h"
#include "plugin/ui/values.h"

void entry_open(View *view, int port)
{
    overlay_open(view, OVERLAY_ENTRY);
    view->overlay.port = port;
}

void entry_paint(View *view)
{
    const Overlay *const overlay = &view->overlay;
    const Control *const control = model_control(&view->model, overlay->port);
    const Box anchor = overlay->anchor;
    Box box = box_inset(anchor, (anchor.width - 112) / 2, (anchor.height - 28) / 2);
    box = overlay_keep_in(box, view->box);
    double value = 0;
    const bool empty = !overlay->typed[0];
    const bool good = empty || value_read(control, overlay->typed, &value);
    overlay_ground_paint(view, box, good ? COLOUR_ACCENT : COLOUR_ERROR);
    box = box_inset(box, 8, 6);
    const Figure now = value_figure(control, view->model.values[overlay->port]);
    const double width =
        label_draw(view->cr, box, LABEL_STYLE(12, empty ? COLOUR_FAINT : COLOUR_TEXT, ALIGN_LEFT),
                   empty ? now.text : overlay->typed);
    canvas_colour(view->cr, COLOUR_ACCENT, 1);
    canvas_rule(view->cr, (Box){box.x + (empty ? -2 : width + 1), box.y, 1, box.height});
}

void entry_key(View *view, int key)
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
