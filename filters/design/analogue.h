/* The analogue prototypes of the sections, and a way to follow them up to the top of the band.
 *
 * A section takes a prototype's poles and zeros where they are (the matched z-transform), so it
 * rings as the prototype does. What it gets wrong is then smooth, and a few taps put that right. */
#ifndef FIRTREE_FILTERS_DESIGN_ANALOGUE_H
#define FIRTREE_FILTERS_DESIGN_ANALOGUE_H

#include <stddef.h>

#include "filters/design/section.h"

enum { ANALOGUE_REMAINDER = 512 };

/* A ratio of polynomials in s, from the constant up. s is in radians a frame. */
typedef struct {
    double top[3];
    double bottom[3];
} Analogue;

/* What section_design() would take through the bilinear transform. */
Analogue analogue_design(SectionShape shape, double angle, double gain_db, double q);

Section analogue_match(const Analogue *analogue);

/* The minimum-phase taps that bring the gain of the matched sections to that of these prototypes.
 * They are floats, so give it the sections of one band at a time. False where there is no memory.
 */
bool analogue_remainder(const Analogue *analogues, size_t count, float taps[ANALOGUE_REMAINDER]);

/* The squared gain at an angle whose square is given. */
static inline double analogue_power(const Analogue *a, double square)
{
    const double top = a->top[0] - a->top[2] * square;
    const double bottom = a->bottom[0] - a->bottom[2] * square;
    return (top * top + a->top[1] * a->top[1] * square) /
           (bottom * bottom + a->bottom[1] * a->bottom[1] * square);
}

#endif
