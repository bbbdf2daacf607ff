/* Tables of frequency and gain: target curves, AutoEq's CSV and REW's measurements. */
#ifndef FIRTREE_FILTERS_FORMATS_EQ_TABLE_H
#define FIRTREE_FILTERS_FORMATS_EQ_TABLE_H

#include "filters/formats/eq/script.h"

/* Lines that are looked at to tell what a text is. */
enum { RECOGNISE_LINES = 4096 };

bool table_recognise(const Text *text);
bool table_read(Script *script, const Text *text);

#endif
