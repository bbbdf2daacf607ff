/* The response that has a given magnitude and the least delay, by way of the real cepstrum. */
#ifndef FIRTREE_FILTERS_DESIGN_MINIMUM_PHASE_H
#define FIRTREE_FILTERS_DESIGN_MINIMUM_PHASE_H

#include "filters/design/fft.h"

#include <stdbool.h>

/* Converts taps in place. False where there is no memory; the taps are then as they were. */
bool minimum_phase_convert(float *taps, size_t length);

/* `data` comes as bins, as from fft_forward(), that hold the natural logarithm of a gain and 0.
 * It leaves as the impulse response. */
void minimum_phase_from_log_gain(const Fft *fft, double *data);

#endif
