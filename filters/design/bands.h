/* The eight-band equaliser: its curve, and taps that follow it. Needs only libm. */
#ifndef FIRTREE_FILTERS_DESIGN_BANDS_H
#define FIRTREE_FILTERS_DESIGN_BANDS_H

#include <stdbool.h>
#include <stddef.h>

enum { BAND_COUNT = 8 };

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

/* An Audio EQ Cookbook biquad. Values outside these ranges are clamped, NaN too. */
typedef struct {
    BandType type;
    double frequency; /* Hz, from 10 to 0.499 of the rate; a shelf's centre */
    double gain;      /* dB, within 36; bells and shelves only */
    double q;         /* from 0.05 to 50 */
} Band;

typedef struct {
    Band band[BAND_COUNT];
    double gain; /* dB at the output, within 60 */
} Bands;

/* A band's curve, in dB and never under -300. It does not allocate. */
double band_gain_db(const Band *band, double rate, double frequency);

/* Both return taps for the caller to free(), or NULL where there is no memory. */

/* As many taps as hold the curve within 0.05 dB. Flat bands give the single tap 1. */
float *bands_minimum_phase(const Bands *bands, double rate, size_t *length);

/* `length` taps that delay by length / 2 frames, rounded down, whatever the bands. They follow the
 * curve as far as that length allows. Flat bands give exactly 1 among zeros. */
float *bands_linear_phase(const Bands *bands, double rate, size_t length);

#endif
