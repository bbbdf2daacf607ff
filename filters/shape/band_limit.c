/* A low cut and a high cut, folded into the taps. */
#include <math.h>

#include "filters/design/cascade.h"
#include "filters/load.h"
#include "filters/memory.h"

/* What is dropped of the ringing, against the response's RMS gain. It bounds the error. */
static const double tolerance = 1e-5;
static const double decays_to_silence = 20;
static const double highest_share_of_rate = 0.49;

static size_t useful_length(const double *samples, size_t least, size_t length)
{
    double energy = 0;
    for (size_t tap = 0; tap < length; tap++) {
        energy += samples[tap] * samples[tap];
    }
    double allowed = tolerance * sqrt(energy);
    while (length > least && fabs(samples[length - 1]) <= allowed) {
        allowed -= fabs(samples[--length]);
    }
    return length;
}

static bool filter_impulse(Taps *taps, size_t index, const Section *sections, size_t count,
                           Report *report)
{
    const Impulse *impulse = &taps->impulses[index];
    const size_t ringing = (size_t)(decays_to_silence * section_decay(&sections[count - 1]));
    const size_t room = ((impulse->length + ringing) / CASCADE_BLOCK + 2) * CASCADE_BLOCK;
    double *samples = memory_take(room, sizeof *samples, report);
    if (!samples) {
        return false;
    }
    for (size_t tap = 0; tap < impulse->length; tap++) {
        samples[tap] = impulse->taps[tap];
    }
    cascade_run(sections, count, samples, room);
    const bool good =
        taps_resize_impulse(taps, index, useful_length(samples, impulse->length, room), report);
    for (size_t tap = 0; good && tap < impulse->length; tap++) {
        impulse->taps[tap] = (float)samples[tap];
    }
    free(samples);
    return good;
}

bool taps_limit_band(Taps *taps, double low, double high, Report *report)
{
    Section sections[2];
    size_t count = 0;
    const double angle_a_hertz = 2 * M_PI / taps->rate;
    if (high > 0 && high < highest_share_of_rate * taps->rate) {
        sections[count++] = section_design(SECTION_LOW_PASS, high * angle_a_hertz, 0, M_SQRT1_2);
    }
    if (low > 0) {
        sections[count++] = section_design(SECTION_HIGH_PASS, low * angle_a_hertz, 0, M_SQRT1_2);
    }
    cascade_sort(sections, count);
    bool good = true;
    for (size_t index = 0; good && count > 0 && index < taps->impulse_count; index++) {
        good = filter_impulse(taps, index, sections, count, report);
    }
    return good;
}
