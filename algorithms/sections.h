/* A tree run on one period of an endless signal (Teixeira and Rodriguez). A module's delay becomes
 * a cyclic shift, and each level's subfilters become sections: shorter cyclic convolutions that do
 * not depend on each other. The additions are those of the levels' graphs. */
#ifndef FIRTREE_ALGORITHMS_SECTIONS_H
#define FIRTREE_ALGORITHMS_SECTIONS_H

#include "algorithms/levels.h"

#include <firtree/firtree.h>

typedef struct {
    double *samples;
    size_t frames;
    const double *taps;
    size_t length;  /* at most `frames`; 0 where the filter brings taps of its own */
    uint64_t index; /* within its level, numbered as subfilters are */
} Section;

/* Convolves one of the innermost sections in place, on any thread. */
typedef firtree_status SectionFilter(const void *context, const Section *section);

typedef struct {
    const Levels *levels;
    SectionFilter *filter;
    const void *context;
} Sections;

/* Filters in place a signal that the levels fit, on at most `threads` with the caller's. The
 * result does not depend on their number. */
firtree_status sections_run(const Sections *sections, const Section *whole, unsigned threads);

#endif
