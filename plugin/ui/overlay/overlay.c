#include "plugin/ui/overlay/overlay.h"

#include "plugin/ui/overlay/scroll.h"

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

const Gestures overlay_closing = {.press = overlay_close, .press_right = overlay_close};
static const Gestures reading = {.wheel = scroll_wheel};

void overlay_cover(View *view)
{
    view->spot_count = 0;
    view_spot(view, view->box, &overlay_closing, 0, NULL);
}

void overlay_ground_paint(View *view, Box box, Colour edge)
{
    view_spot(view, box, &reading, 0, NULL);
    canvas_fill(view->cr, box_inset(box, -1, -1), 7, edge);
    canvas_fill(view->cr, box, 6, COLOUR_PANEL);
}

Box overlay_keep_in(Box box, Box outer)
{
    box.x = clamp(box.x, 4, outer.width - box.width - 4);
    box.y = clamp(box.y, 4, outer.height - box.height - 4);
    return box;
}
