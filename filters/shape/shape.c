/* The steps of Shaping, in its order. Each keeps the latency on the tap that it named. */
#include <math.h>
#include <string.h>

#include "filters/design/minimum_phase.h"
#include "filters/load.h"
#include "filters/memory.h"
#include "filters/shape/normalise.h"

static const float silence_below_peak = 1e-3F;

static size_t span_frames(Span span, uint32_t rate)
{
    const double frames = round(fmax(span.seconds, 0) * rate) + span.frames;
    return (size_t)fmin(frames, UINT32_MAX / 2);
}

static float largest_tap(const Taps *taps)
{
    float largest = 0;
    for (size_t index = 0; index < taps->impulse_count; index++) {
        const Impulse impulse = taps->impulses[index];
        for (size_t tap = 0; tap < impulse.length; tap++) {
            const float size = fabsf(impulse.taps[tap]);
            largest = size > largest ? size : largest;
        }
    }
    return largest;
}

size_t taps_onset(const Taps *taps, float share)
{
    const float size = share * largest_tap(taps);
    size_t first = taps_length(taps);
    for (size_t index = 0; index < taps->impulse_count; index++) {
        const Impulse impulse = taps->impulses[index];
        for (size_t tap = 0; tap < impulse.length && tap < first; tap++) {
            first = fabsf(impulse.taps[tap]) >= size ? tap : first;
        }
    }
    return first;
}

static bool to_minimum_phase(Taps *taps, const atomic_bool *abandoned, Report *report)
{
    for (size_t index = 0; index < taps->impulse_count; index++) {
        if (abandoned && *abandoned) {
            return report_error(report, taps_path(taps), 0, "the filter is no longer wanted");
        }
        if (!minimum_phase_convert(taps->impulses[index].taps, taps->impulses[index].length)) {
            return memory_ran_out(report);
        }
    }
    taps->latency = 0;
    return true;
}

static void trim(Taps *taps)
{
    const size_t start = taps_onset(taps, silence_below_peak);
    for (size_t index = 0; index < taps->impulse_count; index++) {
        Impulse *impulse = &taps->impulses[index];
        if (impulse->length > start) {
            impulse->length -= start;
            memmove(impulse->taps, impulse->taps + start, impulse->length * sizeof(float));
        } else {
            impulse->length = 1;
            impulse->taps[0] = 0;
        }
    }
    taps->latency -= start < taps->latency ? start : taps->latency;
}

static void cut_and_fade(Taps *taps, size_t length, size_t fade)
{
    const size_t longest = taps_length(taps);
    if (length == 0 || length >= longest) {
        length = longest;
    } else if (fade == 0) {
        fade = length / 10;
    }
    fade = fade < length ? fade : length;
    for (size_t index = 0; index < taps->impulse_count; index++) {
        Impulse *impulse = &taps->impulses[index];
        impulse->length = impulse->length < length ? impulse->length : length;
        for (size_t tap = length - fade; tap < impulse->length; tap++) {
            const double left = (double)(length - tap) / (double)(fade + 1);
            impulse->taps[tap] *= (float)(0.5 - 0.5 * cos(M_PI * left));
        }
    }
    taps->latency = taps->latency < length ? taps->latency : length - 1;
}

static bool reverse(Taps *taps, Report *report)
{
    const size_t length = taps_length(taps);
    if (!taps_within_limits(length, (uint64_t)length * taps->impulse_count, taps_path(taps), 0,
                            report)) {
        return false;
    }
    for (size_t index = 0; index < taps->impulse_count; index++) {
        if (!taps_resize_impulse(taps, index, length, report)) {
            return false;
        }
        float *first = taps->impulses[index].taps;
        for (float *last = first + length - 1; first < last; first++, last--) {
            const float early = *first;
            *first = *last;
            *last = early;
        }
    }
    taps->latency = taps->latency && !taps->latency_is_lead ? length - 1 - taps->latency : 0;
    return true;
}

static bool delay(Taps *taps, size_t frames, Report *report)
{
    if (!taps_within_limits((uint64_t)taps_length(taps) + frames,
                            taps_stored(taps) + (uint64_t)frames * taps->impulse_count,
                            taps_path(taps), 0, report)) {
        return false;
    }
    for (size_t index = 0; frames && index < taps->impulse_count; index++) {
        const size_t length = taps->impulses[index].length;
        if (!taps_resize_impulse(taps, index, length + frames, report)) {
            return false;
        }
        float *moved = taps->impulses[index].taps;
        memmove(moved + frames, moved, length * sizeof *moved);
        memset(moved, 0, frames * sizeof *moved);
    }
    return true;
}

bool taps_add_latency(Taps *taps, size_t frames, Report *report)
{
    const size_t latency = taps->latency + frames;
    const bool good = taps_shape(taps, &(Shaping){.pre_delay.frames = (uint32_t)frames}, report);
    taps->latency = good ? latency : taps->latency;
    return good;
}

bool taps_shape_start(Taps *taps, const Shaping *shaping, Report *report)
{
    if (taps->impulse_count == 0) {
        return true;
    }
    if (shaping->minimum_phase && !to_minimum_phase(taps, shaping->abandoned, report)) {
        return false;
    }
    if (shaping->trim) {
        trim(taps);
    }
    if (shaping->peak_latency) {
        taps->latency = taps_onset(taps, 1); /* so that it stays on a frame */
    }
    return true;
}

bool taps_shape(Taps *taps, const Shaping *shaping, Report *report)
{
    if (taps->impulse_count == 0) {
        return true;
    }
    cut_and_fade(taps, span_frames(shaping->length, taps->rate),
                 span_frames(shaping->fade, taps->rate));
    if (shaping->reverse && !reverse(taps, report)) {
        return false;
    }
    if (shaping->peak_latency) {
        taps->latency = taps_onset(taps, 1);
    }
    return taps_normalise(taps, shaping->normalise, report) &&
           delay(taps, span_frames(shaping->pre_delay, taps->rate), report);
}
