/* EQs as tables. The place is that of the file, at no line yet. */
#ifndef FIRTREE_FILTERS_FORMATS_EQ_TABLES_H
#define FIRTREE_FILTERS_FORMATS_EQ_TABLES_H

#include <string.h>

#include "filters/formats/eq/script.h"
#include "filters/formats/evidence/verdict.h"

/* Frequency and gain: target curves, AutoEq's CSV and REW's measurements. */
bool curve_table_read(Place *place, const Verdict *verdict);

/* A filter in each row, as spreadsheets have them and as REW formats them. */
bool filter_table_read(Place *place, const Outline *outline);

/* Whether the line is the gain that goes with a table, as in "Preamp: -3 dB" or "Preamp,-3". The
 * readers above leave it to their caller. */
static inline bool table_has_preamp(const char *line, double *db)
{
    const char *rest = text_after(line + strspn(line, "\"| "), "Preamp");
    return rest && text_number(rest + strspn(rest, "\":=,;| \t"), true, db);
}

#endif
