/* The equaliser's own part of the window. */
#ifndef FIRTREE_PLUGIN_UI_EQUALISER_PANEL_H
#define FIRTREE_PLUGIN_UI_EQUALISER_PANEL_H

#include "plugin/ui/view.h"

void equaliser_paint(View *view, Box header, Box body);

#endif
