/* A filter at another rate, with the same gain and phase.
 *
 * A linear-phase resampler rings before each tap. Where a filter starts at once, that ringing falls
 * before time 0. It is cut off, and the first taps make up for it (onset.h). Where they cannot, the
 * cut moves earlier, by as few frames as serve every impulse, and that lead is latency. */
#include <math.h>
#include <string.h>

#include "filters/load.h"
#include "filters/memory.h"
#include "filters/shape/onset.h"
#include "modules/integers.h"

static const double end_tolerance = 1e-5; /* of the peak gain */

typedef struct {
    Rates rates;
    size_t margin;  /* silence put in front, at the old rate */
    size_t start;   /* the frame of the resampler's output at time 0, or just before it */
    size_t latency; /* the filter's own, from there */
    size_t ring;    /* frames that are kept at either end until the cuts are known */
    Onset onset;
    Allowance *allowances; /* of each impulse */
    Report *report;
} Conversion;

static uint64_t converted_length(Rates rates, size_t length)
{
    return ((uint64_t)length * rates.to + rates.from - 1) / rates.from;
}

/* The margin puts the tap that the latency names on a frame of the new rate too. */
static Conversion conversion_plan(Rates rates, size_t latency, Report *report)
{
    const size_t step = rates.from / common_divisor(rates.from, rates.to);
    const size_t least = (size_t)(RING_FRAMES + 2) * rates.from / rates_lower(rates);
    const size_t margin = ((least + latency) / step + 1) * step - latency;
    const size_t new_latency = (size_t)converted_length(rates, latency);
    return (Conversion){.rates = rates,
                        .margin = margin,
                        .start = (size_t)converted_length(rates, margin + latency) - new_latency,
                        .latency = new_latency,
                        .ring = rates_stretch(rates, RING_FRAMES),
                        .report = report};
}

/* Leaves time 0 at frame `ring`. */
static bool impulse_convert(Conversion *conversion, Impulse *impulse, Allowance *allowance)
{
    if (!onset_allow(&conversion->onset, *impulse, allowance)) {
        return memory_ran_out(conversion->report);
    }
    const size_t skipped = conversion->start - conversion->ring;
    const size_t length =
        (size_t)converted_length(conversion->rates, impulse->length) + 2 * conversion->ring;
    const Impulse whole = soxr_pass_run(conversion->rates, conversion->margin, *impulse,
                                        skipped + length, conversion->report);
    float *kept = whole.taps ? memory_take(length, sizeof *kept, conversion->report) : NULL;
    if (kept) {
        free(impulse->taps);
        *impulse = (Impulse){memcpy(kept, whole.taps + skipped, length * sizeof *kept), length};
    }
    free(whole.taps);
    return kept;
}

static bool start_fit(Conversion *conversion, const Taps *taps, size_t impulse, size_t lead)
{
    const Impulse cut = {taps->impulses[impulse].taps, conversion->ring - lead};
    return onset_fit(&conversion->onset, cut, &conversion->allowances[impulse]);
}

/* An impulse that fails is the first to be tried with a longer lead. With all the ringing kept,
 * none fails. */
static size_t lead_choose(Conversion *conversion, const Taps *taps)
{
    size_t lead = 0;
    for (size_t impulse = 0, served = 0; served < taps->impulse_count;) {
        if (start_fit(conversion, taps, impulse, lead)) {
            served++;
            impulse = (impulse + 1) % taps->impulse_count;
        } else {
            served = 0;
            lead += lead < 8 ? rates_stretch(conversion->rates, 1) : lead / 2;
            lead = lead < conversion->ring ? lead : conversion->ring;
        }
    }
    return lead;
}

static void impulse_cut(Conversion *conversion, Taps *taps, size_t index, size_t lead)
{
    start_fit(conversion, taps, index, lead);
    Impulse *impulse = &taps->impulses[index];
    const size_t shortest = impulse->length - 2 * conversion->ring + lead;
    const size_t cut = conversion->ring - lead;
    impulse->length -= cut;
    memmove(impulse->taps, impulse->taps + cut, impulse->length * sizeof(float));
    for (size_t tap = 0; tap < conversion->onset.length; tap++) {
        impulse->taps[tap] += (float)conversion->onset.mend[tap];
    }
    for (double dropped = 0; impulse->length > shortest; impulse->length--) {
        dropped += fabsf(impulse->taps[impulse->length - 1]);
        if (dropped > end_tolerance * conversion->allowances[index].peak) {
            break;
        }
    }
}

static bool impulses_resample(Conversion *conversion, Taps *taps)
{
    for (size_t index = 0; index < taps->impulse_count; index++) {
        if (!impulse_convert(conversion, &taps->impulses[index], &conversion->allowances[index])) {
            return false;
        }
    }
    const size_t lead = lead_choose(conversion, taps);
    for (size_t index = 0; index < taps->impulse_count; index++) {
        impulse_cut(conversion, taps, index, lead);
    }
    taps->latency_is_lead |= taps->latency == 0 && lead > 0;
    taps->latency = conversion->latency + lead;
    taps->rate = conversion->rates.to;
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
    const Rates rates = {taps->rate, rate};
    if (!taps_within_limits(converted_length(rates, taps_length(taps)),
                            converted_length(rates, taps_stored(taps)), path, 0, report)) {
        return false;
    }
    Conversion conversion = conversion_plan(rates, taps->latency, report);
    conversion.allowances = calloc(taps->impulse_count + 1, sizeof(Allowance));
    const bool ready =
        conversion.allowances && onset_open(&conversion.onset, rates, taps_length(taps));
    const bool done = ready ? impulses_resample(&conversion, taps) : memory_ran_out(report);
    for (size_t index = 0; ready && index < taps->impulse_count; index++) {
        free(conversion.allowances[index].error);
    }
    free(conversion.allowances);
    onset_close(&conversion.onset);
    return done && taps_within_limits(taps_length(taps), taps_stored(taps), path, 0, report);
}
