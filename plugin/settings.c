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

bool settings_sound_alike(const Settings *a, const Settings *b, const Variant *variant)
{
    for (uint32_t number = PORT_COMMON_END; number < variant->control_end; number++) {
        if (a->values[number] != b->values[number] &&
            !(variant_control(variant, number)->flags & CONTROL_KEEPS_TAPS)) {
            return false;
        }
    }
    return true;
}
