/* The spectrum of an impulse, for the steps that must know its gain. */
#ifndef FIRTREE_FILTERS_SHAPE_SPECTRUM_H
#define FIRTREE_FILTERS_SHAPE_SPECTRUM_H

#include "filters/design/fft.h"
#include "filters/taps.h"

typedef struct {
    Fft *fft;
    size_t size;  /* bin k, up to size / 2, lies at k / size of the rate */
    double *bins; /* as fft_forward() leaves them */
} Spectrum;

/* Fine enough for `length` taps. False where there is no memory; spectrum_close() is due anyway. */
bool spectrum_open(Spectrum *spectrum, size_t length);
void spectrum_close(Spectrum *spectrum);

/* The bins of a longer impulse are exact too, but miss what lies between them. */
void spectrum_measure(Spectrum *spectrum, Impulse impulse);

static inline double spectrum_power(const Spectrum *spectrum, size_t bin)
{
    const double *parts = &spectrum->bins[2 * bin];
    return parts[0] * parts[0] + parts[1] * parts[1];
}

/* The highest gain from 0 Hz up to a fraction of the rate. */
double spectrum_peak(const Spectrum *spectrum, double up_to);

#endif
