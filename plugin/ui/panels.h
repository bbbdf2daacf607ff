/* The parts that convolvers and equalisers have in common. */
#ifndef FIRTREE_PLUGIN_UI_PANELS_H
#define FIRTREE_PLUGIN_UI_PANELS_H

#include "draw/units.h"
#include "plugin/ui/widgets.h"

/* Draws the name, the presets' button and the bypass, and returns the room between them. */
Box header_paint(View *view, Box box);

/* Gives the top of `body` to the first error or warning, if any. A click there shows them all. */
void message_paint(View *view, Box *body);

/* Gives the top of `body` to a warning with a button that cures it. */
void advice_paint(View *view, Box *body, const char *text, Push cure);

/* Call it over a finished plot. It dims the plot while the plugin is bypassed. */
void bypass_paint(View *view, const Plot *plot);

/* Says in a plot's top row what frequency and level the pointer is at. */
void pointer_paint(View *view, const Plot *plot, Figure (*level)(double));

/* Names a trace at the right of `row`, and takes that room from it. */
void legend_paint(View *view, Box *row, Colour colour, const char *text);

/* The button for `view->unfolded`. `in_use` marks it while a folded control has an effect. */
void fold_paint(View *view, Box box, bool in_use, const char *hint);

void plan_paint(View *view, Box box);

#endif
