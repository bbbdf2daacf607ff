/* Colours and shapes. Lengths are in logical pixels; edges land on the device's own. */
#ifndef FIRTREE_DRAW_CANVAS_H
#define FIRTREE_DRAW_CANVAS_H

#include <cairo.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double x;
    double y;
    double width;
    double height;
} Box;

typedef enum { /* 0xRRGGBB */
               COLOUR_BACK = 0x161c1b,
               COLOUR_WELL = 0x0e1312,
               COLOUR_PANEL = 0x1f2826,
               COLOUR_RAISED = 0x2d3936,
               COLOUR_HOVER = 0x3c4b47,
               COLOUR_FAINT = 0x5f716c,
               COLOUR_DIM = 0x96a8a2,
               COLOUR_TEXT = 0xe8f0ec,
               COLOUR_ACCENT = 0x5fd6a0,
               COLOUR_WARNING = 0xf2bd5c,
               COLOUR_ERROR = 0xff8578
} Colour;

/* Tells traces, or bands, apart. */
Colour series_colour(size_t index);

double clamp(double value, double least, double most);

bool box_holds(Box box, double x, double y);
Box box_inset(Box box, double x, double y);

/* Each takes a strip off one side of `box`, with a gap after it, and returns the strip. */
Box box_cut_top(Box *box, double height, double gap);
Box box_cut_bottom(Box *box, double height, double gap);
Box box_cut_left(Box *box, double width, double gap);
Box box_cut_right(Box *box, double width, double gap);

void canvas_colour(cairo_t *cr, Colour colour, double alpha);
void canvas_rounded_path(cairo_t *cr, Box box, double radius);
void canvas_fill(cairo_t *cr, Box box, double radius, Colour colour);
void canvas_clip(cairo_t *cr, Box box);

/* Fills a box in the current colour. A side of 0 becomes a hairline. */
void canvas_rule(cairo_t *cr, Box box);

/* Strokes and clears the path. */
void canvas_stroke(cairo_t *cr, double width, Colour colour, double alpha);

#endif
