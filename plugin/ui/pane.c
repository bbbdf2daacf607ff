#include "plugin/ui/pane.h"

#include <X11/Xlibint.h>
#include <X11/Xutil.h>
#include <cairo-xlib.h>
#include <math.h>

#include "filters/text/text.h"
#include "plugin/ui/scene.h"

enum { MOST_PIXELS = 16384 };

static Bool error_drop(Display *display, XErrorEvent *error, xError *wire)
{
    (void)display;
    (void)error;
    (void)wire;
    return False;
}

/* Other programs' windows can vanish at any time, and Xlib's answer is to end the process.
 * XSetErrorHandler() would change that for the host too; this is for our connection alone. */
static void errors_ignore(Display *display)
{
    for (int code = 1; code <= LastExtensionError; code++) {
        XESetWireToError(display, code, error_drop);
    }
}

static double desktop_scale(Display *display)
{
    const char *const resources = XResourceManagerString(display);
    const char *const setting = resources ? strstr(resources, "Xft.dpi:") : NULL;
    double dpi = 0;
    const bool given =
        setting && text_number(text_skip_blanks(strchr(setting, ':') + 1), false, &dpi);
    return given ? dpi / 96 : 1;
}

static void window_describe(Pane *pane)
{
    XSizeHints hints = {.flags = PSize | PBaseSize | PMinSize,
                        .width = pane->width,
                        .height = pane->height,
                        .base_width = pane->width,
                        .base_height = pane->height,
                        .min_width = pane->width * 3 / 4,
                        .min_height = pane->height * 3 / 4};
    XSetWMNormalHints(pane->display, pane->window, &hints);
    XStoreName(pane->display, pane->window, pane->view.model.variant->name);
    pane->close_request = XInternAtom(pane->display, "WM_DELETE_WINDOW", False);
    XSetWMProtocols(pane->display, pane->window, &pane->close_request, 1);
}

static bool takes_files(const Pane *pane)
{
    return pane->view.model.variant->family == FAMILY_CONVOLVER;
}

bool pane_open(Pane *pane, Window parent, double scale)
{
    pane->numbers = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    Display *const display = pane->display = XOpenDisplay(NULL);
    if (!pane->numbers || !display) {
        return false;
    }
    errors_ignore(display);
    scale = clamp(scale > 0 ? scale : desktop_scale(display), 0.5, 8);
    pane->width = (int)lround(VIEW_WIDTH * scale);
    pane->height = (int)lround(VIEW_HEIGHT * scale);
    XSetWindowAttributes wishes = {
        .bit_gravity = NorthWestGravity,
        .event_mask = ExposureMask | StructureNotifyMask | ButtonPressMask | ButtonReleaseMask |
                      PointerMotionMask | LeaveWindowMask | KeyPressMask};
    pane->window = XCreateWindow(display, parent ? parent : DefaultRootWindow(display), 0, 0,
                                 pane->width, pane->height, 0, CopyFromParent, InputOutput,
                                 CopyFromParent, CWBitGravity | CWEventMask, &wishes);
    XWindowAttributes facts;
    if (!XGetWindowAttributes(display, pane->window, &facts)) {
        return false;
    }
    pane->surface =
        cairo_xlib_surface_create(display, pane->window, facts.visual, pane->width, pane->height);
    window_describe(pane);
    if (takes_files(pane)) {
        drop_init(&pane->drop, display, pane->window);
    }
    pane_show(pane, parent != None);
    return cairo_surface_status(pane->surface) == CAIRO_STATUS_SUCCESS;
}

/* Keys belong to the host, except while something here waits for them. */
static void focus_follow(Pane *pane, bool wanted)
{
    if (wanted == (pane->focus_before != None)) {
        return;
    }
    Window focus = None;
    int revert = 0;
    XGetInputFocus(pane->display, &focus, &revert);
    if (wanted || focus == pane->window) {
        XSetInputFocus(pane->display, wanted ? pane->window : pane->focus_before, RevertToParent,
                       CurrentTime);
    }
    pane->focus_before = !wanted ? None : focus ? focus : PointerRoot;
}

void pane_close(Pane *pane)
{
    if (pane->display) {
        focus_follow(pane, false);
        drop_release_frame(&pane->drop);
        cairo_surface_destroy(pane->surface);
        XCloseDisplay(pane->display);
    }
    cairo_surface_destroy(pane->image);
    if (pane->numbers) {
        freelocale(pane->numbers);
    }
}

void pane_show(Pane *pane, bool shown)
{
    pane->closed = false;
    (shown ? XMapRaised : XUnmapWindow)(pane->display, pane->window);
    XSync(pane->display, False);
}

bool pane_in_sight(const Pane *pane)
{
    XWindowAttributes facts;
    return !pane->closed && XGetWindowAttributes(pane->display, pane->window, &facts) &&
           facts.map_state == IsViewable;
}

