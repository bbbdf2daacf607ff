/* One pass of an impulse through soxr. */
#ifndef FIRTREE_FILTERS_SHAPE_SOXR_PASS_H
#define FIRTREE_FILTERS_SHAPE_SOXR_PASS_H

#include "filters/taps.h"

typedef enum {
    RINGS_EVENLY, /* linear phase */
    RINGS_AFTER,  /* minimum phase */
    RINGS_BRIEFLY /* the same with a gentler slope, which lets some images through */
} Ringing;

typedef struct {
    uint32_t from; /* Hz */
    uint32_t to;
    Ringing ringing;
} SoxrPass;

/* Gives `length` frames of what becomes of `margin` zeros and then `in`, with the same gain up to
 * 90% of the lower Nyquist frequency. The caller frees the taps, which are NULL on failure. */
Impulse soxr_pass_run(SoxrPass pass, size_t margin, Impulse in, size_t length, Report *report);

#endif
