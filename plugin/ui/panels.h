/* The parts that convolvers and equalisers have in common. */
#ifndef FIRTREE_PLUGIN_UI_PANELS_H
#define FIRTREE_PLUGIN_UI_PANELS_H

#include "plugin/ui/view.h"

/* Draws the name and the bypass, and returns the room between them. */
Box header_paint(View *view, Box box);

/* Gives the top of `body` to the first error or warning, if any. A click there shows them all. */
void message_paint(View *view, Box *body);

void plan_paint(View *view, Box box);

#endif
