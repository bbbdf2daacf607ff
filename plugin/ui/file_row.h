/* A convolver's file: its name, and the buttons that choose, step through and unload it. */
#ifndef FIRTREE_PLUGIN_UI_FILE_ROW_H
#define FIRTREE_PLUGIN_UI_FILE_ROW_H

#include "plugin/ui/view.h"

void file_row_paint(View *view, Box box, FileSlot slot);

/* What stands in for the plots while there is no filter, or a file hovers over the window. */
void invitation_paint(View *view, Box box);

/* The letter and the colour of each file in a blend. */
extern const TraceStyle file_styles[FILE_COUNT];

#endif
