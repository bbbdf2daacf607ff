#include "plugin/ui/overlay/messages.h"

#include "draw/label.h"
#include "plugin/ui/overlay/card.h"
#include "plugin/ui/overlay/overlay.h"
#include "plugin/ui/overlay/scroll.h"

void messages_open(View *view, int id)
{
    (void)id;
    overlay_open(view, OVERLAY_MESSAGES);
}

void messages_paint(View *view)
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
