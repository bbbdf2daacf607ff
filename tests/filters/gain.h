/* Comparing the responses of two impulses, which may be at different rates. */
#ifndef FIRTREE_TESTS_GAIN_H
#define FIRTREE_TESTS_GAIN_H

#include "filters/taps.h"

/* The largest difference in dB, up to 90% of the lower Nyquist frequency, wherever `right` is
 * within 40 dB of its peak. */
double worst_gain_error(const Impulse *right, double right_rate, const Impulse *got, double rate);

/* The largest error in dB against the gain of `right` there, up to 10 kHz or that 90%, with the
 * phase included. `got` may be `late` by some seconds. A gain counts as at most 40 dB under the
 * peak. */
double worst_complex_error(const Impulse *right, double right_rate, const Impulse *got, double rate,
                           double late);

#endif
