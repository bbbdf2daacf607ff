#include "plugin/ui/drop.h"

#include <X11/Xatom.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { VERSION = 5, MOST_LONGS = 4096 };
enum {
    AWARE,
    PROXY,
    ENTER,
    POSITION,
    STATUS,
    LEAVE,
    DROP,
    FINISHED,
    SELECTION,
    TYPE_LIST,
    COPY,
    URI_LIST,
    WM_STATE
};

static const char *const atom_names[DROP_ATOMS] = {
    "XdndAware",      "XdndProxy",     "XdndEnter",    "XdndPosition",  "XdndStatus",
    "XdndLeave",      "XdndDrop",      "XdndFinished", "XdndSelection", "XdndTypeList",
    "XdndActionCopy", "text/uri-list", "WM_STATE"};

static void property_set(Drop *drop, Window window, int name, Atom type, unsigned long value)
{
    XChangeProperty(drop->display, window, drop->atoms[name], type, 32, PropModeReplace,
                    (const unsigned char *)&value, 1);
}

/* NULL, or items of `format` bits to be given to XFree(). Those of 32 bits are longs. */
static void *property_get(Drop *drop, Window window, int name, int format, unsigned long *count)
{
    Atom type = None;
    int found = 0;
    unsigned long left = 0;
    unsigned char *items = NULL;
    XGetWindowProperty(drop->display, window, drop->atoms[name], 0, MOST_LONGS, False,
                       AnyPropertyType, &type, &found, count, &left, &items);
    if (items && found == format && *count > 0) {
        return items;
    }
    if (items) {
        XFree(items);
    }
    *count = 0;
    return NULL;
}

/* The first item, or 0. */
static unsigned long property_first(Drop *drop, Window window, int name)
{
    unsigned long count = 0;
    unsigned long *const items = property_get(drop, window, name, 32, &count);
    const unsigned long first = items ? items[0] : 0;
    if (items) {
        XFree(items);
    }
    return first;
}

void drop_init(Drop *drop, Display *display, Window window)
{
    *drop = (Drop){.display = display, .window = window};
    XInternAtoms(display, (char **)atom_names, DROP_ATOMS, False, drop->atoms);
    property_set(drop, window, AWARE, XA_ATOM, VERSION);
    property_set(drop, window, PROXY, XA_WINDOW, window);
}

/* The outermost window of the host's that holds ours. */
static Window frame_find(Drop *drop)
{
    Window frame = drop->window;
    while (!property_first(drop, frame, WM_STATE)) {
        Window root = None;
        Window parent = None;
        Window *children = NULL;
        unsigned count = 0;
        XQueryTree(drop->display, frame, &root, &parent, &children, &count);
        if (children) {
            XFree(children);
        }
        if (parent == root) {
            break;
        }
        frame = parent;
    }
    return frame;
}

static long window_area(Drop *drop, Window window)
{
    XWindowAttributes facts;
    const bool known = XGetWindowAttributes(drop->display, window, &facts);
    return known ? (long)facts.width * facts.height : 0;
}

/* GTK and others offer a drop only to the outermost window. Where that is little more than a frame
 * around ours, have them send it here. A host's main window keeps its own drops. */
void drop_claim_frame(Drop *drop)
{
    drop_release_frame(drop);
    const Window frame = frame_find(drop);
    if (frame == drop->window ||
        3 * window_area(drop, drop->window) < 2 * window_area(drop, frame)) {
        return;
    }
    const Window other = property_first(drop, frame, PROXY);
    if (!other || property_first(drop, other, PROXY) != other) {
        property_set(drop, frame, PROXY, XA_WINDOW, drop->window);
        drop->frame = frame;
    }
}

void drop_release_frame(Drop *drop)
{
    if (drop->frame && property_first(drop, drop->frame, PROXY) == drop->window) {
        XDeleteProperty(drop->display, drop->frame, drop->atoms[PROXY]);
    }
    drop->frame = None;
}

static void reply(Drop *drop, int type, bool accepted)
{
    XEvent event = {.xclient = {.type = ClientMessage,
                                .window = drop->source,
                                .message_type = drop->atoms[type],
                                .format = 32,
                                .data.l = {(long)drop->target, accepted}}};
    event.xclient.data.l[type == STATUS ? 4 : 2] = accepted ? (long)drop->atoms[COPY] : None;
    XSendEvent(drop->display, drop->source, False, NoEventMask, &event);
}

