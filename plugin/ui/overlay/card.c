#include "plugin/ui/overlay/card.h"

#include "plugin/ui/overlay/overlay.h"
#include "plugin/ui/widgets.h"

Box card_paint(View *view, Box *header)
{
    canvas_colour(view->cr, COLOUR_WELL, 0.7);
    cairo_paint(view->cr);
    const Box card = box_inset(view->box, (view->box.width - 640) / 2, 52);
    overlay_ground_paint(view, card, COLOUR_HOVER);
    Box inner = box_inset(card, 12, 12);
    *header = box_cut_top(&inner, 28, 10);
    button_paint(view, box_cut_right(header, 28, VIEW_GAP),
                 (Push){.icon = ICON_CROSS, .gestures = &overlay_closing, .id = 1});
    return inner;
}
