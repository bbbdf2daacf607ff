#include "plugin/feeder.h"

#include <math.h>
#include <string.h>

/* Samples stop sooner than peaks, so that a stalled window does not fill its host's queue. */
enum { PEAK_SECONDS = 2, SAMPLE_RUNS_PER_SECOND = 4, DUE_FRAMES = 512 };

void feeder_restart(Feeder *feeder)
{
    memset(&feeder->feed, 0, offsetof(Feed, frames));
}

void feeder_ask(Feeder *feeder, FeedWish wish, uint32_t rate)
{
    if (feeder->peaks_left == 0) {
        feeder_restart(feeder);
        feeder->unbroken = false;
    }
    feeder->peaks_left = PEAK_SECONDS * rate;
    feeder->samples_left = wish == FEED_SAMPLES ? rate / SAMPLE_RUNS_PER_SECOND : 0;
}

static uint32_t at_most(uint32_t count, uint32_t limit)
{
    return count < limit ? count : limit;
}

/* A NULL buffer is silence. A NaN is no peak. */
static void note_channel(Feed *feed, Side side, uint32_t channel, const float *samples,
                         uint32_t frames, uint32_t kept)
{
    float peak = feed->peaks[side][channel];
    for (uint32_t n = 0; samples && n < frames; n++) {
        peak = fabsf(samples[n]) > peak ? fabsf(samples[n]) : peak;
    }
    feed->peaks[side][channel] = peak;
    for (uint32_t n = 0; channel < FEED_CHANNELS && n < kept; n++) {
        feed->frames[feed->count + n][side][channel] = samples ? samples[n] : 0;
    }
}

/* Returns how many of the call's frames are to be kept. */
static uint32_t make_room(Feeder *feeder, uint32_t frames)
{
    Feed *feed = &feeder->feed;
    const uint32_t kept = feeder->samples_left > 0 ? at_most(frames, FEED_FRAMES) : 0;
    if (feed->count > 0 && (!feeder->unbroken || feed->count + kept > FEED_FRAMES)) {
        feed->count = 0;
        feeder->unbroken = false;
    }
    if (feed->count == 0) {
        feed->follows = feeder->unbroken;
    }
    feeder->unbroken = kept == frames;
    return kept;
}

bool feeder_process(Feeder *feeder, const Variant *variant, firtree_engine *engine,
                    const float *const *inputs, float *const *outputs, uint32_t frames)
{
    Feed *feed = &feeder->feed;
    const uint32_t kept = frames > 0 ? make_room(feeder, frames) : 0;
    for (uint32_t channel = 0; channel < variant->inputs; channel++) {
        note_channel(feed, SIDE_IN, channel, inputs[channel], frames, kept);
    }
    firtree_process(engine, inputs, outputs, frames);
    for (uint32_t channel = 0; channel < variant->outputs; channel++) {
        note_channel(feed, SIDE_OUT, channel, outputs[channel], frames, kept);
    }
    feed->span += frames;
    feed->count += kept;
    feeder->samples_left -= at_most(frames, feeder->samples_left);
    feeder->peaks_left -= at_most(frames, feeder->peaks_left);
    return feeder->peaks_left > 0;
}

bool feeder_is_due(const Feeder *feeder)
{
    return feeder->feed.span >= DUE_FRAMES;
}
