#include "draw/canvas.h"

#include <math.h>

Colour series_colour(size_t index)
{
    static const unsigned series[] = {COLOUR_ACCENT, 0x6cb6ff, 0xf2bd5c, 0xf58fb4,
                                      0xb79cff,      0x5ad7e0, 0xff9a66, 0xc3dd6a};
    return (Colour)series[index % (sizeof series / sizeof *series)];
}

double clamp(double value, double least, double most)
{
    return fmin(fmax(value, least), most);
}

bool box_holds(Box box, double x, double y)
{
    return x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height;
}

Box box_inset(Box box, double x, double y)
{
    return (Box){box.x + x, box.y + y, box.width - 2 * x, box.height - 2 * y};
}

Box box_cut_top(Box *box, double height, double gap)
{
    const Box strip = {box->x, box->y, box->width, height};
    box->y += height + gap;
    box->height -= height + gap;
    return strip;
}

Box box_cut_bottom(Box *box, double height, double gap)
{
    box->height -= height + gap;
    return (Box){box->x, box->y + box->height + gap, box->width, height};
}

Box box_cut_left(Box *box, double width, double gap)
{
    const Box strip = {box->x, box->y, width, box->height};
    box->x += width + gap;
    box->width -= width + gap;
    return strip;
}

Box box_cut_right(Box *box, double width, double gap)
{
    box->width -= width + gap;
    return (Box){box->x + box->width + gap, box->y, width, box->height};
}

/* The nearest box of whole device pixels, at least one each way. */
static Box box_snap(cairo_t *cr, Box box)
{
    double right = box.x + box.width;
    double bottom = box.y + box.height;
    cairo_user_to_device(cr, &box.x, &box.y);
    cairo_user_to_device(cr, &right, &bottom);
    box.x = round(box.x);
    box.y = round(box.y);
    box.width = fmax(round(right) - box.x, 1);
    box.height = fmax(round(bottom) - box.y, 1);
    cairo_device_to_user(cr, &box.x, &box.y);
    cairo_device_to_user_distance(cr, &box.width, &box.height);
    return box;
}

void canvas_colour(cairo_t *cr, Colour colour, double alpha)
{
    const unsigned rgb = colour;
    cairo_set_source_rgba(cr, (rgb >> 16) / 255.0, (rgb >> 8 & 255) / 255.0, (rgb & 255) / 255.0,
                          alpha);
}

void canvas_rounded_path(cairo_t *cr, Box box, double radius)
{
    const Box inner = box_inset(box_snap(cr, box), radius, radius);
    cairo_new_path(cr);
    cairo_arc(cr, inner.x + inner.width, inner.y, radius, -M_PI_2, 0);
    cairo_arc(cr, inner.x + inner.width, inner.y + inner.height, radius, 0, M_PI_2);
    cairo_arc(cr, inner.x, inner.y + inner.height, radius, M_PI_2, M_PI);
    cairo_arc(cr, inner.x, inner.y, radius, M_PI, 3 * M_PI_2);
    cairo_close_path(cr);
}

void canvas_fill(cairo_t *cr, Box box, double radius, Colour colour)
{
    canvas_rounded_path(cr, box, radius);
    canvas_colour(cr, colour, 1);
    cairo_fill(cr);
}

void canvas_clip(cairo_t *cr, Box box)
{
    box = box_snap(cr, box);
    cairo_rectangle(cr, box.x, box.y, box.width, box.height);
    cairo_clip(cr);
}

void canvas_rule(cairo_t *cr, Box box)
{
    box = box_snap(cr, box);
    cairo_rectangle(cr, box.x, box.y, box.width, box.height);
    cairo_fill(cr);
}

void canvas_stroke(cairo_t *cr, double width, Colour colour, double alpha)
{
    cairo_set_line_width(cr, width);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    canvas_colour(cr, colour, alpha);
    cairo_stroke(cr);
}
