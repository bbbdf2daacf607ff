#include "plugin/ui/values.h"

#include <math.h>
#include <stdio.h>

#include "draw/plot.h"
#include "filters/text/text.h"

static Axis control_axis(const Control *control)
{
    return (Axis){control->least, control->most, control->flags & CONTROL_LOGARITHMIC};
}

/* Gives most of the travel to short times, and to the top of a level that reaches silence. */
static double control_skew(const Control *control)
{
    if (control->unit == UNIT_MS && control->least == 0) {
        return 3;
    }
    return control->least == LEVEL_OFF_DB ? 0.5 : 1;
}

double value_share(const Control *control, double value)
{
    return pow(clamp(axis_share(control_axis(control), value), 0, 1), 1 / control_skew(control));
}

/* The worth of the last digit shown. */
static double value_grain(const Control *control, double value)
{
    if ((control->flags & (CONTROL_CHOICE | CONTROL_TOGGLE | CONTROL_INTEGER)) ||
        control->unit == UNIT_PERCENT) {
        return control_step(control);
    }
    if (control->unit == UNIT_DB || (control->unit == UNIT_MS && value < 10)) {
        return 0.1;
    }
    return pow(10, floor(log10(fmax(value, control->least))) - 2);
}

double value_round(const Control *control, double value)
{
    const double grain = value_grain(control, value);
    return grain * round(value / grain) + 0.0; /* never -0 */
}

double value_at(const Control *control, double share)
{
    const double skewed = pow(clamp(share, 0, 1), control_skew(control));
    return value_round(control, axis_value(control_axis(control), skewed));
}

double value_nudge(const Control *control, double value, double notches)
{
    const double moved = control->unit == UNIT_DB
                             ? value_round(control, value + 0.5 * notches)
                             : value_at(control, value_share(control, value) + 0.015 * notches);
    const double grain = value_grain(control, value);
    const bool stuck = (moved - value) * copysign(1, notches) < grain / 2;
    return stuck ? value_round(control, value + copysign(grain, notches)) : moved;
}

Figure value_figure(const Control *control, double value)
{
    Figure figure;
    for (int index = 0; control->labels && control->labels[index]; index++) {
        if (value == control->least + (double)index * control_step(control)) {
            snprintf(figure.text, sizeof figure.text, "%s", control->labels[index]);
            return figure;
        }
    }
    if ((control->flags & CONTROL_OFF_AT_MOST) && value == control->most) {
        return (Figure){"Off"};
    }
    switch (control->unit) {
    case UNIT_PERCENT:
        snprintf(figure.text, sizeof figure.text, "%.0f %%", value);
        return figure;
    case UNIT_DB:
        return figure_decibels(value);
    case UNIT_HZ:
        return figure_hertz(value);
    case UNIT_MS:
        return figure_seconds(value / 1000);
    default:
        snprintf(figure.text, sizeof figure.text, "%.3g", value);
        return figure;
    }
}

bool value_read(const Control *control, const char *text, double *value)
{
    const char *unit = text_number(text_skip_blanks(text), true, value);
    if (!unit) {
        return false;
    }
    unit = text_skip_blanks(unit);
    static const char *const units[][3] = {[UNIT_NONE] = {"", "", ""},
                                           [UNIT_DB] = {"db", "", ""},
                                           [UNIT_MS] = {"ms", "s", "sec"},
                                           [UNIT_HZ] = {"hz", "k", "khz"},
                                           [UNIT_PERCENT] = {"%", "", ""}};
    const char *const *const names = units[control->unit];
    if (!*unit || text_equal(unit, names[0])) {
        return true;
    }
    *value *= 1000;
    return text_equal(unit, names[1]) || text_equal(unit, names[2]);
}
