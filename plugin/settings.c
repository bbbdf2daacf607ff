#include "plugin/settings.h"

Settings settings_default(const Variant *variant)
{
    Settings settings = {{0}};
    for (uint32_t number = PORT_COMMON_END; number < variant->control_end; number++) {
        settings_set(&settings, variant, number, variant_control(variant, number)->usual);
    }
    return settings;
}

void settings_set(Settings *settings, const Variant *variant, uint32_t number, float value)
{
    const Control *control = variant_control(variant, number);
    if (control->flags & CONTROL_REBUILDS) {
        settings->values[number] = control_limit(control, value);
    }
}

bool settings_equal(const Settings *a, const Settings *b)
{
    for (uint32_t number = 0; number < MAX_CONTROLS; number++) {
        if (a->values[number] != b->values[number]) {
            return false;
        }
    }
    return true;
}

Change settings_change(const Settings *a, const Settings *b, const Variant *variant,
                       unsigned ignored)
{
    Change most = CHANGE_NONE;
    for (uint32_t number = PORT_COMMON_END; number < variant->control_end; number++) {
        const unsigned flags = variant_control(variant, number)->flags;
        const Change change = flags & CONTROL_KEEPS_TAPS ? CHANGE_PLAN
                              : flags & CONTROL_FINISHES ? CHANGE_FINISH
                                                         : CHANGE_SHAPE;
        if (a->values[number] != b->values[number] && !(flags & ignored) && change > most) {
            most = change;
        }
    }
    return most;
}
