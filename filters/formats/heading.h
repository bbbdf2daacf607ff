/* What comes before the first tap in text: titles, comments, and the header that REW writes. */
#ifndef FIRTREE_FILTERS_FORMATS_HEADING_H
#define FIRTREE_FILTERS_FORMATS_HEADING_H

#include "filters/text/text.h"

typedef struct {
    Line first_row; /* its text starts at the numbers, after any "h =" */
    bool bracketed; /* they are a list in some programming language */
    bool from_rew;
    double rate;   /* 0 where it is not stated */
    double length; /* the same */
} Heading;

/* Fails where no row of numbers follows. */
bool heading_read(const Text *text, Heading *heading, Report *report);

/* Refuses a line that announces a recursive filter. */
bool heading_is_not_recursive(const Text *text, Line line, Report *report);

/* Returns false, for `return`. */
bool report_biquads(const Text *text, long line, Report *report);

#endif
