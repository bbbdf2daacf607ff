/* A view in an X11 window. Each has a connection of its own, and they share nothing. */
#ifndef FIRTREE_PLUGIN_UI_PANE_H
#define FIRTREE_PLUGIN_UI_PANE_H

#include <locale.h>

#include "plugin/ui/drop.h"

typedef struct {
    View view;
    Display *display;
    Window window;
    Window focus_before; /* None, unless we have borrowed the keyboard */
    Atom close_request;
    cairo_surface_t *surface;
    cairo_surface_t *image; /* what the window shows */
    locale_t numbers;
    Drop drop;
    int width;
    int height;
    bool closed;
} Pane;

/* Starts from zeros and an initialised view. Without a parent the window stays hidden until it is
 * shown. A scale of 0 is the desktop's. Close the pane after a failure too. */
bool pane_open(Pane *pane, Window parent, double scale);
void pane_close(Pane *pane);

void pane_show(Pane *pane, bool shown);
void pane_resize(Pane *pane, int width, int height);

/* A host may hide its own window, with ours in it. This waits for the X server. */
bool pane_in_sight(const Pane *pane);

/* Takes the events that wait, and paints if need be. */
void pane_update(Pane *pane);

#endif
