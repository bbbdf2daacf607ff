/* The convolver's warning of a filter that is far too loud. */
#ifndef FIRTREE_PLUGIN_UI_LOUD_FILTER_H
#define FIRTREE_PLUGIN_UI_LOUD_FILTER_H

#include "plugin/ui/view.h"

/* Takes the top of `body` for the warning and its button, if there is cause. */
void loud_filter_paint(View *view, Box *body);

#endif
