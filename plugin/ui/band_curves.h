/* An equaliser's curves, on `view->curve`. */
#ifndef FIRTREE_PLUGIN_UI_BAND_CURVES_H
#define FIRTREE_PLUGIN_UI_BAND_CURVES_H

#include "plugin/ui/view.h"

/* Takes the room for their names from the right of `legend`. */
void band_curves_paint(View *view, Box *legend);

#endif
