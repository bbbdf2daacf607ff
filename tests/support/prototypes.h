/* The equaliser's bands as a textbook gives them. Nothing here is shared with the product. */
#ifndef FIRTREE_TESTS_PROTOTYPES_H
#define FIRTREE_TESTS_PROTOTYPES_H

#include <complex.h>
#include <math.h>
#include <stdbool.h>

/* The values of a band's ports. */
typedef struct {
    float type, freq, gain, q, slope;
} Knobs;

/* From the poles on Butterworth's circle. Another Q moves each pair's damping by the same factor.
 */
static inline double complex prototype_low_pass(Knobs band, double complex s)
{
    const int order = (int)band.slope / 6;
    const int pairs = order / 2;
    double complex gain = order % 2 ? 1 / (s + 1) : 1;
    for (int k = 1; k <= pairs; k++) {
        const double complex pole = cexp(I * M_PI * (2 * k + order - 1) / (2 * order));
        gain /= s * s - 2 * creal(pole) * pow(sqrt(0.5) / band.q, 1.0 / pairs) * s + 1;
    }
    return gain;
}

/* The Audio EQ Cookbook's analogue prototypes, as they are or through the bilinear transform. */
static inline double complex prototype_at(Knobs band, bool analogue, double rate, double hertz)
{
    const double complex s =
        I *
        (analogue ? hertz / band.freq : tan(M_PI * hertz / rate) / tan(M_PI * band.freq / rate));
    const double a = pow(10, band.gain / 40);
    const double complex slope = sqrt(a) * s / band.q;
    const double complex by_type[] = {
        1,
        (s * s + s * a / band.q + 1) / (s * s + s / (a * band.q) + 1),
        a * (s * s + slope + a) / (a * s * s + slope + 1),
        a * (a * s * s + slope + 1) / (s * s + slope + a),
        prototype_low_pass(band, 1 / s),
        prototype_low_pass(band, s),
        (s * s + 1) / (s * s + s / band.q + 1),
    };
    return by_type[(int)band.type];
}

static inline double prototype_db(Knobs band, bool analogue, double rate, double hertz)
{
    return 20 * log10(cabs(prototype_at(band, analogue, rate, hertz)));
}

#endif
