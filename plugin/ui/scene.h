/* Puts a view's panels and overlays together. */
#ifndef FIRTREE_PLUGIN_UI_SCENE_H
#define FIRTREE_PLUGIN_UI_SCENE_H

#include "plugin/ui/view.h"

/* Sizes are in device pixels. */
void scene_paint(View *view, cairo_t *cr, int width, int height);

/* Paints only the holes again, over what scene_paint() left. */
void scene_refresh(View *view, cairo_t *cr);

/* Confines drawing to the holes. */
void scene_clip_to_holes(const View *view, cairo_t *cr);

void scene_key(View *view, int key);

/* Opens the host's file dialog, or else ours, if a click has asked for one. Call it last: a host
 * may run its own events inside the dialog, and these may even close the window. */
void scene_ask_host(View *view);

#endif
