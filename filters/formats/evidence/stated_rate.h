/* The sample rate that titles and comments of text taps give. */
#ifndef FIRTREE_FILTERS_FORMATS_EVIDENCE_STATED_RATE_H
#define FIRTREE_FILTERS_FORMATS_EVIDENCE_STATED_RATE_H

#include "filters/formats/reader.h"

bool line_tells_rate(const char *line);

/* Weighs comments and the lines before `first_row` against the taps' own rate, which may be 0, and
 * the user's. Says what it guesses, and refuses where they disagree. */
bool stated_rate_settle(const Reader *reader, const Text *text, long first_row, Taps *taps);

#endif
