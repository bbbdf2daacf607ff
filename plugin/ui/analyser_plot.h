/* The analyser's spectra, behind all else on `view->curve`. */
#ifndef FIRTREE_PLUGIN_UI_ANALYSER_PLOT_H
#define FIRTREE_PLUGIN_UI_ANALYSER_PLOT_H

#include "plugin/ui/view.h"

/* Comes between the plot's ground and its grid. It takes room for its scale from the right of the
 * plot's area, even while it is off, and for its names from the right of `legend`. */
void analyser_paint(View *view, Box *legend);

#endif
