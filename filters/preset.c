#include "filters/preset.h"

#include "filters/text/text.h"

/* Written by the build. */
extern const Preset preset_table[];
extern const size_t preset_count;

const Preset *preset_at(size_t index)
{
    return index < preset_count ? &preset_table[index] : NULL;
}

const Preset *preset_find(const char *name)
{
    for (size_t index = 0; index < preset_count; index++) {
        if (text_equal(name, preset_table[index].name)) {
            return &preset_table[index];
        }
    }
    return NULL;
}
