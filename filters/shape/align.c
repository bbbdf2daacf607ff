/* The lag between two filters is where their cross-correlation is largest, whatever its sign. */
#include <complex.h>
#include <math.h>
#include <string.h>

#include "filters/blend.h"
#include "filters/load.h"
#include "filters/memory.h"
#include "filters/shape/spectrum.h"

enum {
    LEAD_IN = 4096,     /* frames that are compared before each filter's onset */
    COMPARED = 32768,   /* and in all */
    STEPS_A_FRAME = 4,  /* of the coarse search, so that it cannot miss a narrow peak */
    REFINEMENTS = 4,    /* by Newton's method */
    ONSET_RINGING = 8,  /* frames by which a delay of half a frame brings an onset forward */
    SHIFT_RINGING = 64, /* frames kept after the end of a shifted impulse */
    SHIFT_ROOM = 4096   /* so that what rings before its start does not wrap round */
};

static const float onset_below_peak = 0.1F;
static const double reach_seconds = 0.01;    /* of the search, about the lag between the onsets */
static const double inaudible_frames = 1e-4; /* a lag so near a whole frame is moved exactly */

/* size / 2 + 1 of them. */
static double complex *bins_of(const Spectrum *spectrum)
{
    return (double complex *)spectrum->bins;
}

static Impulse compared_part(const Impulse *impulse, size_t start)
{
    const size_t from = start < impulse->length ? start : impulse->length;
    const size_t left = impulse->length - from;
    return (Impulse){impulse->taps + from, left < COMPARED ? left : COMPARED};
}

/* Moves the signal earlier by so many frames, in a circle. */
static void advance(Spectrum *spectrum, double frames)
{
    double complex *bins = bins_of(spectrum);
    const size_t size = spectrum->size;
    const double complex step = cexp(2 * M_PI * I * frames / (double)size);
    double complex turn = 1;
    for (size_t bin = 0; bin <= size / 2; bin++) {
        bins[bin] *= turn;
        turn *= step;
    }
    bins[size / 2] = creal(bins[size / 2]);
}

typedef struct {
    Spectrum work;
    double complex *cross; /* the spectrum of the correlation, summed over the paths */
    double complex *spare;
    size_t starts[2]; /* of what is compared in each filter */
} Comparison;

static void correlate(Comparison *comparison, const Taps *first, const Taps *second)
{
    Spectrum *work = &comparison->work;
    const size_t bins = work->size / 2 + 1;
    for (const TapsPath *path = first->paths; path < first->paths + first->path_count; path++) {
        const Impulse *other = taps_find(second, path->input, path->output);
        if (!other) {
            continue;
        }
        spectrum_measure(work,
                         compared_part(&first->impulses[path->impulse], comparison->starts[0]));
        memcpy(comparison->spare, work->bins, bins * sizeof(double complex));
        spectrum_measure(work, compared_part(other, comparison->starts[1]));
        for (size_t bin = 0; bin < bins; bin++) {
            comparison->cross[bin] += conj(comparison->spare[bin]) * bins_of(work)[bin];
        }
    }
}

/* Returns the largest correlation from `least` to `most` frames, and leaves its place in `lag`. */
static double search(Comparison *comparison, long least, long most, double *lag)
{
    Spectrum *work = &comparison->work;
    const double *correlation = work->bins;
    double best = 0;
    for (int step = 0; step < STEPS_A_FRAME; step++) {
        const double fraction = (double)step / STEPS_A_FRAME;
        memcpy(work->bins, comparison->cross, (work->size / 2 + 1) * sizeof(double complex));
        advance(work, fraction);
        fft_inverse(work->fft, work->bins);
        for (long frame = least; frame <= most; frame++) {
            const double value = correlation[(size_t)frame & (work->size - 1)];
            if (fabs(value) > fabs(best)) {
                best = value;
                *lag = (double)frame + fraction;
            }
        }
    }
    return best;
}

