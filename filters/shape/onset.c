#include "filters/shape/onset.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MEND_FRAMES = 64,   /* at the lower rate */
    MOST_TAPS = 1024,   /* as the work grows with their square */
    GRID_FRAMES = 1024, /* at the lower rate: fine enough to follow the resampler's ringing */
    SOURCE_OVERSAMPLING = 8,
    MOST_SOURCE_POINTS = 65536,
    ROUNDS = 18,
    EDGE_SHARE = 10, /* a tenth of the band is its edge */
    PHASE_BAND_HZ = 10000,
};

/* Errors as a share of the filter's own gain, with some room under -45 dB and under 0.1 dB. */
static const double phase_band_error = 0.004;
static const double gain_band_error = 0.009;

/* Shares of the peak gain. */
static const double lowest_gain_held = 0.01;
static const double error_above_band = 1.25;
static const double harmless_error = 3e-5;

bool onset_open(Onset *onset, Rates rates, size_t longest)
{
    const size_t length = rates_stretch(rates, MEND_FRAMES);
    const size_t points = SOURCE_OVERSAMPLING * longest;
    *onset = (Onset){.rates = rates, .length = length < MOST_TAPS ? length : MOST_TAPS};
    if (!spectrum_open(&onset->source, points < MOST_SOURCE_POINTS ? points : MOST_SOURCE_POINTS) ||
        !spectrum_open(&onset->cut, rates_stretch(rates, GRID_FRAMES))) {
        return false;
    }
    const size_t size = onset->cut.size;
    onset->band_bins = (size_t)ceil(rates_band_hz(rates) / rates.to * (double)size) + 1;
    onset->weights = calloc(size / 2 + 1, sizeof(double));
    onset->correlation = calloc(size + 2, sizeof(double));
    onset->work = calloc(size + 2, sizeof(double));
    onset->predictor = calloc(onset->length, sizeof(double));
    onset->mend = calloc(onset->length, sizeof(double));
    return onset->weights && onset->correlation && onset->work && onset->predictor && onset->mend;
}

void onset_close(Onset *onset)
{
    spectrum_close(&onset->source);
    spectrum_close(&onset->cut);
    free(onset->weights);
    free(onset->correlation);
    free(onset->work);
    free(onset->predictor);
    free(onset->mend);
}

/* The least on the line from one bin to the next, so that a notch between them is seen. */
static double power_after(const Spectrum *spectrum, size_t bin)
{
    const double *here = &spectrum->bins[2 * bin];
    const double step[2] = {here[2] - here[0], here[3] - here[1]};
    const double span = step[0] * step[0] + step[1] * step[1];
    const double towards = -(here[0] * step[0] + here[1] * step[1]);
    const double share = towards <= 0 ? 0 : towards >= span ? 1 : towards / span;
    const double nearest[2] = {here[0] + share * step[0], here[1] + share * step[1]};
    return nearest[0] * nearest[0] + nearest[1] * nearest[1];
}

bool onset_allow(Onset *onset, Impulse source, Allowance *allowance)
{
    const Rates rates = onset->rates;
    Spectrum *spectrum = &onset->source;
    spectrum_measure(spectrum, source);
    allowance->peak = spectrum_peak(spectrum, rates_band_hz(rates) / rates.from);
    allowance->edge = lowest_gain_held;
    const size_t band_end = (size_t)(rates_band_hz(rates) / rates.from * (double)spectrum->size);
    for (size_t bin = band_end - band_end / EDGE_SHARE; bin <= band_end; bin++) {
        allowance->edge =
            fmax(allowance->edge, sqrt(spectrum_power(spectrum, bin)) / allowance->peak);
    }
    allowance->error = calloc(onset->band_bins, sizeof *allowance->error);
    const double bin_hz = (double)rates.to / (double)onset->cut.size;
    const double source_bins = bin_hz / rates.from * (double)spectrum->size;
    for (size_t bin = 0; allowance->error && bin < onset->band_bins; bin++) {
        const size_t first = (size_t)fmax(0, ((double)bin - 0.5) * source_bins);
        const size_t last = (size_t)(((double)bin + 0.5) * source_bins);
        double least = INFINITY;
        for (size_t near = first; near <= last; near++) {
            least = fmin(least, power_after(spectrum, near));
        }
        const bool phase_held = ((double)bin - 1) * bin_hz < PHASE_BAND_HZ;
        allowance->error[bin] = (float)(fmax(sqrt(least) / allowance->peak, lowest_gain_held) *
                                        (phase_held ? phase_band_error : gain_band_error));
    }
    return allowance->error;
}

