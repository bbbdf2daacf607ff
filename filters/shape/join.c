/* Putting the channels of several files side by side. */
#include "filters/load.h"

bool taps_as_channels(Taps *taps, const char *path, Report *report)
{
    if (taps->inputs == 1 && taps->outputs == 1 && taps->path_count == 1) {
        taps_drop_unused(taps);
        taps->inputs = taps->outputs = 0;
        taps->path_count = 0;
    }
    return taps->inputs == 0 ||
           report_error(report, path, 0,
                        "this describes its own routing, so it has no channels to pick or join");
}

/* An EQ is designed at the running rate, to which the others would have to come anyway. */
static bool share_rate(Taps *taps, Taps *more, const char *path, Report *report)
{
    const Taps *designed = taps->rate_origin == RATE_DESIGNED ? taps : more;
    if (designed->rate_origin != RATE_DESIGNED) {
        return more->rate == taps->rate ||
               report_error(report, path, 0, "its rate is %u Hz, but the first file's is %u Hz",
                            more->rate, taps->rate);
    }
    Taps *other = designed == taps ? more : taps;
    taps->rate_origin = RATE_DESIGNED;
    taps->file_rate = designed->rate;
    return other->rate == designed->rate || taps_resample(other, designed->rate, report);
}

static bool raise_latency(Taps *taps, size_t latency, Report *report)
{
    const size_t delay = latency > taps->latency ? latency - taps->latency : 0;
    taps->latency += delay;
    return taps_shape(taps, &(Shaping){.pre_delay.frames = (uint32_t)delay}, report);
}

bool taps_join(Taps *taps, Taps *more, const char *path, Report *report)
{
    bool good = taps_as_channels(more, path, report) && share_rate(taps, more, path, report) &&
                raise_latency(taps, more->latency, report) &&
                raise_latency(more, taps->latency, report);
    for (size_t index = 0; good && index < more->impulse_count; index++) {
        good = taps_add_copy(taps, more->impulses[index], report);
    }
    taps->follows_rate |= more->follows_rate;
    taps->part_assumed |= more->part_assumed;
    taps->by_device |= more->by_device;
    return good;
}
