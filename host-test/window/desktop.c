#include "host-test/window/desktop.h"

#include <X11/Xatom.h>
#include <X11/Xutil.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/test.h"

/* A host's windows come and go while they are searched. */
static int error_ignore(Display *display, XErrorEvent *error)
{
    (void)display;
    (void)error;
    return 0;
}

bool desktop_open(Desktop *desktop)
{
    desktop->server = process_start(WORDS("Xvfb", "-displayfd", "1", "-screen", "0", "1800x1200x24",
                                          "-nolisten", "tcp", "-noreset"),
                                    NULL);
    const char *number = process_read_line(desktop->server, DESKTOP_PATIENCE);
    if (!number) {
        fprintf(stderr, "Xvfb did not start: %s\n", desktop->server->err);
        return false;
    }
    char name[32];
    snprintf(name, sizeof name, ":%s", number);
    setenv("DISPLAY", name, 1);
    unsetenv("WAYLAND_DISPLAY");
    desktop->display = XOpenDisplay(name);
    return desktop->display;
}

void desktop_close(Desktop *desktop)
{
    if (desktop->display) {
        XCloseDisplay(desktop->display);
    }
    process_free(desktop->server);
}

/* The innermost wins, as a host gives its frame the plugin's name too. */
static Window window_search(Display *display, Window window, const char *name)
{
    Window root = None;
    Window parent = None;
    Window *children = NULL;
    unsigned count = 0;
    Window found = None;
    XQueryTree(display, window, &root, &parent, &children, &count);
    for (unsigned index = 0; index < count && !found; index++) {
        found = window_search(display, children[index], name);
    }
    XFree(children);
    char *title = NULL;
    XWindowAttributes facts;
    if (!found && XFetchName(display, window, &title) && strcmp(title, name) == 0 &&
        XGetWindowAttributes(display, window, &facts) && facts.map_state == IsViewable) {
        found = window;
    }
    XFree(title);
    return found;
}

Window desktop_find(Desktop *desktop, const char *name)
{
    const XErrorHandler before = XSetErrorHandler(error_ignore);
    const Window found = window_search(desktop->display, DefaultRootWindow(desktop->display), name);
    XSetErrorHandler(before);
    return found;
}

void desktop_act(Window window, int x, int y, const char *then)
{
    char line[512];
    snprintf(line, sizeof line, "xdotool mousemove --window %lu %d %d %s", window, x, y, then);
    const char *words[64] = {NULL};
    char *rest = line;
    for (size_t count = 0; count < 63 && rest; count++) {
        words[count] = strsep(&rest, " ");
    }
    Process *xdotool = process_run(words, NULL, DESKTOP_PATIENCE);
    assert_int_equal(xdotool->status, 0);
    process_free(xdotool);
}

int desktop_count(Desktop *desktop, Window window, XRectangle area, unsigned long colour)
{
    XImage *image = XGetImage(desktop->display, window, area.x, area.y, area.width, area.height,
                              AllPlanes, ZPixmap);
    int count = 0;
    for (int at = 0; at < area.width * area.height; at++) {
        count += (XGetPixel(image, at % area.width, at / area.width) & 0xFFFFFF) == colour;
    }
    XDestroyImage(image);
    return count;
}

typedef struct {
    Display *display;
    Window source;
    Window frame;
    Window receiver; /* the frame, or its proxy */
    const char *text;
    void (*pump)(void);
} Drag;

static Atom atom(const Drag *drag, const char *name)
{
    return XInternAtom(drag->display, name, False);
}

static void drag_send(const Drag *drag, const char *type, long first, long second)
{
    XEvent event = {.xclient = {.type = ClientMessage,
                                .window = drag->frame,
                                .message_type = atom(drag, type),
                                .format = 32,
                                .data.l = {(long)drag->source, first, second}}};
    XSendEvent(drag->display, drag->receiver, False, NoEventMask, &event);
    XFlush(drag->display);
}

static void selection_give(const Drag *drag, const XSelectionRequestEvent *asked)
{
    XChangeProperty(drag->display, asked->requestor, asked->property, asked->target, 8,
                    PropModeReplace, (const unsigned char *)drag->text, (int)strlen(drag->text));
    XEvent answer = {.xselection = {.type = SelectionNotify,
                                    .requestor = asked->requestor,
                                    .selection = asked->selection,
                                    .target = asked->target,
                                    .property = asked->property}};
    XSendEvent(drag->display, asked->requestor, False, NoEventMask, &answer);
}

static bool drag_heard(const Drag *drag, const char *type, XEvent *event)
{
    if (drag->pump) {
        drag->pump();
    }
    if (XCheckTypedEvent(drag->display, SelectionRequest, event)) {
        selection_give(drag, &event->xselectionrequest);
    }
    return XCheckTypedWindowEvent(drag->display, drag->source, ClientMessage, event) &&
           event->xclient.message_type == atom(drag, type);
}

static bool drag_accepted(const Drag *drag, const char *reply)
{
    XEvent event;
    await_doing(drag_heard(drag, reply, &event), (void)0);
    assert_int_equal(event.xclient.data.l[0], drag->frame);
    return event.xclient.data.l[1] & 1;
}

static Window proxy_of(const Drag *drag)
{
    Atom type = None;
    int format = 0;
    unsigned long count = 0;
    unsigned long left = 0;
    unsigned char *items = NULL;
    XGetWindowProperty(drag->display, drag->frame, atom(drag, "XdndProxy"), 0, 1, False, XA_WINDOW,
                       &type, &format, &count, &left, &items);
    const Window proxy = count ? *(Window *)items : None;
    XFree(items);
    return proxy;
}

bool desktop_drop(Desktop *desktop, Window frame, const char *type, const char *text,
                  void (*pump)(void))
{
    Display *display = desktop->display;
    const Window source =
        XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, 1, 1, 0, 0, 0);
    Drag drag = {display, source, frame, None, text, pump};
    await_doing((drag.receiver = proxy_of(&drag)) != None, (pump ? pump() : (void)0));
    XSetSelectionOwner(display, atom(&drag, "XdndSelection"), source, CurrentTime);
    drag_send(&drag, "XdndEnter", 5L << 24, (long)atom(&drag, type));
    drag_send(&drag, "XdndPosition", 0, 200L << 16 | 200);
    bool taken = drag_accepted(&drag, "XdndStatus");
    drag_send(&drag, taken ? "XdndDrop" : "XdndLeave", 0, CurrentTime);
    taken = taken && drag_accepted(&drag, "XdndFinished");
    XDestroyWindow(display, source);
    return taken;
}
