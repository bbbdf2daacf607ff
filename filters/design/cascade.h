/* Runs sections one after the other over samples, in place and from rest. */
#ifndef FIRTREE_FILTERS_DESIGN_CASCADE_H
#define FIRTREE_FILTERS_DESIGN_CASCADE_H

#include <stddef.h>

#include "filters/design/section.h"

enum { CASCADE_BLOCK = 8 }; /* `length` is a multiple of this */

typedef void Cascade(const Section *sections, size_t count, double *samples, size_t length);

/* A frame at a time, in transposed direct form II. */
Cascade cascade_plain;

/* A block at a time, by block-state recursion. NULL where the CPU lacks AVX2. */
Cascade *cascade_block_state(void);

/* Puts the sections that ring longest last. A long tail then costs only those. */
void cascade_sort(Section *sections, size_t count);

/* The faster of the two. */
Cascade cascade_run;

#endif
