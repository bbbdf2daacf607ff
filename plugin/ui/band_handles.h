/* The handles by which an equaliser's bands are shaped, on `view->curve`. */
#ifndef FIRTREE_PLUGIN_UI_BAND_HANDLES_H
#define FIRTREE_PLUGIN_UI_BAND_HANDLES_H

#include "plugin/ui/view.h"

/* The levels that the plot must span: close up while the bands allow it, and still under a drag. */
Axis handles_axis(const View *view);

void handle_paint(View *view, int index);

/* Whether the pointer is on the band's handle. */
bool band_lit(const View *view, int index);

/* A band with no type becomes a bell. */
Action band_switch_on;

#endif
