/* Where Windows puts each loudspeaker among a number of channels. */
#ifndef FIRTREE_FILTERS_FORMATS_EQ_LAYOUT_H
#define FIRTREE_FILTERS_FORMATS_EQ_LAYOUT_H

#include "filters/formats/eq/script.h"

enum {
    LAYOUT_ABSENT = -1, /* a loudspeaker or a number that so few channels do not have */
    LAYOUT_UNKNOWN = -2 /* neither */
};

/* The channel, from 0, of "L", "sub" or "3". */
int layout_find(const char *name, uint32_t channels);

/* The fewest channels that have all that a script names, or 1 if it treats all channels alike. */
uint32_t layout_needed(const Script *script);

#endif
