/* The frame of the large overlays. */
#ifndef FIRTREE_PLUGIN_UI_OVERLAY_CARD_H
#define FIRTREE_PLUGIN_UI_OVERLAY_CARD_H

#include "plugin/ui/view.h"

/* Dims the panels, and draws a card with a closing button. Returns the room under `*header`. */
Box card_paint(View *view, Box *header);

#endif
