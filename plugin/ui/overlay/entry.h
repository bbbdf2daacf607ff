/* A field in which to type a control's value. */
#ifndef FIRTREE_PLUGIN_UI_OVERLAY_ENTRY_H
#define FIRTREE_PLUGIN_UI_OVERLAY_ENTRY_H

#include "plugin/ui/view.h"

/* Takes a port, and opens at the spot under the pointer. */
Action entry_open;

void entry_paint(View *view);
void entry_key(View *view, int key);

#endif
