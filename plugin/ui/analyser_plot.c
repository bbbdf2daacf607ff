#include "plugin/ui/analyser_plot.h"

#include <stdio.h>

#include "draw/label.h"
#include "plugin/ui/panels.h"

enum { SCALE_WIDTH = 20, DEPTH_DB = 96, LABEL_DB = 24 };

/* It has the margins of the gain's scale, so that one grid serves both. */
static Plot level_plot(const View *view)
{
    Plot plot = view->curve;
    plot.y = (Axis){-1.05 * DEPTH_DB, 0.05 * DEPTH_DB, false};
    return plot;
}

static Curve spectrum_curve(const View *view, Side side)
{
    return (Curve){view->curve.x, analyser_spectrum_db(view->model.analyser, side),
                   ANALYSER_POINTS};
}

static void spectra_paint(View *view, Box box)
{
    (void)box;
    if (view->model.analyser) {
        const Plot plot = level_plot(view);
        plot_shade(view->cr, &plot, spectrum_curve(view, SIDE_IN), plot.y.least, COLOUR_DIM, 0.13);
        plot_line(view->cr, &plot, spectrum_curve(view, SIDE_OUT), 1, COLOUR_FAINT);
    }
}

void analyser_paint(View *view, Box *legend)
{
    const Box scale = box_cut_right(&view->curve.area, SCALE_WIDTH, 0);
    if (!view->model.analyser) {
        return;
    }
    const Plot plot = level_plot(view);
    view_hole(view, plot.area, spectra_paint);
    for (int depth = 0; depth <= DEPTH_DB; depth += LABEL_DB) {
        char text[16];
        snprintf(text, sizeof text, "%s%d", depth ? "−" : "", depth);
        label_draw(view->cr, (Box){scale.x, plot_y(&plot, -depth), scale.width + 6, 0},
                   LABEL_STYLE(10, COLOUR_FAINT, ALIGN_RIGHT), text);
    }
    legend_paint(view, legend, COLOUR_FAINT, "— after, dBFS");
    legend_paint(view, legend, COLOUR_FAINT, "■ before");
}
