#include "plugin/ui/band_curves.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "plugin/equaliser/band.h"
#include "plugin/ui/band_handles.h"
#include "plugin/ui/panels.h"

enum { POINTS = 1200 };

/* Shades each band, and adds it to the channels that it acts on. */
static void bands_shade(View *view, float totals[CHANNEL_COUNT][POINTS])
{
    const Plot *const plot = &view->curve;
    const float *const values = view->model.values;
    double frequencies[POINTS];
    for (size_t point = 0; point < POINTS; point++) {
        frequencies[point] = axis_value(plot->x, (double)point / (POINTS - 1));
    }
    for (size_t index = 0; index < EQUALISER_BANDS; index++) {
        const Band band = band_of_ports(values, index);
        if (!band_is_on(values, index) || band_is_flat(&band)) {
            continue;
        }
        float gains[POINTS];
        band_curve(&band, values[EQUALISER_CURVE] > 0, model_rate(&view->model), frequencies, gains,
                   POINTS);
        plot_shade(view->cr, plot, (Curve){plot->x, gains, POINTS}, 0, series_colour(index),
                   band_lit(view, (int)index) ? 0.3 : 0.13);
        const Channel own = band_channel(values, index);
        for (Channel channel = 0; channel < CHANNEL_COUNT; channel++) {
            for (size_t point = 0; (own == CHANNEL_BOTH || own == channel) && point < POINTS;
                 point++) {
                totals[channel][point] += gains[point];
            }
        }
    }
}

static bool reach_measure(const Model *model, Channel channel, float *gain_db)
{
    const Impulse impulse = bands_design(model->values, channel, channel, model_rate(model));
    Response *const response = malloc(sizeof *response);
    firtree_filter filter = FIRTREE_FILTER_INIT;
    filter.paths = &(firtree_path){0, 0, impulse.taps, impulse.length};
    filter.path_count = 1;
    const bool measured =
        impulse.taps && response && response_measure(&filter, model_rate(model), response);
    if (measured) {
        memcpy(gain_db, response->traces[0].gain_db, sizeof response->traces[0].gain_db);
    }
    free(response);
    free(impulse.taps);
    return measured;
}

/* What linear phase makes of a channel's bands, or NULL. The taps are designed here again: the
 * plugin's paths mix mid and side, and measuring them there would hold up the next turn of a knob.
 */
static const float *reached_gains(View *view, Channel channel)
{
    const Model *const model = &view->model;
    Reached *const reached = &view->reached;
    bool changed = reached->rate != model_rate(model);
    for (size_t number = EQUALISER_PHASE; number < EQUALISER_END; number++) {
        changed |= reached->values[number] != model->values[number];
    }
    if (changed) {
        memset(reached->known, 0, sizeof reached->known);
        memcpy(reached->values, model->values, sizeof reached->values);
        reached->rate = model_rate(model);
    }
    reached->known[channel] =
        reached->known[channel] || reach_measure(model, channel, reached->gain_db[channel]);
    return reached->known[channel] ? reached->gain_db[channel] : NULL;
}

static Colour channel_colour(Channel channel)
{
    const Colour colours[CHANNEL_COUNT] = {COLOUR_TEXT, series_colour(1), series_colour(3),
                                           COLOUR_TEXT, series_colour(2)};
    return colours[channel];
}

/* Returns whether it drew what linear phase reaches, beside what is set. */
static bool channel_paint(View *view, Channel channel, const float *total)
{
    cairo_t *const cr = view->cr;
    const Plot *const plot = &view->curve;
    const Colour colour = channel_colour(channel);
    const Curve asked = {plot->x, total, POINTS};
    const float *const got =
        view->model.values[EQUALISER_PHASE] > 0 ? reached_gains(view, channel) : NULL;
    if (got) {
        cairo_set_dash(cr, (const double[]){2, 4}, 2, 0);
        plot_line(cr, plot, asked, 1.2, channel == CHANNEL_BOTH ? COLOUR_WARNING : colour);
        cairo_set_dash(cr, NULL, 0, 0);
    }
    plot_line(cr, plot, got ? (Curve){plot->x, got, RESPONSE_POINTS} : asked, 2, colour);
    return got;
}

void band_curves_paint(View *view, Box *legend)
{
    float totals[CHANNEL_COUNT][POINTS] = {{0}};
    bands_shade(view, totals);
    const bool sides = bands_tell_apart(view->model.values, CHANNEL_LEFT, CHANNEL_RIGHT);
    const bool parts = bands_tell_apart(view->model.values, CHANNEL_MID, CHANNEL_SIDE);
    if (!sides && !parts && channel_paint(view, CHANNEL_BOTH, totals[CHANNEL_BOTH])) {
        legend_paint(view, legend, COLOUR_WARNING, "··· as set");
        legend_paint(view, legend, COLOUR_TEXT, "— true response");
    }
    bool dotted = false;
    for (Channel channel = CHANNEL_SIDE; channel > CHANNEL_BOTH; channel--) {
        if (channel >= CHANNEL_MID ? parts : sides) {
            char name[16];
            snprintf(name, sizeof name, "— %s",
                     model_control(&view->model, EQUALISER_FIRST_CHANNEL)->labels[channel]);
            legend_paint(view, legend, channel_colour(channel), name);
            dotted |= channel_paint(view, channel, totals[channel]);
        }
    }
    if (dotted) {
        legend_paint(view, legend, COLOUR_DIM, "··· as set");
    }
}
