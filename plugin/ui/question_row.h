/* The menus that say what a convolver's file does not. */
#ifndef FIRTREE_PLUGIN_UI_QUESTION_ROW_H
#define FIRTREE_PLUGIN_UI_QUESTION_ROW_H

#include "plugin/ui/view.h"

/* Gives the top of `body` to those that a file leaves open or that are set, if there are any. */
void question_row_paint(View *view, Box *body);

#endif
