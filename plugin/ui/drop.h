/* Takes a file that is dragged onto the window, by the XDND protocol. */
#ifndef FIRTREE_PLUGIN_UI_DROP_H
#define FIRTREE_PLUGIN_UI_DROP_H

#include "plugin/ui/view.h"

/* After the above, which use the names Bool and Status. Xlib makes macros of them. */
#include <X11/Xlib.h>

enum { DROP_ATOMS = 13 };

typedef struct {
    Display *display;
    Window window;
    Window frame; /* the host's window, while its drops are sent on to ours */
    Window source;
    Window target; /* as the source names it */
    bool wanted;   /* the source offers a list of files */
    Atom atoms[DROP_ATOMS];
} Drop;

void drop_init(Drop *drop, Display *display, Window window);

/* Call when the window may have got a new size or a new place among the host's. */
void drop_claim_frame(Drop *drop);
void drop_release_frame(Drop *drop);

/* Ignores events that are not its own. */
void drop_handle(Drop *drop, const XEvent *event, View *view);

#endif
