/* The eight-band equaliser: its curve, and taps that follow it. Needs only libm. */
#ifndef FIRTREE_FILTERS_DESIGN_BANDS_H
#define FIRTREE_FILTERS_DESIGN_BANDS_H

#include <stdbool.h>
#include <stddef.h>

enum { BAND_COUNT = 8, BAND_SLOPE_STEP = 6, BAND_STEEPEST = 96 };

/* The numbers are those of the plugin's ports. Any other counts as off. */
typedef enum {
    BAND_OFF = 0,
    BAND_BELL = 1,
    BAND_LOW_SHELF = 2,
    BAND_HIGH_SHELF = 3,
    BAND_HIGH_PASS = 4,
    BAND_LOW_PASS = 5,
    BAND_NOTCH = 6
} BandType;

/* A filter of the Audio EQ Cookbook. Values outside these ranges are clamped, NaN too. */
typedef struct {
    BandType type;
    double frequency; /* Hz, from 10 to 0.499 of the rate; a shelf's centre */
    double gain;      /* dB, within 36; bells and shelves only */
    double q;         /* from 0.05 to 50; a pass's gain at its corner, unless its slope is 6 */
    double slope;     /* of a pass, in dB an octave: a multiple of 6 up to 96, or 0 for 12 */
} Band;

typedef struct {
    Band band[BAND_COUNT];
    double gain;   /* dB at the output, within 60 */
    bool analogue; /* follow the prototypes themselves, not their bilinear transforms */
} Bands;

bool band_is_pass(const Band *band);
bool band_has_gain(const Band *band);
bool band_has_q(const Band *band);

/* Whether it is off, or has a gain of 0 dB. */
bool band_is_flat(const Band *band);

/* A band's curve at `count` frequencies, in dB and never under -300. It does not allocate. */
void band_curve(const Band *band, bool analogue, double rate, const double *frequencies,
                float *gains_db, size_t count);

/* Both return taps for the caller to free(), or NULL where there is no memory. */

/* As many taps as hold the curve within 0.05 dB. Flat bands give the single tap 1. */
float *bands_minimum_phase(const Bands *bands, double rate, size_t *length);

/* `length` taps that delay by length / 2 frames, rounded down, whatever the bands. They follow the
 * curve as far as that length allows. Flat bands give exactly 1 among zeros. */
float *bands_linear_phase(const Bands *bands, double rate, size_t length);

#endif
