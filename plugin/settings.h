/* The controls that shape a filter, and what they mean. */
#ifndef FIRTREE_PLUGIN_SETTINGS_H
#define FIRTREE_PLUGIN_SETTINGS_H

#include "filters/taps.h"
#include "plugin/ports.h"

/* By port. Only controls with CONTROL_REBUILDS have a value; the rest stay 0. */
typedef struct {
    float values[MAX_CONTROLS];
} Settings;

/* [any thread] */
Settings settings_default(const Variant *variant);
void settings_set(Settings *settings, const Variant *variant, uint32_t port, float value);
bool settings_equal(const Settings *a, const Settings *b);

/* Whether both give the same taps, though perhaps another plan. [any thread] */
bool settings_sound_alike(const Settings *a, const Settings *b, const Variant *variant);

/* In frames. [any thread] */
uint32_t settings_max_delay(const Settings *settings, const Variant *variant, uint32_t rate);

/* A convolver's `source`, routed and shaped, or an equaliser's bands. NULL on failure.
 * [control thread] */
Taps *settings_make_taps(const Settings *settings, const Variant *variant, const Taps *source,
                         uint32_t rate, Report *report);

#endif
