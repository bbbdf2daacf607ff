/* The factory presets: the descriptions in presets/, compiled in. */
#ifndef FIRTREE_FILTERS_PRESET_H
#define FIRTREE_FILTERS_PRESET_H

#include <stddef.h>

typedef struct {
    const char *name;        /* "room-hall" */
    const char *description; /* one line */
    const char *text;        /* EQ text, for filters/formats/eq/eq.h */
} Preset;

/* In order of name; NULL past the last. */
const Preset *preset_at(size_t index);

/* NULL where no preset has that name. */
const Preset *preset_find(const char *name);

#endif
