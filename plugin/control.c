#include "plugin/control.h"

#include <math.h>

float control_step(const Control *control)
{
    int steps = 0;
    while ((control->flags & CONTROL_CHOICE) && control->labels[steps + 1]) {
        steps++;
    }
    return steps ? (control->most - control->least) / (float)steps : 1;
}

float control_limit(const Control *control, float value)
{
    if (isnan(value)) {
        return control->usual;
    }
    if (control->flags & CONTROL_TOGGLE) {
        return value > 0 ? 1 : 0;
    }
    const float limited = fminf(fmaxf(value, control->least), control->most);
    if (!(control->flags & CONTROL_CHOICE)) {
        return control->flags & CONTROL_INTEGER ? roundf(limited) : limited;
    }
    const float step = control_step(control);
    return control->least + step * roundf((limited - control->least) / step);
}

float control_gain(float db)
{
    return db > LEVEL_OFF_DB ? powf(10, db / 20) : 0;
}
