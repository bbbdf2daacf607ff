/* Each draws itself, and lists its spot. */
#ifndef FIRTREE_PLUGIN_UI_WIDGETS_H
#define FIRTREE_PLUGIN_UI_WIDGETS_H

#include "plugin/ui/view.h"

typedef enum {
    ICON_NONE,
    ICON_LEFT,
    ICON_RIGHT,
    ICON_UP,
    ICON_DOWN,
    ICON_CROSS,
    ICON_FOLDER,
    ICON_POWER,
    ICON_FIR
} Icon;

typedef struct {
    const char *text; /* or NULL, with an icon */
    Icon icon;
    const Gestures *gestures; /* NULL greys it out */
    int id;
    const char *hint;
    bool chosen;
} Push;

void icon_paint(cairo_t *cr, Box box, Icon icon, Colour colour);
void button_paint(View *view, Box box, Push button);

/* Draws a ground with a heading, and returns the room within. */
Box group_paint(View *view, Box box, const char *heading);

/* The controls. COLOUR_FAINT marks one that has no effect at present. */
void knob_paint(View *view, Box box, int port, Colour colour);
void slider_paint(View *view, Box box, int port, const char *name, Colour colour);
void switch_paint(View *view, Box box, int port);
void menu_button_paint(View *view, Box box, int port, Colour colour);
void menu_button_paint_as(View *view, Box box, int port, Colour colour, const char *text);
void segments_paint(View *view, Box box, int port);

#endif
