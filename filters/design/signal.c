#include "filters/design/signal.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "filters/design/cascade.h"
#include "filters/design/fft.h"

/* Of the least gain that matters: 0.004 dB. */
static const double CUT_OFF_SHARE = 5e-4;

bool signal_impulse(Signal *signal)
{
    double *samples = malloc(sizeof(double));
    if (samples) {
        samples[0] = 1;
        *signal = (Signal){samples, 1};
    }
    return samples;
}

static void replace(Signal *signal, double *samples, size_t length)
{
    free(signal->samples);
    *signal = (Signal){samples, length};
}

bool signal_convolve(Signal *signal, const float *taps, size_t length)
{
    /* A single sample only scales, which keeps a file's taps exact. */
    const bool scales = signal->length == 1;
    const size_t total = signal->length + length - 1;
    const size_t size = scales ? total : fft_size_for(total);
    double *samples = calloc(size + 2, sizeof(double));
    if (!samples) {
        return false;
    }
    for (size_t n = 0; n < length; n++) {
        samples[n] = scales ? taps[n] * signal->samples[0] : taps[n];
    }
    if (!scales && !fft_convolve(samples, size, signal->samples, signal->length)) {
        free(samples);
        return false;
    }
    replace(signal, samples, total);
    return true;
}

Ringing signal_plan_ringing(const Target *target, bool added_to_others)
{
    const TargetLevels levels = target_levels(target);
    const double least_db = added_to_others ? levels.floor_db : levels.least_db;
    Ringing ringing = {.tolerance = CUT_OFF_SHARE * pow(10, least_db / 20),
                       .peak = pow(10, levels.peak_db / 20)};
    double decay = 0;
    for (size_t i = 0; i < target->section_count; i++) {
        decay = fmax(decay, section_decay(&target->sections[i]));
    }
    const double frames = 64 + 1.25 * decay * (1 + log(ringing.peak / ringing.tolerance));
    ringing.length = (size_t)fmin(frames, (double)target_longest(target->rate));
    return ringing;
}

static bool magnitudes_reach(const double *samples, size_t length, double level)
{
    double sum = 0;
    for (size_t n = 0; n < length && sum < level; n++) {
        sum += fabs(samples[n]);
    }
    return sum >= level;
}

/* Drops the end, as long as the magnitudes there add up to no more than `tolerance`. */
static void trim(Signal *signal, double tolerance)
{
    double dropped = fabs(signal->samples[signal->length - 1]);
    while (signal->length > 1 && dropped <= tolerance) {
        signal->length--;
        dropped += fabs(signal->samples[signal->length - 1]);
    }
}

bool signal_ring(Signal *signal, const Target *target, Ringing *ringing)
{
    for (size_t room = ringing->length; target->section_count; room *= 2) {
        const size_t length = (signal->length + room) / CASCADE_BLOCK * CASCADE_BLOCK;
        double *samples = calloc(length, sizeof(double));
        if (!samples) {
            return false;
        }
        memcpy(samples, signal->samples, signal->length * sizeof(double));
        cascade_run(target->sections, target->section_count, samples, length);

        /* A quiet end could also be that of a response which has yet to start. */
        const bool over =
            !magnitudes_reach(samples + length - room / 5, room / 5, ringing->tolerance) &&
            magnitudes_reach(samples, length, ringing->peak / 2);
        if (over || 2 * room > target_longest(target->rate)) {
            replace(signal, samples, length);
            trim(signal, ringing->tolerance);
            ringing->cut_short = !over && signal->length > length - room / 8;
            break;
        }
        free(samples);
    }
    return true;
}
