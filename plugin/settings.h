/* The controls that shape a filter. */
#ifndef FIRTREE_PLUGIN_SETTINGS_H
#define FIRTREE_PLUGIN_SETTINGS_H

#include "plugin/ports.h"

/* By number. Only controls with CONTROL_REBUILDS have a value; the rest stay 0. */
typedef struct {
    float values[MAX_CONTROLS];
} Settings;

/* [any thread] */
Settings settings_default(const Variant *variant);
void settings_set(Settings *settings, const Variant *variant, uint32_t number, float value);
bool settings_equal(const Settings *a, const Settings *b);

/* From which step on a filter has to be made anew. */
typedef enum { CHANGE_NONE, CHANGE_PLAN, CHANGE_FINISH, CHANGE_SHAPE } Change;

/* Controls with any of the `ignored` flags do not count. */
Change settings_change(const Settings *a, const Settings *b, const Variant *variant,
                       unsigned ignored);

#endif
