#include "filters/design/analogue.h"

#include <complex.h>
#include <math.h>

#include "filters/design/minimum_phase.h"

enum { SIZE = 4 * ANALOGUE_REMAINDER, BINS = SIZE / 2 + 1 };

/* With s in units of the corner. */
static Analogue unit_prototype(SectionShape shape, double a, double q)
{
    const double width = sqrt(a) / q;
    switch (shape) {
    case SECTION_BELL:
        return (Analogue){{1, a / q, 1}, {1, 1 / (a * q), 1}};
    case SECTION_LOW_SHELF:
        return (Analogue){{a * a, a * width, a}, {1, width, a}};
    case SECTION_HIGH_SHELF:
        return (Analogue){{a, a * width, a * a}, {a, width, 1}};
    case SECTION_HIGH_PASS:
        return (Analogue){{0, 0, 1}, {1, 1 / q, 1}};
    case SECTION_LOW_PASS:
        return (Analogue){{1, 0, 0}, {1, 1 / q, 1}};
    case SECTION_NOTCH:
        return (Analogue){{1, 0, 1}, {1, 1 / q, 1}};
    case SECTION_BAND_PASS:
        return (Analogue){{0, 1 / q, 0}, {1, 1 / q, 1}};
    case SECTION_ALL_PASS:
        return (Analogue){{1, -1 / q, 1}, {1, 1 / q, 1}};
    case SECTION_HIGH_PASS_1:
        return (Analogue){{0, 1, 0}, {1, 1, 0}};
    default:
        return (Analogue){{1, 0, 0}, {1, 1, 0}};
    }
}

Analogue analogue_design(SectionShape shape, double angle, double gain_db, double q)
{
    Analogue analogue = unit_prototype(shape, pow(10, gain_db / 40), q);
    analogue.top[1] /= angle;
    analogue.bottom[1] /= angle;
    analogue.top[2] /= angle * angle;
    analogue.bottom[2] /= angle * angle;
    return analogue;
}

/* A polynomial in s as lead (s - s0)(s - s1), and its match as (1 - z0 / z)(1 - z1 / z). */
typedef struct {
    double lead;
    size_t count;
    double complex s[2];
    double complex z[2];
} Roots;

/* A shelf can have roots above half the rate. These stay there, and are as much wider as they are
 * further off, where they would otherwise fold back into the band. */
static double complex match_root(double complex s)
{
    const double beyond = fabs(cimag(s)) - M_PI;
    return beyond > 0 ? -exp(-hypot(creal(s), beyond)) : cexp(s);
}

static Roots find_roots(const double c[3])
{
    Roots roots = {.count = c[2] != 0 ? 2 : c[1] != 0};
    roots.lead = c[roots.count];
    if (roots.count == 2) {
        const double complex spread = csqrt(c[1] * c[1] - 4 * c[0] * c[2]);
        roots.s[0] = (-c[1] + spread) / (2 * c[2]);
        roots.s[1] = (-c[1] - spread) / (2 * c[2]);
    } else if (roots.count == 1) {
        roots.s[0] = -c[0] / c[1];
    }
    for (size_t i = 0; i < roots.count; i++) {
        roots.z[i] = match_root(roots.s[i]);
    }
    return roots;
}

static double norm(double complex value)
{
    return creal(value) * creal(value) + cimag(value) * cimag(value);
}

/* The polynomial's squared size against its match's, at an angle and its point on the unit circle.
 * On a root both are 0, and in the ratio of 1. */
static double excess(const Roots *roots, double angle, double complex point)
{
    double ratio = roots->lead * roots->lead;
    for (size_t i = 0; i < 2; i++) {
        const double distance = i < roots->count ? norm(I * angle - roots->s[i]) : 1;
        ratio *= distance > 1e-16 ? distance / norm(point - roots->z[i]) : 1;
    }
    return ratio;
}

typedef struct {
    Roots zeros;
    Roots poles;
} Match;

static double remainder_power(const Match *match, double angle, double complex point)
{
    return excess(&match->zeros, angle, point) / excess(&match->poles, angle, point);
}

/* A low-pass has zeros to spare. They go where they make the gain right at half the rate, or the
 * remainders of many steep bands would span more than a double can hold. */
static Match find_match(const Analogue *analogue)
{
    Match match = {find_roots(analogue->top), find_roots(analogue->bottom)};
    const double tilt = remainder_power(&match, M_PI, -1) / remainder_power(&match, 0, 1);
    for (size_t i = match.zeros.count; i < match.poles.count; i++) {
        const double share = pow(tilt, 0.5 / (double)(match.poles.count - match.zeros.count));
        match.zeros.z[i] = (share - 1) / (share + 1);
    }
    return match;
}

/* Its gain leaves a remainder of 1 at 0 Hz. */
Section analogue_match(const Analogue *analogue)
{
    const Match match = find_match(analogue);
    const double complex *zeros = match.zeros.z;
    const double complex *poles = match.poles.z;
    const double gain = sqrt(remainder_power(&match, 0, 1));
    return (Section){gain, -gain * creal(zeros[0] + zeros[1]), gain * creal(zeros[0] * zeros[1]),
                     -creal(poles[0] + poles[1]), creal(poles[0] * poles[1])};
}

static void sample_log_remainder(const Analogue *analogues, size_t count, double *bins)
{
    const double step = 2 * M_PI / SIZE;
    const double complex turn = cexp(I * step);
    for (size_t k = 0; k < BINS; k++) {
        bins[2 * k] = 1;
        bins[2 * k + 1] = 0;
    }
    for (size_t i = 0; i < count; i++) {
        const Match match = find_match(&analogues[i]);
        const double scale = 1 / remainder_power(&match, 0, 1);
        double complex point = 1;
        for (size_t k = 0; k < BINS; k++) {
            bins[2 * k] *= scale * remainder_power(&match, step * k, point);
            point *= turn;
        }
    }
    for (size_t k = 0; k < BINS; k++) {
        bins[2 * k] = log(bins[2 * k]) / 2;
    }
}

/* The gain has a corner at half the rate. The fade keeps the rounding of that close to it. */
bool analogue_remainder(const Analogue *analogues, size_t count, float taps[ANALOGUE_REMAINDER])
{
    Fft *fft = fft_create(SIZE);
    if (!fft) {
        return false;
    }
    double data[2 * BINS];
    sample_log_remainder(analogues, count, data);
    minimum_phase_from_log_gain(fft, data);
    fft_destroy(fft);
    for (size_t n = 0; n < ANALOGUE_REMAINDER; n++) {
        const double into_fade = 2.0 * n / ANALOGUE_REMAINDER - 1;
        taps[n] = (float)(data[n] * (into_fade > 0 ? 0.5 + 0.5 * cos(M_PI * into_fade) : 1));
    }
    return true;
}
