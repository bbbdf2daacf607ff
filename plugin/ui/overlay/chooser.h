/* A file chooser, for hosts that have none and for browsing a folder of filters. */
#ifndef FIRTREE_PLUGIN_UI_OVERLAY_CHOOSER_H
#define FIRTREE_PLUGIN_UI_OVERLAY_CHOOSER_H

#include "plugin/ui/view.h"

Action chooser_open;

void chooser_paint(View *view);
void chooser_key(View *view, int key);

#endif
