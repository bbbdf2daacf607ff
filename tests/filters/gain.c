#include "tests/filters/gain.h"

#include <complex.h>
#include <math.h>

#include "tests/support/reference.h"

enum { POINTS = 256 };

/* Goertzel's recurrence, for all points side by side. */
static void gains_db(const Impulse *impulse, double rate, const double *hertz, double *gains)
{
    double twice_cosine[POINTS];
    double last[POINTS] = {0};
    double before[POINTS] = {0};
    for (int point = 0; point < POINTS; point++) {
        twice_cosine[point] = 2 * cos(2 * M_PI * hertz[point] / rate);
    }
    for (size_t tap = 0; tap < impulse->length; tap++) {
        for (int point = 0; point < POINTS; point++) {
            const double next =
                impulse->taps[tap] + twice_cosine[point] * last[point] - before[point];
            before[point] = last[point];
            last[point] = next;
        }
    }
    for (int point = 0; point < POINTS; point++) {
        const double angle = 2 * M_PI * hertz[point] / rate;
        gains[point] =
            20 * log10(hypot(last[point] - cos(angle) * before[point], sin(angle) * before[point]) +
                       1e-30);
    }
}

double worst_gain_error(const Impulse *right, double right_rate, const Impulse *got, double rate)
{
    const double top = 0.45 * fmin(right_rate, rate);
    double hertz[POINTS];
    for (int point = 0; point < POINTS; point++) {
        const double share = (point + 1.0) / POINTS;
        hertz[point] = point % 2 ? top * share : 5 * pow(top / 5, share);
    }
    double wanted[POINTS];
    double found[POINTS];
    gains_db(right, right_rate, hertz, wanted);
    gains_db(got, rate, hertz, found);
    double peak = -INFINITY;
    for (int point = 0; point < POINTS; point++) {
        peak = fmax(peak, wanted[point]);
    }
    double worst = 0;
    for (int point = 0; point < POINTS; point++) {
        const double error = fabs(found[point] - wanted[point]);
        worst = wanted[point] > peak - 40 ? worse_of(worst, error) : worst;
    }
    return worst;
}

static double complex response_at(const Impulse *impulse, double frequency)
{
    const double complex turn = cexp(-2 * M_PI * I * frequency);
    double complex sum = 0;
    for (size_t tap = impulse->length; tap-- > 0;) {
        sum = sum * turn + impulse->taps[tap];
    }
    return sum;
}

double worst_complex_error(const Impulse *right, double right_rate, const Impulse *got, double rate,
                           double late)
{
    const double band = 0.45 * fmin(right_rate, rate);
    double peak = 0;
    for (int point = 0; point <= POINTS; point++) {
        peak = fmax(peak, cabs(response_at(right, band * point / POINTS / right_rate)));
    }
    double worst = 0;
    for (int point = 0; point <= POINTS / 2; point++) {
        const double hertz = fmin(band, 10000) * point * 2 / POINTS;
        const double complex wanted = response_at(right, hertz / right_rate);
        const double complex found =
            response_at(got, hertz / rate) * cexp(2 * M_PI * I * hertz * late);
        worst = worse_of(worst, cabs(found - wanted) / fmax(cabs(wanted), peak / 100));
    }
    return 20 * log10(worst);
}
