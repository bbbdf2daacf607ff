/* Makes up for cutting off what a resampler rings before a filter's start.
 *
 * The first taps after the cut are given the complex response of what was cut, by weighted least
 * squares. The error goes where it is not heard: above the band that the resampler keeps. */
#ifndef FIRTREE_FILTERS_SHAPE_ONSET_H
#define FIRTREE_FILTERS_SHAPE_ONSET_H

#include "filters/shape/soxr_pass.h"
#include "filters/shape/spectrum.h"

/* How far the response of one impulse may be off. */
typedef struct {
    double peak;  /* its greatest gain within the band */
    double edge;  /* the same at the band's upper edge, as a share of that */
    float *error; /* at each of the fit's frequencies within the band; the caller frees it */
} Allowance;

/* Room to work in, for any number of impulses. */
typedef struct {
    Rates rates;
    size_t band_bins;
    Spectrum source;
    Spectrum cut;
    double *weights; /* of each bin of `cut` */
    double *correlation;
    double *work;
    double *predictor;
    double *mend;  /* the result: what to add to the taps after the cut */
    size_t length; /* of that, which is less than the resampler's ringing */
} Onset;

/* For impulses of up to `longest` taps at the old rate. False where there is no memory;
 * onset_close() is due anyway. */
bool onset_open(Onset *onset, Rates rates, size_t longest);
void onset_close(Onset *onset);

/* From the impulse at its old rate. False where there is no memory. */
bool onset_allow(Onset *onset, Impulse source, Allowance *allowance);

/* Fills `mend` for the taps that were `cut`. Returns whether the error is within the allowance. */
bool onset_fit(Onset *onset, Impulse cut, const Allowance *allowance);

#endif