/* Levinson's recursion, for the symmetric Toeplitz matrix whose first row is `row`. */
static void toeplitz_solve(const double *row, const double *wanted, size_t count, double *predictor,
                           double *solution)
{
    double residual = row[0];
    predictor[0] = 1;
    solution[0] = wanted[0] / residual;
    for (size_t order = 1; order < count; order++) {
        double mispredicted = 0;
        double reached = 0;
        for (size_t tap = 0; tap < order; tap++) {
            mispredicted += predictor[tap] * row[order - tap];
            reached += solution[tap] * row[order - tap];
        }
        const double reflection = -mispredicted / residual;
        predictor[order] = solution[order] = 0;
        for (size_t tap = 0; tap <= order / 2; tap++) {
            const double early = predictor[tap];
            const double late = predictor[order - tap];
            predictor[tap] = early + reflection * late;
            predictor[order - tap] = late + reflection * early;
        }
        residual *= 1 - reflection * reflection;
        const double step = (wanted[order] - reached) / residual;
        for (size_t tap = 0; tap <= order; tap++) {
            solution[tap] += step * predictor[order - tap];
        }
    }
}

/* Leaves the spectrum of the solution in `work`. */
static void least_squares(Onset *onset)
{
    const Spectrum *cut = &onset->cut;
    for (size_t bin = 0; bin <= cut->size / 2; bin++) {
        ((double complex *)onset->correlation)[bin] = onset->weights[bin];
        ((double complex *)onset->work)[bin] =
            onset->weights[bin] * ((const double complex *)cut->bins)[bin];
    }
    fft_inverse(cut->fft, onset->correlation);
    fft_inverse(cut->fft, onset->work);
    toeplitz_solve(onset->correlation, onset->work, onset->length, onset->predictor, onset->mend);
    memset(onset->work, 0, cut->size * sizeof(double));
    memcpy(onset->work, onset->mend, onset->length * sizeof(double));
    fft_forward(cut->fft, onset->work);
}

static double error_allowed(const Onset *onset, const Allowance *allowance, size_t bin)
{
    return allowance->peak * (bin < onset->band_bins ? allowance->error[bin] : error_above_band);
}

/* As in Lawson's method, each bin that is near its limit or past it weighs more from now on. */
static bool judge_and_reweigh(Onset *onset, const Allowance *allowance)
{
    const double urge = 1.44;
    const double most_growth = 16;
    bool within = true;
    for (size_t bin = 0; bin <= onset->cut.size / 2; bin++) {
        const double real = onset->work[2 * bin] - onset->cut.bins[2 * bin];
        const double imaginary = onset->work[2 * bin + 1] - onset->cut.bins[2 * bin + 1];
        const double allowed = error_allowed(onset, allowance, bin);
        const double excess = (real * real + imaginary * imaginary) / (allowed * allowed);
        within &= excess <= 1;
        onset->weights[bin] *= fmin(fmax(urge * excess, 1), most_growth);
    }
    return within;
}

bool onset_fit(Onset *onset, Impulse cut, const Allowance *allowance)
{
    Spectrum *spectrum = &onset->cut;
    memset(onset->mend, 0, onset->length * sizeof(double));
    memset(spectrum->bins, 0, spectrum->size * sizeof(double));
    for (size_t tap = 0; tap < cut.length; tap++) {
        spectrum->bins[spectrum->size - cut.length + tap] = cut.taps[tap]; /* before time 0 */
    }
    fft_forward(spectrum->fft, spectrum->bins);
    const double band = rates_band_hz(onset->rates) / onset->rates.to;
    if (allowance->peak == 0 || spectrum_peak(spectrum, band) <= harmless_error * allowance->peak) {
        return true;
    }
    /* Above the band it first aims at about the gain that the filter has at the band's edge, and
     * gives way only as the band needs. So a cabinet gets no more fizz than it must. */
    for (size_t bin = 0; bin <= spectrum->size / 2; bin++) {
        const double aim = bin < onset->band_bins ? error_allowed(onset, allowance, bin)
                                                  : 2 * allowance->edge * allowance->peak;
        onset->weights[bin] = 1 / (aim * aim);
    }
    for (int round = 0; round < ROUNDS; round++) {
        least_squares(onset);
        if (judge_and_reweigh(onset, allowance)) {
            return true;
        }
    }
    return false;
}
