/* What lies over the panels for a while. A press outside it, or Escape, closes it. */
#ifndef FIRTREE_PLUGIN_UI_OVERLAY_H
#define FIRTREE_PLUGIN_UI_OVERLAY_H

#include "plugin/ui/view.h"

/* These two take a port, and open at the spot under the pointer. */
Action menu_open;
Action entry_open;
Action messages_open;
Action chooser_open;
Action overlay_close;

void overlay_paint(View *view);
void overlay_key(View *view, int key);

/* For the overlays themselves: */

void overlay_open(View *view, OverlayKind kind);

/* Dims the panels, and draws a card with a closing button. Returns the room under `*header`. */
Box card_paint(View *view, Box *header);

/* Draws a bar at the right of `box`, where contents of this height do not fit. */
void scroll_paint(View *view, Box box, double height);
void scroll_wheel(View *view, int id, double notches);

void chooser_paint(View *view);
void chooser_key(View *view, int key);

#endif
