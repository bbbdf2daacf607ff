/* One pass of an impulse through soxr, in linear phase. */
#ifndef FIRTREE_FILTERS_SHAPE_SOXR_PASS_H
#define FIRTREE_FILTERS_SHAPE_SOXR_PASS_H

#include "filters/taps.h"

typedef struct {
    uint32_t from; /* Hz */
    uint32_t to;
} Rates;

/* At the lower rate. The resampler has died away this long before and after a tap. */
enum { RING_FRAMES = 256 };

static inline uint32_t rates_lower(Rates rates)
{
    return rates.from < rates.to ? rates.from : rates.to;
}

/* The frequency up to which the response is kept. */
static inline double rates_band_hz(Rates rates)
{
    return 0.45 * rates_lower(rates);
}

/* Frames at the new rate that last as long as these do at the lower one. */
static inline size_t rates_stretch(Rates rates, size_t frames)
{
    return frames * rates.to / rates_lower(rates);
}

/* Gives `length` frames of what becomes of `margin` zeros and then `in`. The caller frees the taps,
 * which are NULL on failure. */
Impulse soxr_pass_run(Rates rates, size_t margin, Impulse in, size_t length, Report *report);

#endif
