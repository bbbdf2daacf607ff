/* Runs 16-bit noise through quantised subfilters, bit-true and by table look-up, to check what
 * the transfer matrix predicts. */
#ifndef FIRTREE_ALGORITHMS_SIMULATE_H
#define FIRTREE_ALGORITHMS_SIMULATE_H

#include "algorithms/quantise.h"

enum { SIMULATED_BITS = 16 };

typedef struct {
    double error;    /* all that differs from the exact filter's output; a power as in Effects */
    double aliasing; /* what the predicted shift-invariant part leaves unexplained */
    size_t tables;
    int entry_bits;
    int input_bits; /* that the additions before a subfilter can fill; a look-up each */
} Simulation;

/* False where there is no memory. */
bool simulate(const Design *design, const Quantised *quantised, const Effects *effects,
              Simulation *simulation);

#endif
