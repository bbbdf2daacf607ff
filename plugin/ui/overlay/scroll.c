#include "plugin/ui/overlay/scroll.h"

#include <math.h>

enum { SCROLL_NOTCH = 72 };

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
