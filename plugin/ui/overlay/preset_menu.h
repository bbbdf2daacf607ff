/* The factory presets, in a column for each bank. */
#ifndef FIRTREE_PLUGIN_UI_OVERLAY_PRESET_MENU_H
#define FIRTREE_PLUGIN_UI_OVERLAY_PRESET_MENU_H

#include "plugin/ui/view.h"

/* Opens under the spot that the pointer is on. */
Action preset_menu_open;

void preset_menu_paint(View *view);

#endif
