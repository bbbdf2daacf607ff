/* Equalizer APO's names for channels. */
#ifndef FIRTREE_FILTERS_FORMATS_EQ_LAYOUT_H
#define FIRTREE_FILTERS_FORMATS_EQ_LAYOUT_H

#include "filters/formats/eq/script.h"

enum {
    LAYOUT_ABSENT = -1, /* a loudspeaker or a number that these channels do not have */
    LAYOUT_UNKNOWN = -2 /* neither */
};

/* The channel, from 0, of "L", "sub" or "3". `speakers` is their mask, or 0 for the usual one. */
int layout_find(const char *name, uint32_t channels, uint32_t speakers);

/* The fewest channels that have all that a script names, or 1 if it treats all channels alike. */
uint32_t layout_needed(const Script *script);

#endif
