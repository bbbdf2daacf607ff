/* The input and output meters, with their clip lights. */
#ifndef FIRTREE_PLUGIN_UI_METERS_H
#define FIRTREE_PLUGIN_UI_METERS_H

#include "plugin/ui/view.h"

/* Takes their room from the right of `body`. */
void meters_paint(View *view, Box *body);

#endif
