#include "plugin/ui/scene.h"

#include <math.h>

#include "draw/label.h"
#include "plugin/ui/convolver_panel.h"
#include "plugin/ui/equaliser_panel.h"
#include "plugin/ui/overlay/chooser.h"
#include "plugin/ui/overlay/entry.h"
#include "plugin/ui/overlay/menu.h"
#include "plugin/ui/overlay/messages.h"
#include "plugin/ui/overlay/overlay.h"
#include "plugin/ui/overlay/preset_menu.h"
#include "plugin/ui/panels.h"

static void overlay_paint(View *view)
{
    static void (*const painters[])(View *) = {
        [OVERLAY_MENU] = menu_paint,       [OVERLAY_PRESETS] = preset_menu_paint,
        [OVERLAY_ENTRY] = entry_paint,     [OVERLAY_MESSAGES] = messages_paint,
        [OVERLAY_CHOOSER] = chooser_paint,
    };
    if (view->overlay.kind != OVERLAY_NONE) {
        overlay_cover(view);
        painters[view->overlay.kind](view);
    }
}

static void still_paint(View *view, cairo_t *cr, int width, int height)
{
    view_begin_painting(view, cr, width, height);
    canvas_colour(cr, COLOUR_BACK, 1);
    cairo_paint(cr);

    Box rest = box_inset(view->box, VIEW_MARGIN, 0);
    box_cut_top(&rest, VIEW_MARGIN, 0);
    const Box hint = box_cut_bottom(&rest, 24, 0);
    plan_paint(view, box_cut_bottom(&rest, 34, VIEW_GAP));
    const Box header = header_paint(view, box_cut_top(&rest, 32, VIEW_GAP));
    if (view->model.variant->family == FAMILY_CONVOLVER) {
        convolver_paint(view, header, rest);
    } else {
        equaliser_paint(view, header, rest);
    }
    overlay_paint(view);
    if (view->hot.hint) {
        label_draw(cr, box_inset(hint, 4, 0), LABEL_STYLE(10.5, COLOUR_DIM, ALIGN_LEFT),
                   view->hot.hint);
    }
    view_end_painting(view);
}

/* Each hole has a margin, as its edges were moved to whole pixels. */
void scene_clip_to_holes(const View *view, cairo_t *cr)
{
    for (const Hole *hole = view->holes; hole < view->holes + view->hole_count; hole++) {
        cairo_rectangle(cr, floor(hole->box.x * view->zoom), floor(hole->box.y * view->zoom),
                        ceil(hole->box.width * view->zoom) + 1,
                        ceil(hole->box.height * view->zoom) + 1);
    }
    cairo_clip(cr);
}

static void layers_paint(View *view, cairo_t *cr)
{
    cairo_save(cr);
    scene_clip_to_holes(view, cr);
    canvas_colour(cr, COLOUR_WELL, 1);
    cairo_paint(cr);
    cairo_scale(cr, view->zoom, view->zoom);
    view->cr = cr;
    for (const Hole *hole = view->holes; hole < view->holes + view->hole_count; hole++) {
        hole->paint(view, hole->box);
    }
    view->cr = NULL;
    view->model.moving = false;
    cairo_restore(cr);
    cairo_set_source_surface(cr, view->still, 0, 0);
    cairo_paint(cr);
}

void scene_paint(View *view, cairo_t *cr, int width, int height)
{
    cairo_surface_destroy(view->still);
    view->still = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, height);
    cairo_t *const aside = cairo_create(view->still);
    still_paint(view, aside, width, height);
    cairo_destroy(aside);
    layers_paint(view, cr);
}

void scene_refresh(View *view, cairo_t *cr)
{
    cairo_save(cr);
    scene_clip_to_holes(view, cr);
    layers_paint(view, cr);
    cairo_restore(cr);
}

static void overlay_key(View *view, int key)
{
    if (key == KEY_ESCAPE) {
        overlay_close(view, 0);
    } else if (view->overlay.kind == OVERLAY_ENTRY) {
        entry_key(view, key);
    } else if (view->overlay.kind == OVERLAY_CHOOSER) {
        chooser_key(view, key);
    }
}

void scene_key(View *view, int key)
{
    if (view->overlay.kind != OVERLAY_NONE) {
        overlay_key(view, key);
        view->stale = true;
    }
}

void scene_ask_host(View *view)
{
    if (!view->wants_file || view->held.gestures) {
        return;
    }
    view->wants_file = false;
    if (!model_request_file(&view->model, view->slot)) {
        chooser_open(view, (int)view->slot);
        view->stale = true;
    }
}
