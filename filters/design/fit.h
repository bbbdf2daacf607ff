/* Taps from a target's gain alone: sampled in frequency, given a phase, and faded out. */
#ifndef FIRTREE_FILTERS_DESIGN_FIT_H
#define FIRTREE_FILTERS_DESIGN_FIT_H

#include "filters/design/signal.h"

/* The gain of a notch has a corner at its zero, which linear phase can only round off. Under this
 * level a notch is not held to its curve. */
enum { FIT_NOTCH_DB = -30 };

typedef struct {
    Signal signal; /* in linear phase, of odd length and symmetric */
    double error_db;
    double error_frequency; /* where that error is */
    bool close_enough;
} Fit;

/* About the shortest response that follows the target, of at most `longest` taps. Where there is
 * none, the result is one of a second or so. False where there is no memory. */
bool fit_shortest(const Target *target, bool linear, size_t longest, Fit *fit);

/* A linear-phase response to a few sections, with `reach` samples on each side of its centre. */
bool fit_linear(const Target *target, size_t reach, Signal *signal);

#endif
