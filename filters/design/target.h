/* The curve that a design has to follow: sections and curves, one after the other. */
#ifndef FIRTREE_FILTERS_DESIGN_TARGET_H
#define FIRTREE_FILTERS_DESIGN_TARGET_H

#include "filters/design/analogue.h"
#include "filters/design/curve.h"

enum { TARGET_SILENCE_DB = -300, TARGET_GRID = 256 };

typedef struct {
    double rate;
    const Section *sections;
    size_t section_count;
    const Analogue *analogues; /* NULL, or as many prototypes, whose gain counts instead */
    const Curve *curves;
    size_t curve_count;
    double lift_db; /* the most gain that will be applied beside this; it lowers the floor */
} Target;

/* Never under TARGET_SILENCE_DB. */
double target_gain_db(const Target *target, double frequency);

/* The gain of the sections alone, as the bins that fft_inverse() takes. It is several times quicker
 * than target_gain_db(), but only for so few sections that their product stays within a double. */
void target_sample_sections(const Target *target, size_t size, double *bins);

/* The band in which a design is held to the curve: 20 Hz to 20 kHz, as far as the rate allows. */
bool target_covers(const Target *target, double frequency);

/* Visits the frequencies that tell most: a coarse grid, centres of sections, corners of curves.
 * Of many sections, no more than TARGET_GRID are visited, which keeps the time linear. */
void target_landmarks(const Target *target, void (*visit)(void *context, double frequency),
                      void *context);

typedef struct {
    double peak_db;
    double floor_db; /* what is under this may be wrong: 60 dB down on both unity and the peak */
    double least_db; /* in the band, and not under the floor */
} TargetLevels;

TargetLevels target_levels(const Target *target);

/* The most taps that a design may have at this rate: 32 seconds or more, up to 2^22. */
size_t target_longest(double rate);

#endif
