/* A nesting run on one period of an endless signal (Teixeira and Rodriguez). A module's delay
 * becomes a cyclic shift, and its subfilters become sections: short cyclic convolutions that do
 * not depend on each other. */
#ifndef FIRTREE_ALGORITHMS_SECTIONS_H
#define FIRTREE_ALGORITHMS_SECTIONS_H

#include "modules/nesting.h"

/* Convolves one section in place, on any thread. Sections are numbered as subfilters are. */
typedef bool SectionFilter(const void *context, size_t section, double *samples, size_t frames);

typedef struct {
    const Nesting *nesting;
    SectionFilter *filter;
    const void *context;
    unsigned threads; /* at most, with the caller's; the result does not depend on it */
} Sections;

/* Filters in place. `frames` is a multiple of the nesting's block. False where there is no memory
 * or a section failed. */
bool sections_run(const Sections *sections, double *samples, size_t frames);

#endif
