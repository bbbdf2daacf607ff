/* Impulse responses on their way to becoming taps, in double precision. */
#ifndef FIRTREE_FILTERS_DESIGN_SIGNAL_H
#define FIRTREE_FILTERS_DESIGN_SIGNAL_H

#include "filters/design/target.h"

/* The samples are from malloc(). Functions that return false found no memory, and changed nothing.
 */
typedef struct {
    double *samples;
    size_t length;
} Signal;

/* The single sample 1. */
bool signal_impulse(Signal *signal);

bool signal_convolve(Signal *signal, const float *taps, size_t length);

/* How a signal is to ring on through a target's sections. */
typedef struct {
    double tolerance; /* the sum of what may be cut off, which bounds the error at any frequency */
    double peak;      /* the highest gain, which the sum of the whole response has to reach */
    size_t length;    /* that is expected to be enough */
    bool cut_short;   /* set by signal_ring(): the longest length was not enough */
} Ringing;

/* A response that will be added to others may cancel with them, and so is held to the floor. */
Ringing signal_plan_ringing(const Target *target, bool added_to_others);

bool signal_ring(Signal *signal, const Target *target, Ringing *ringing);

#endif
