/* A filter at another rate, with the same gain.
 *
 * A resampler rings before each tap. Where a filter starts at once, that ringing falls before time
 * 0, and cutting it off bends the response. So the start of each impulse is tried first, and the
 * whole filter takes the first of these whose cut is harmless, with the least lead that serves:
 *
 *   1. a linear-phase resampler;
 *   2. a minimum-phase one, which rings afterwards;
 *   3. a gentler one, and if need be the gain mended after the cut. Only rates under 16 kHz
 *      come to this.
 */
#include <complex.h>
#include <math.h>
#include <string.h>

#include "filters/design/minimum_phase.h"
#include "filters/load.h"
#include "filters/memory.h"
#include "filters/shape/soxr_pass.h"
#include "filters/shape/spectrum.h"

enum {
    RING_FRAMES = 256, /* at the lower rate: the resampler has died away by then */
    LEADS_A_SECOND = 4000,
    PROBE_FREQUENCIES = 256,
    PEAK_POINTS = 65536,
    MENDING_ROUNDS = 2,
    MENDING_FRAMES = 16384, /* at the lower rate: room for the mended response to ring */
};

static const double exact_band = 0.45; /* of the lower rate */
/* Of the peak gain. 0.1 dB at 40 dB under it would be 1.2e-4. */
static const double start_tolerance = 5e-5;
static const double end_tolerance = 2e-5;

typedef struct {
    uint32_t from;
    uint32_t to;
    size_t margin_in; /* silence put on either side: the same time in whole frames of both rates */
    size_t margin_out;
    double band; /* where the gain is kept, as a fraction of the new rate */
    Ringing ringing;
    size_t lead; /* frames kept from before time 0 */
    bool mend;
    Report *report;
} Conversion;

static uint32_t common_divisor(uint32_t one, uint32_t other)
{
    while (one % other) {
        const uint32_t rest = one % other;
        one = other;
        other = rest;
    }
    return other;
}

static Conversion conversion_between(uint32_t from, uint32_t to, Report *report)
{
    const uint32_t divisor = common_divisor(from, to);
    const uint32_t lower = from < to ? from : to;
    const size_t steps = (size_t)RING_FRAMES * divisor / lower + 1;
    return (Conversion){.from = from,
                        .to = to,
                        .margin_in = steps * (from / divisor),
                        .margin_out = steps * (to / divisor),
                        .band = exact_band * lower / to,
                        .report = report};
}

static uint64_t converted_length(const Conversion *conversion, size_t length)
{
    return ((uint64_t)length * conversion->to + conversion->from - 1) / conversion->from;
}

/* `length` frames, of which time 0 is frame `margin_out`. The taps are NULL on failure. */
static Impulse convert(const Conversion *conversion, Impulse in, size_t length)
{
    const SoxrPass pass = {conversion->from, conversion->to, conversion->ringing};
    return soxr_pass_run(pass, conversion->margin_in, in, length, conversion->report);
}

/* Marks each lead up to `most` at which the cut would add more than `tolerance` to some gain. */
static void mark_harmful_leads(const Conversion *conversion, const float *before, double tolerance,
                               size_t most, bool *harmful)
{
    for (int point = 0; point <= PROBE_FREQUENCIES; point++) {
        const double angle = 2 * M_PI * conversion->band * point / PROBE_FREQUENCIES;
        const double complex turn = cos(angle) + sin(angle) * I;
        double complex cut = 0;
        for (size_t frame = 0; frame < conversion->margin_out; frame++) {
            cut = cut * turn + before[frame];
            const size_t lead = conversion->margin_out - 1 - frame;
            if (lead <= most && cabs(cut) > tolerance) {
                harmful[lead] = true;
            }
        }
    }
}

/* Sets the least lead that serves every impulse, or else `mend`. */
static bool choose_lead(Conversion *conversion, const Taps *taps, const double *peaks)
{
    const size_t most = conversion->to / LEADS_A_SECOND;
    bool harmful[FIRTREE_MAX_RATE / LEADS_A_SECOND + 1] = {false};
    for (size_t index = 0; index < taps->impulse_count; index++) {
        const Impulse before = convert(conversion, taps->impulses[index], conversion->margin_out);
        if (!before.taps) {
            return false;
        }
        mark_harmful_leads(conversion, before.taps, start_tolerance * peaks[index], most, harmful);
        free(before.taps);
    }
    conversion->lead = 0;
    while (conversion->lead < most && harmful[conversion->lead]) {
        conversion->lead++;
    }
    conversion->mend = harmful[conversion->lead];

    return true;
}

/* A peak that is missed only makes the tolerances stricter. */
static bool measure_peaks(const Conversion *conversion, const Taps *taps, double *peaks)
{
    const size_t length = 2 * taps_length(taps);
    Spectrum spectrum;
    const bool opened = spectrum_open(&spectrum, length < PEAK_POINTS ? length : PEAK_POINTS);
    for (size_t index = 0; opened && index < taps->impulse_count; index++) {
        spectrum_measure(&spectrum, taps->impulses[index]);
        peaks[index] =
            spectrum_peak(&spectrum, conversion->band * conversion->to / conversion->from);
    }
    spectrum_close(&spectrum);
    return opened || memory_ran_out(conversion->report);
}

