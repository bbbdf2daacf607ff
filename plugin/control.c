#include "plugin/control.h"

#include <math.h>

float control_limit(const Control *control, float value)
{
    if (isnan(value)) {
        return control->usual;
    }
    if (control->flags & CONTROL_TOGGLE) {
        return value > 0 ? 1 : 0;
    }
    const float limited = fminf(fmaxf(value, control->least), control->most);
    return control->flags & CONTROL_CHOICE ? roundf(limited) : limited;
}

float control_gain(float db)
{
    return db > LEVEL_OFF_DB ? powf(10, db / 20) : 0;
}