void pane_resize(Pane *pane, int width, int height)
{
    XResizeWindow(pane->display, pane->window, (unsigned)clamp(width, 1, MOST_PIXELS),
                  (unsigned)clamp(height, 1, MOST_PIXELS));
    XFlush(pane->display);
}

/* Draws aside and copies, so that nothing flickers. */
static void pane_paint(Pane *pane)
{
    View *const view = &pane->view;
    const bool whole = view->stale || !pane->image;
    if (whole) {
        cairo_surface_destroy(pane->image);
        pane->image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, pane->width, pane->height);
    }
    cairo_t *cr = cairo_create(pane->image);
    const locale_t hosts = uselocale(pane->numbers);
    if (whole) {
        scene_paint(view, cr, pane->width, pane->height);
    } else {
        scene_refresh(view, cr);
    }
    uselocale(hosts);
    cairo_destroy(cr);

    cairo_xlib_surface_set_size(pane->surface, pane->width, pane->height);
    cr = cairo_create(pane->surface);
    if (!whole) {
        scene_clip_to_holes(view, cr);
    }
    cairo_set_source_surface(cr, pane->image, 0, 0);
    cairo_paint(cr);
    cairo_destroy(cr);
    cairo_surface_flush(pane->surface);
}

static void key_handle(View *view, XKeyEvent *event)
{
    static const struct {
        KeySym symbol;
        Key key;
    } keys[] = {{XK_Escape, KEY_ESCAPE},   {XK_Return, KEY_ENTER}, {XK_KP_Enter, KEY_ENTER},
                {XK_BackSpace, KEY_ERASE}, {XK_Up, KEY_UP},        {XK_Down, KEY_DOWN},
                {XK_Left, KEY_LEFT},       {XK_Right, KEY_RIGHT}};
    char text[8];
    KeySym symbol = NoSymbol;
    if (XLookupString(event, text, sizeof text, &symbol, NULL) == 1 && *text >= ' ' &&
        *text <= '~') {
        scene_key(view, *text);
    }
    for (size_t index = 0; index < sizeof keys / sizeof *keys; index++) {
        if (keys[index].symbol == symbol) {
            scene_key(view, keys[index].key);
        }
    }
}

static bool is_fine(unsigned modifiers)
{
    return modifiers & (ShiftMask | ControlMask);
}

static void button_handle(Pane *pane, const XButtonEvent *event)
{
    View *const view = &pane->view;
    if (event->type == ButtonPress && view->stale && event->button <= Button3) {
        pane_paint(pane); /* an earlier press may have changed the spots */
    }
    view_move(view, event->x, event->y, is_fine(event->state));
    if (event->type == ButtonPress) {
        view_press(view, (MouseButton)event->button, event->time);
    } else if (event->button == Button1) {
        view_release(view);
    }
}

static void event_handle(Pane *pane, XEvent *event)
{
    View *const view = &pane->view;
    switch (event->type) {
    case ConfigureNotify:
        pane->width = (int)clamp(event->xconfigure.width, 1, MOST_PIXELS);
        pane->height = (int)clamp(event->xconfigure.height, 1, MOST_PIXELS);
        view->stale = true;
        break;
    case Expose:
        view->stale = true;
        if (takes_files(pane) && event->xexpose.count == 0) {
            drop_claim_frame(&pane->drop);
        }
        break;
    case MotionNotify:
        view_move(view, event->xmotion.x, event->xmotion.y, is_fine(event->xmotion.state));
        break;
    case LeaveNotify:
        if (!view->held.gestures) {
            view_move(view, -1, -1, false);
        }
        break;
    case ButtonPress:
    case ButtonRelease:
        button_handle(pane, &event->xbutton);
        break;
    case UnmapNotify:
        view_release(view);
        break;
    case KeyPress:
        key_handle(view, &event->xkey);
        break;
    case ClientMessage:
        pane->closed |= (Atom)event->xclient.data.l[0] == pane->close_request;
        break;
    case DestroyNotify:
        pane->closed = true;
        break;
    default:
        break;
    }
    if (takes_files(pane)) {
        drop_handle(&pane->drop, event, view);
    }
}

void pane_update(Pane *pane)
{
    if (pane->view.spot_count == 0) {
        pane_paint(pane); /* or the first events would find nothing */
    }
    const View *const view = &pane->view;
    while ((!view->wants_file || view->held.gestures) && XPending(pane->display) > 0) {
        XEvent event;
        XNextEvent(pane->display, &event);
        event_handle(pane, &event);
    }
    focus_follow(pane, pane->view.overlay.kind != OVERLAY_NONE);
    if ((view->stale || view->model.moving) && !pane->closed) {
        pane_paint(pane);
    }
    XFlush(pane->display);
}