/* Gives `cut` the gain of `right` through a minimum-phase filter, which adds no delay. What the cut
 * has spilt above the band stays, as taking it out would cost the delay again. */
static void match_gain(const Conversion *conversion, Impulse right, Impulse cut, double peak,
                       Spectrum *fix, Spectrum *got)
{
    const double floor_power = 1e-7 * peak * peak + 1e-300;
    const size_t edge = (size_t)(1.02 * conversion->band * (double)fix->size);
    spectrum_measure(fix, right);
    spectrum_measure(got, cut);
    for (size_t bin = 0; bin <= fix->size / 2; bin++) {
        const double ratio =
            (spectrum_power(fix, bin) + floor_power) / (spectrum_power(got, bin) + floor_power);
        fix->bins[2 * bin] = bin <= edge ? 0.5 * log(ratio) : fix->bins[2 * edge];
        fix->bins[2 * bin + 1] = 0;
    }
    minimum_phase_from_log_gain(fix->fft, fix->bins);
    fft_forward(fix->fft, fix->bins);
    for (size_t bin = 0; bin <= fix->size / 2; bin++) {
        ((double complex *)got->bins)[bin] *= ((double complex *)fix->bins)[bin];
    }
    fft_inverse(got->fft, got->bins);
    for (size_t tap = 0; tap < cut.length; tap++) {
        cut.taps[tap] = (float)got->bins[tap];
    }
}

static bool mend_gain(Conversion conversion, Impulse source, Impulse cut, double peak)
{
    conversion.ringing = RINGS_EVENLY;
    const Impulse right = convert(&conversion, source, cut.length + conversion.margin_out);
    Spectrum fix = {0};
    Spectrum got = {0};
    const bool ready = right.taps && spectrum_open(&fix, 2 * right.length) &&
                       spectrum_open(&got, 2 * right.length);
    for (int round = 0; ready && round < MENDING_ROUNDS; round++) {
        match_gain(&conversion, right, cut, peak, &fix, &got);
    }
    spectrum_close(&fix);
    spectrum_close(&got);
    free(right.taps);
    return ready || memory_ran_out(conversion.report);
}

static bool resample_impulse(const Conversion *conversion, Impulse *impulse, double peak)
{
    const size_t plain = (size_t)converted_length(conversion, impulse->length);
    const size_t room =
        conversion->mend ? (size_t)(MENDING_FRAMES * exact_band / conversion->band) : 0;
    const Impulse whole = convert(conversion, *impulse, plain + 2 * conversion->margin_out + room);
    if (!whole.taps) {
        return false;
    }
    const size_t start = conversion->margin_out - conversion->lead;
    Impulse kept = {whole.taps + start, whole.length - start};
    if (conversion->mend && !mend_gain(*conversion, *impulse, kept, peak)) {
        free(whole.taps);
        return false;
    }
    for (double dropped = 0; kept.length > conversion->lead + plain; kept.length--) {
        dropped += fabsf(kept.taps[kept.length - 1]);
        if (dropped > end_tolerance * peak) {
            break;
        }
    }
    free(impulse->taps);
    *impulse = (Impulse){memmove(whole.taps, kept.taps, kept.length * sizeof(float)), kept.length};
    return true;
}

static bool resample_all(Conversion *conversion, Taps *taps, double *peaks)
{
    if (!measure_peaks(conversion, taps, peaks) || !choose_lead(conversion, taps, peaks)) {
        return false;
    }
    while (conversion->mend && conversion->ringing < RINGS_BRIEFLY) {
        conversion->ringing++;
        if (!choose_lead(conversion, taps, peaks)) {
            return false;
        }
    }
    for (size_t index = 0; index < taps->impulse_count; index++) {
        if (!resample_impulse(conversion, &taps->impulses[index], peaks[index])) {
            return false;
        }
    }
    return true;
}

bool taps_resample(Taps *taps, uint32_t rate, Report *report)
{
    const char *path = taps_path(taps);
    if (!taps_rate_within_limits(rate, path, 0, report)) {
        return false;
    }
    if (rate == taps->rate) {
        return true;
    }
    Conversion conversion = conversion_between(taps->rate, rate, report);
    if (!taps_within_limits(converted_length(&conversion, taps_length(taps)),
                            converted_length(&conversion, taps_stored(taps)), path, 0, report)) {
        return false;
    }
    double *peaks = memory_take(taps->impulse_count, sizeof *peaks, report);
    const bool done = peaks && resample_all(&conversion, taps, peaks);
    free(peaks);
    if (taps->latency) {
        taps->latency =
            (size_t)llround((double)taps->latency * rate / taps->rate) + conversion.lead;
    }
    taps->rate = rate;
    return done && taps_within_limits(taps_length(taps), taps_stored(taps), path, 0, report);
}
