/* What lies over the panels for a while. A press outside it, or Escape, closes it. */
#ifndef FIRTREE_PLUGIN_UI_OVERLAY_OVERLAY_H
#define FIRTREE_PLUGIN_UI_OVERLAY_OVERLAY_H

#include "plugin/ui/view.h"

void overlay_open(View *view, OverlayKind kind);
Action overlay_close;

/* Takes away the panels' spots, and lets a press anywhere close the overlay. */
void overlay_cover(View *view);

/* The plate that an overlay is drawn on. */
void overlay_ground_paint(View *view, Box box, Colour edge);

/* Moves a box just far enough to be in sight. */
Box overlay_keep_in(Box box, Box outer);

extern const Gestures overlay_closing;

#endif