static bool offers_files(Drop *drop, const long *words)
{
    unsigned long count = 0;
    long *const more =
        words[1] & 1 ? property_get(drop, drop->source, TYPE_LIST, 32, &count) : NULL;
    const long *const types = more ? more : words + 2;
    bool offered = false;
    for (unsigned long index = 0; index < (more ? count : 3); index++) {
        offered |= (Atom)types[index] == drop->atoms[URI_LIST];
    }
    if (more) {
        XFree(more);
    }
    return offered;
}

/* The first entry of a list, if that is a file: "file:/a", "file:///a" or "file://host/a". */
static bool uri_list_path(const char *list, char path[PATH_BYTES])
{
    while (*list == '#' && strchr(list, '\n')) {
        list = strchr(list, '\n') + 1;
    }
    const bool escaped = strncmp(list, "file:", 5) == 0;
    list += escaped ? 5 : 0;
    if (escaped && strncmp(list, "//", 2) == 0) {
        list += 2 + strcspn(list + 2, "/\r\n");
    }
    size_t length = 0;
    for (; *list && *list != '\r' && *list != '\n' && length < PATH_BYTES - 1; list++) {
        if (escaped && *list == '%' && strspn(list + 1, "0123456789abcdefABCDEF") >= 2) {
            path[length++] = (char)strtol((const char[]){list[1], list[2], '\0'}, NULL, 16);
            list += 2;
        } else {
            path[length++] = *list;
        }
    }
    path[length] = '\0';
    return path[0] == '/' && length < PATH_BYTES - 1 && strlen(path) == length;
}

static void selection_take(Drop *drop, const XSelectionEvent *event, View *view)
{
    Model *const model = &view->model;
    unsigned long count = 0;
    char *const list =
        event->property ? property_get(drop, drop->window, SELECTION, 8, &count) : NULL;
    char path[PATH_BYTES];
    const bool good = list && uri_list_path(list, path);
    if (good) {
        model_load(model, view->slot, path);
    } else {
        snprintf(model->notice, sizeof model->notice, "What was dropped is not a local file: %s",
                 list ? list : "it was empty");
    }
    if (list) {
        XFree(list);
    }
    XDeleteProperty(drop->display, drop->window, drop->atoms[SELECTION]);
    reply(drop, FINISHED, good);
}

/* `place` has the pointer's x and y on the screen, in 16 bits each. */
static void aim(const Drop *drop, long place, View *view)
{
    int x = 0;
    int y = 0;
    Window child = None;
    XTranslateCoordinates(drop->display, DefaultRootWindow(drop->display), drop->window,
                          (int)(place >> 16 & 0xFFFF), (int)(place & 0xFFFF), &x, &y, &child);
    const FileSlot slot =
        box_holds(view->second_row, x / view->zoom, y / view->zoom) ? FILE_B : FILE_A;
    view->stale |= slot != view->slot;
    view->slot = slot;
}

void drop_handle(Drop *drop, const XEvent *event, View *view)
{
    if (event->type == SelectionNotify && event->xselection.selection == drop->atoms[SELECTION]) {
        selection_take(drop, &event->xselection, view);
        view->stale = true;
    }
    if (event->type != ClientMessage) {
        return;
    }
    const Atom type = event->xclient.message_type;
    const long *const words = event->xclient.data.l;
    const bool before = view->dropping;
    if (type == drop->atoms[ENTER]) {
        drop->source = (Window)words[0];
        drop->target = event->xclient.window;
        drop->wanted = offers_files(drop, words);
        view->slot = FILE_A;
    } else if (type == drop->atoms[POSITION]) {
        reply(drop, STATUS, drop->wanted);
        view->dropping = drop->wanted;
        aim(drop, words[2], view);
    } else if (type == drop->atoms[LEAVE]) {
        view->dropping = false;
    } else if (type == drop->atoms[DROP] && drop->wanted) {
        XConvertSelection(drop->display, drop->atoms[SELECTION], drop->atoms[URI_LIST],
                          drop->atoms[SELECTION], drop->window, (Time)words[2]);
        view->dropping = false;
    } else if (type == drop->atoms[DROP]) {
        reply(drop, FINISHED, false);
    }
    view->stale |= view->dropping != before;
}
