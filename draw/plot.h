/* Plots of a filter's response, for the window and the command alike. */
#ifndef FIRTREE_DRAW_PLOT_H
#define FIRTREE_DRAW_PLOT_H

#include "draw/canvas.h"
#include "filters/response.h"

typedef struct {
    double least;
    double most;
    bool logarithmic;
} Axis;

typedef struct {
    Box box;  /* all of it */
    Box area; /* where the data goes */
    Axis x;
    Axis y;
} Plot;

/* A value as a share of the axis, and back. */
double axis_share(Axis axis, double value);
double axis_value(Axis axis, double share);

Plot plot_make(Box box, Axis x, Axis y);

/* From values to places, and back. */
double plot_x(const Plot *plot, double value);
double plot_y(const Plot *plot, double value);
double plot_x_value(const Plot *plot, double x);
double plot_y_value(const Plot *plot, double y);

/* The ground, title and grid. The labels of x are in hertz if it is logarithmic, else seconds. */
void plot_frame(cairo_t *cr, const Plot *plot, const char *title, double y_step);

/* The same in two steps, for what lies behind the grid. */
void plot_ground(cairo_t *cr, const Plot *plot, const char *title);
void plot_grid(cairo_t *cr, const Plot *plot, double y_step);

/* The frequencies of a Response at this rate. */
Axis response_axis(double rate);

typedef struct {
    Axis span; /* over which the values lie evenly */
    const float *values;
    size_t count;
} Curve;

/* Shades between the curve and the level `base`. */
void plot_shade(cairo_t *cr, const Plot *plot, Curve curve, double base, Colour colour,
                double alpha);
void plot_line(cairo_t *cr, const Plot *plot, Curve curve, double width, Colour colour);

/* Whole plots. A response without traces gives empty ones. */
Plot plot_impulse(cairo_t *cr, Box box, const Response *response);
Plot plot_magnitude(cairo_t *cr, Box box, const Response *response);
Plot plot_phase(cairo_t *cr, Box box, const Response *response);

typedef struct {
    char name[24];
    Colour colour;
} TraceStyle;

/* For traces that are not the paths of one filter. There is a style for each. */
Plot plot_impulse_as(cairo_t *cr, Box box, const Response *response, const TraceStyle *styles);

/* With a thin line, in its style, for each trace of `parts`. The scale holds those too. */
Plot plot_magnitude_among(cairo_t *cr, Box box, const Response *response, const Response *parts,
                          const TraceStyle *styles);

#endif
