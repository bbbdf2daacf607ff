/* A list of a control's choices. */
#ifndef FIRTREE_PLUGIN_UI_OVERLAY_MENU_H
#define FIRTREE_PLUGIN_UI_OVERLAY_MENU_H

#include "plugin/ui/view.h"

/* Takes a port, and opens at the spot under the pointer. */
Action menu_open;

void menu_paint(View *view);

#endif
