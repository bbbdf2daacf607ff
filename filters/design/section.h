/* Second-order sections, after Robert Bristow-Johnson's Audio EQ Cookbook.
 * Frequencies are angles here: radians a frame, between 0 and pi. */
#ifndef FIRTREE_FILTERS_DESIGN_SECTION_H
#define FIRTREE_FILTERS_DESIGN_SECTION_H

#include <stdbool.h>

/* (b0 + b1/z + b2/z^2) / (1 + a1/z + a2/z^2) */
typedef struct {
    double b0, b1, b2, a1, a2;
} Section;

typedef enum {
    SECTION_BELL,
    SECTION_LOW_SHELF,
    SECTION_HIGH_SHELF,
    SECTION_HIGH_PASS,
    SECTION_LOW_PASS,
    SECTION_NOTCH,
    SECTION_BAND_PASS,
    SECTION_ALL_PASS,
    SECTION_HIGH_PASS_1, /* first order, with no use for Q */
    SECTION_LOW_PASS_1
} SectionShape;

Section section_design(SectionShape shape, double angle, double gain_db, double q);

/* The Q of a bandwidth, and that of a shelf whose slope is 1 at its steepest without a bump. */
double section_q_of_octaves(double octaves, double angle);
double section_q_of_slope(double slope, double gain_db);

/* Moves a loudspeaker's high-pass resonance from one angle and Q to another. */
Section section_linkwitz(double angle, double q, double new_angle, double new_q);

/* From b0 b1 b2 and a0 a1 a2. */
Section section_normalised(const double b[3], const double a[3]);

bool section_is_flat(const Section *section);
bool section_is_stable(const Section *section);

/* Whether it has a zero on the unit circle, away from both ends of the band. */
bool section_is_notch(const Section *section);

/* The frames in which its ringing falls by a factor of e. */
double section_decay(const Section *section);

/* Where its zeros and its poles tell most: the centre, for a bell or a notch. */
double section_zero_angle(const Section *section);
double section_pole_angle(const Section *section);

/* The squared gain where sin(angle / 2)^2 is `phi`. This form keeps its precision in the bass. */
static inline double section_power(const Section *s, double phi)
{
    const double sine_squared = 4 * phi * (1 - phi);
    const double top = s->b0 + s->b1 + s->b2 - 2 * (s->b0 + s->b2) * phi;
    const double bottom = 1 + s->a1 + s->a2 - 2 * (1 + s->a2) * phi;
    return (top * top + (s->b0 - s->b2) * (s->b0 - s->b2) * sine_squared) /
           (bottom * bottom + (1 - s->a2) * (1 - s->a2) * sine_squared);
}

#endif
