/* Moves an overlay's contents. */
#ifndef FIRTREE_PLUGIN_UI_OVERLAY_SCROLL_H
#define FIRTREE_PLUGIN_UI_OVERLAY_SCROLL_H

#include "plugin/ui/view.h"

enum { SCROLL_BAR = 10 };

/* Draws a bar at the right of `box`, where contents of this height do not fit. */
void scroll_paint(View *view, Box box, double height);
void scroll_wheel(View *view, int id, double notches);

#endif
