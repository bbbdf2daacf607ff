/* Comparing the gains of two impulses, which may be at different rates. */
#ifndef FIRTREE_TESTS_GAIN_H
#define FIRTREE_TESTS_GAIN_H

#include "filters/taps.h"

/* The largest difference in dB, up to 90% of the lower Nyquist frequency, wherever `right` is
 * within 40 dB of its peak. */
double worst_gain_error(const Impulse *right, double right_rate, const Impulse *got, double rate);

#endif
