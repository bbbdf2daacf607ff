/* The parts of the window. */
#ifndef FIRTREE_PLUGIN_UI_PANELS_H
#define FIRTREE_PLUGIN_UI_PANELS_H

#include "plugin/ui/view.h"

/* Draws the name and the bypass, and returns the room between them. */
Box header_paint(View *view, Box box);

/* Draws any error or warning on one line, which opens to show all. False if there is none. */
bool message_paint(View *view, Box box);

void plan_paint(View *view, Box box);

void convolver_paint(View *view, Box header, Box body);
void equaliser_paint(View *view, Box header, Box body);

#endif
