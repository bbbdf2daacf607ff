/* The factory presets, as the window offers them. The build writes the table from presets/. */
#ifndef FIRTREE_PLUGIN_UI_PRESETS_H
#define FIRTREE_PLUGIN_UI_PRESETS_H

#include "plugin/ports.h"

#include <stddef.h>

typedef struct {
    Family family;
    uint32_t least_inputs;
    const char *bank; /* a bank's presets lie together */
    const char *label;
    const char *sentence;
    const char *file;           /* in the bundle, or NULL */
    float values[MAX_CONTROLS]; /* by control, from PORT_COMMON_END on; NaN leaves one alone */
} MenuPreset;

extern const MenuPreset menu_presets[];
extern const size_t menu_preset_count;

#endif
