/* Equalizer APO's expressions, as in Eval, If and backticks. */
#ifndef FIRTREE_FILTERS_FORMATS_EQ_EXPRESSION_H
#define FIRTREE_FILTERS_FORMATS_EQ_EXPRESSION_H

#include "filters/formats/eq/value.h"

/* Works out the rest of a line, in the place's scope. */
bool expression_read(const Place *place, const char *at, Value *value);

/* The rest of a line, with each `expression` replaced by its value, for the caller to free. With
 * `guard_thousands`, no value has just three decimals, which Fc would take for thousands. */
char *expression_expand(const Place *place, const char *at, bool guard_thousands);

#endif
