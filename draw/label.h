/* Text of any bytes, in whichever installed fonts have its characters. */
#ifndef FIRTREE_DRAW_LABEL_H
#define FIRTREE_DRAW_LABEL_H

#include "draw/canvas.h"

typedef enum { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT } Alignment;

typedef struct {
    double size;
    Colour colour;
    Alignment alignment;
    bool bold;
} LabelStyle;

#define LABEL_STYLE(size_, colour_, alignment_)                                                    \
    ((LabelStyle){.size = (size_), .colour = (colour_), .alignment = (alignment_)})

double label_width(cairo_t *cr, LabelStyle style, const char *text);

/* One line, half way up the box. What is too wide loses its middle. Returns the width drawn. */
double label_draw(cairo_t *cr, Box box, LabelStyle style, const char *text);

/* All of it, broken into lines from the top of the box. Returns the height that they take. */
double label_wrap(cairo_t *cr, Box box, LabelStyle style, const char *text);

#endif
