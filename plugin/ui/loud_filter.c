#include "plugin/ui/loud_filter.h"

#include <math.h>
#include <stdio.h>

#include "filters/load.h"
#include "plugin/ui/panels.h"

/* More than a mix leaves room for, and more than an EQ is likely to ask. */
enum { LOUD_DB = 15 };

static void normalise(View *view, int id)
{
    (void)id;
    model_set(&view->model, CONVOLVER_NORMALISE, NORMALISE_LOUDNESS);
}

static const Gestures normalising = {.press = normalise, .swallows_next = true};

/* Whoever has turned the wet level down has dealt with it. */
void loud_filter_paint(View *view, Box *body)
{
    const Model *const model = &view->model;
    const double gain = model->response.peak_gain_db;
    if (model->response.trace_count == 0 || model->values[CONVOLVER_NORMALISE] > 0 ||
        !(gain + fmin(model->values[CONVOLVER_WET], 0) > LOUD_DB)) {
        return;
    }
    char text[128];
    snprintf(text, sizeof text,
             "This filter is very loud: it boosts by up to %.0f dB, and may clip.", gain);
    advice_paint(view, body, text,
                 (Push){"Normalise", ICON_NONE, &normalising, 0,
                        "Brings the filter to about the loudness of its input.", false});
}
