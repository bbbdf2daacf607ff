/* All errors and warnings, in full. */
#ifndef FIRTREE_PLUGIN_UI_OVERLAY_MESSAGES_H
#define FIRTREE_PLUGIN_UI_OVERLAY_MESSAGES_H

#include "plugin/ui/view.h"

Action messages_open;

void messages_paint(View *view);

#endif