static double refine(Comparison *comparison, double coarse)
{
    Spectrum *work = &comparison->work;
    double lag = coarse;
    for (int round = 0; round < REFINEMENTS; round++) {
        memcpy(work->bins, comparison->cross, (work->size / 2 + 1) * sizeof(double complex));
        advance(work, lag);
        double slope = 0;
        double bend = 0;
        for (size_t bin = 1; bin < work->size / 2; bin++) {
            const double angle = 2 * M_PI * (double)bin / (double)work->size;
            slope += angle * cimag(bins_of(work)[bin]);
            bend += angle * angle * creal(bins_of(work)[bin]);
        }
        lag -= bend != 0 ? slope / bend : 0;
    }
    return fabs(lag - coarse) <= 1.0 / STEPS_A_FRAME ? lag : coarse;
}

static long at_most(long value, long limit)
{
    return value < limit ? value : limit;
}

/* The search stays near the onsets, and never takes the second's own onset off its start. Two
 * unrelated rooms would otherwise be matched by chance, somewhere in their tails. */
static bool measure(const Taps *first, const Taps *second, double *lag, bool *inverted)
{
    const long onsets[] = {(long)taps_onset(first, onset_below_peak),
                           (long)taps_onset(second, onset_below_peak)};
    const long leads[] = {at_most(onsets[0], LEAD_IN), at_most(onsets[1], LEAD_IN)};
    const long reach = lround(reach_seconds * first->rate);
    const long compared =
        at_most((long)taps_length(first), COMPARED) + at_most((long)taps_length(second), COMPARED);
    Comparison comparison = {
        .starts = {(size_t)(onsets[0] - leads[0]), (size_t)(onsets[1] - leads[1])}};
    bool good = spectrum_open(&comparison.work, (size_t)(compared + reach));
    const size_t bins = comparison.work.size / 2 + 1;
    comparison.cross = calloc(2 * bins, sizeof *comparison.cross);
    good = good && comparison.cross;
    if (good) {
        comparison.spare = comparison.cross + bins;
        correlate(&comparison, first, second);
        const long centre = leads[1] - leads[0];
        const double peak = search(&comparison, centre - reach,
                                   centre + at_most(reach, onsets[0] + ONSET_RINGING), lag);
        const double head_start = (double)comparison.starts[1] - (double)comparison.starts[0];
        *lag = peak != 0 ? refine(&comparison, *lag) + head_start : 0;
        *inverted = peak < 0;
    }
    free(comparison.cross);
    spectrum_close(&comparison.work);
    return good;
}

/* `work` is NULL where the lag is whole. */
static bool move_impulse(Taps *taps, size_t index, double lag, float sign, Spectrum *work,
                         Report *report)
{
    const Impulse old = taps->impulses[index];
    const long whole = lround(lag);
    const long ringing = work ? SHIFT_RINGING : 0;
    const long length = (long)old.length + ringing - whole;
    float *moved = taps_add_impulse(taps, length > 0 ? (size_t)length : 1, report);
    if (!moved) {
        return false;
    }
    if (work) {
        spectrum_measure(work, old);
        advance(work, lag - (double)whole);
        fft_inverse(work->fft, work->bins);
    }
    for (long tap = whole < -ringing ? -ringing - whole : 0; tap < length; tap++) {
        const size_t from = (size_t)(tap + whole);
        moved[tap] = sign * (work ? (float)work->bins[from & (work->size - 1)] : old.taps[from]);
    }
    taps->impulses[index] = taps->impulses[--taps->impulse_count];
    free(old.taps);
    return true;
}

bool taps_align(const Taps *first, Taps *second, Alignment *found, Report *report)
{
    double lag = 0;
    if (!measure(first, second, &lag, &found->inverted)) {
        return memory_ran_out(report);
    }
    const bool whole = fabs(lag - round(lag)) < inaudible_frames;
    found->lag = (float)(whole ? round(lag) : lag);
    Spectrum work = {NULL, 0, NULL};
    bool good =
        whole || spectrum_open(&work, taps_length(second) + SHIFT_ROOM) || memory_ran_out(report);
    for (size_t index = 0; good && index < second->impulse_count; index++) {
        good = move_impulse(second, index, lag, found->inverted ? -1 : 1, whole ? NULL : &work,
                            report);
    }
    spectrum_close(&work);
    return good;
}
