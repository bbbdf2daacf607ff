/* An X server of the test's own, with a pointer and keys. Failures here fail the test. */
#ifndef FIRTREE_HOST_TEST_WINDOW_DESKTOP_H
#define FIRTREE_HOST_TEST_WINDOW_DESKTOP_H

#include <X11/Xlib.h>
#include <stdbool.h>

#include "tests/support/process.h"

enum { DESKTOP_PATIENCE = 40 }; /* seconds */

typedef struct {
    Process *server;
    Display *display;
} Desktop;

/* Sets DISPLAY for this process and its children. */
bool desktop_open(Desktop *desktop);
void desktop_close(Desktop *desktop);

/* A window in sight, at any depth, with this name. None if not yet. */
Window desktop_find(Desktop *desktop, const char *name);

/* Moves to a place in a window, and then runs the xdotool commands in `then`, split at spaces. */
void desktop_act(Window window, int x, int y, const char *then);

/* How many pixels of a rectangle have this colour. */
int desktop_count(Desktop *desktop, Window window, XRectangle area, unsigned long colour);

/* Drags `text` of a MIME type onto an outermost window, as a file manager does. True if it is
 * taken. `pump` runs while waiting, or is NULL. */
bool desktop_drop(Desktop *desktop, Window frame, const char *type, const char *text,
                  void (*pump)(void));

/* Runs `meanwhile` until the condition holds. */
#define await_doing(condition, meanwhile)                                                          \
    for (const double end_ = clock_seconds() + DESKTOP_PATIENCE; !(condition);                     \
         sleep_seconds(0.02)) {                                                                    \
        meanwhile;                                                                                 \
        if (clock_seconds() > end_) {                                                              \
            fail_msg("waited in vain for %s", #condition);                                         \
        }                                                                                          \
    }

#endif
