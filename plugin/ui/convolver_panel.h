/* The convolver's own part of the window. */
#ifndef FIRTREE_PLUGIN_UI_CONVOLVER_PANEL_H
#define FIRTREE_PLUGIN_UI_CONVOLVER_PANEL_H

#include "plugin/ui/view.h"

void convolver_paint(View *view, Box header, Box body);

#endif
