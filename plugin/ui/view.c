#include "plugin/ui/view.h"

#include <math.h>

#define FINE 0.1

enum { DOUBLE_CLICK_MS = 400 };

void view_init(View *view, const Variant *variant, HostLink host)
{
    model_init(&view->model, variant, host);
    view->stale = true;
    view->zoom = 1;
    view->x = -1;
}

void view_clear(View *view)
{
    view_release(view);
    model_switch_analyser(&view->model, false);
    cairo_surface_destroy(view->still);
    view->still = NULL;
    folder_clear(&view->overlay.folder);
}

static bool spot_same(const Spot *one, const Spot *other)
{
    return one->gestures == other->gestures && one->id == other->id;
}

bool view_spot(View *view, Box box, const Gestures *gestures, int id, const char *hint)
{
    const Spot spot = {box, gestures, id, hint};
    if (view->spot_count < VIEW_SPOTS) {
        view->spots[view->spot_count++] = spot;
    }
    return spot_same(&spot, &view->hot);
}

void view_hole(View *view, Box box, Painter *paint)
{
    if (view->hole_count < VIEW_HOLES) {
        view->holes[view->hole_count++] = (Hole){box, paint};
        cairo_set_operator(view->cr, CAIRO_OPERATOR_CLEAR);
        canvas_rule(view->cr, box);
        cairo_set_operator(view->cr, CAIRO_OPERATOR_OVER);
    }
}

static void hot_find(View *view)
{
    Spot found = view->held;
    for (size_t index = view->spot_count; !found.gestures && index-- > 0;) {
        if (box_holds(view->spots[index].box, view->x, view->y)) {
            found = view->spots[index];
        }
    }
    view->stale |= !spot_same(&found, &view->hot) || found.hint != view->hot.hint;
    view->hot = found;
}

void view_begin_painting(View *view, cairo_t *cr, int width, int height)
{
    view->zoom = fmax(fmin((double)width / VIEW_WIDTH, (double)height / VIEW_HEIGHT), 0.1);
    view->box =
        (Box){0, 0, fmax(width / view->zoom, VIEW_WIDTH), fmax(height / view->zoom, VIEW_HEIGHT)};
    view->cr = cr;
    view->spot_count = 0;
    view->hole_count = 0;
    view->probed = (Box){0, 0, 0, 0};
    view->stale = false;
    cairo_scale(cr, view->zoom, view->zoom);
}

void view_end_painting(View *view)
{
    view->cr = NULL;
    hot_find(view);
}

void view_move(View *view, double x, double y, bool fine)
{
    x /= view->zoom;
    y /= view->zoom;
    const Spot *const held = &view->held;
    if (held->gestures && held->gestures->drag && (x != view->x || y != view->y)) {
        view->dragged_right += (x - view->x) * (fine ? FINE : 1);
        view->dragged_up += (view->y - y) * (fine ? FINE : 1);
        held->gestures->drag(view, held->id, view->dragged_right, view->dragged_up);
        view->stale = true;
    }
    view->stale |= box_holds(view->probed, x, y) || box_holds(view->probed, view->x, view->y);
    view->x = x;
    view->y = y;
    view->fine = fine;
    hot_find(view);
}

static void left_press(View *view, Spot spot, unsigned long milliseconds)
{
    const bool quick = view->pressed.gestures &&
                       milliseconds - view->pressed_at < DOUBLE_CLICK_MS &&
                       hypot(view->x - view->pressed_x, view->y - view->pressed_y) < 4;
    if (quick && view->pressed.gestures->swallows_next) {
        return;
    }
    const bool again = quick && spot_same(&spot, &view->pressed);
    view->pressed_x = view->x;
    view->pressed_y = view->y;
    view->pressed = again ? (Spot){.gestures = NULL} : spot;
    view->pressed_at = milliseconds;
    view->dragged_right = 0;
    view->dragged_up = 0;
    if (again && spot.gestures->press_again) {
        spot.gestures->press_again(view, spot.id);
    } else if (spot.gestures->press) {
        view->held = spot;
        spot.gestures->press(view, spot.id);
    }
}

void view_press(View *view, MouseButton button, unsigned long milliseconds)
{
    const Spot spot = view->hot;
    if (!spot.gestures || view->held.gestures) {
        return;
    }
    view->stale = true;
    if (button == BUTTON_LEFT) {
        left_press(view, spot, milliseconds);
    } else if (button == BUTTON_RIGHT && spot.gestures->press_right) {
        spot.gestures->press_right(view, spot.id);
    } else if ((button == BUTTON_WHEEL_UP || button == BUTTON_WHEEL_DOWN) && spot.gestures->wheel) {
        const double notches = (button == BUTTON_WHEEL_UP ? 1 : -1) * (view->fine ? FINE : 1);
        spot.gestures->wheel(view, spot.id, notches);
    }
}

void view_release(View *view)
{
    const Spot spot = view->held;
    view->held = (Spot){.gestures = NULL};
    if (spot.gestures && spot.gestures->release) {
        spot.gestures->release(view, spot.id);
    }
    hot_find(view);
}
