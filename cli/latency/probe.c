#include "cli/latency/probe.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>

#include "cli/live/signals.h"
#include "filters/status.h"

enum { WAIT_MILLISECONDS = 20, STALL_SECONDS = 15, SETTLING_PERIODS = 4 };

/* Returns the frames of this call that belong to the measurement. */
static size_t frames_take(Probe *probe, size_t frames)
{
    if (probe->pause > 0) {
        probe->pause -= frames < probe->pause ? frames : probe->pause;
        return 0;
    }
    const size_t left = NOISE_REPEATS * noise_length(probe->noise) - probe->position;
    return frames < left ? frames : left;
}

void probe_process(void *user, const float *const *inputs, float *const *outputs, size_t frames)
{
    Probe *probe = user;
    const size_t count = probe->playing ? frames_take(probe, frames) : 0;
    if (count > 0) {
        const float *noise = noise_samples(probe->noise);
        const size_t length = noise_length(probe->noise);
        const size_t start = probe->position;
        /* Inputs come first, as a server may let them share the outputs' buffers. */
        for (uint32_t channel = 0; channel < probe->channels; channel++) {
            memcpy(probe->recordings[channel] + start, inputs[channel], count * sizeof(float));
        }
        for (uint32_t channel = 0; channel < probe->channels; channel++) {
            for (size_t frame = 0; frame < count; frame++) {
                outputs[channel][frame] = noise[(start + frame) & (length - 1)];
            }
        }
        probe->position = start + count;
        probe->playing = start + count < NOISE_REPEATS * length;
    }
    for (uint32_t channel = 0; channel < probe->channels; channel++) {
        memset(outputs[channel] + count, 0, (frames - count) * sizeof(float));
    }
}

static bool recordings_allocate(Probe *probe)
{
    const size_t bytes = NOISE_REPEATS * noise_length(probe->noise) * sizeof(float);
    for (uint32_t channel = 0; channel < probe->channels; channel++) {
        probe->recordings[channel] = malloc(bytes);
        if (!probe->recordings[channel]) {
            return false;
        }
        explicit_bzero(probe->recordings[channel], bytes); /* calloc() would leave fresh pages */
    }
    return true;
}

static bool end_await(const Probe *probe, Stream *stream, Report *report)
{
    size_t last_position = 0;
    for (int idle = 0; probe->playing; idle += WAIT_MILLISECONDS) {
        if (!stream->backend->tend(stream, report)) {
            return false;
        }
        if (signals_stop_wanted() || signals_take_hangup()) {
            return report_error(report, NULL, 0, "interrupted");
        }
        if (probe->position != last_position) {
            last_position = probe->position;
            idle = 0;
        } else if (idle > 1000 * STALL_SECONDS) {
            return report_error(report, NULL, 0, "no audio has moved for %d seconds",
                                STALL_SECONDS);
        }
        poll(NULL, 0, WAIT_MILLISECONDS);
    }
    return true;
}

bool probe_play(Probe *probe, Noise *noise, Stream *stream, Report *report)
{
    probe_clear(probe);
    probe->noise = noise;
    if (!noise || !recordings_allocate(probe)) {
        return report_status(report, NULL, FIRTREE_NO_MEMORY);
    }
    /* New connections take some cycles to carry sound. */
    probe->pause = stream->rate / 20 + SETTLING_PERIODS * stream->period;
    probe->position = 0;
    probe->playing = true;
    return end_await(probe, stream, report);
}

void probe_clear(Probe *probe)
{
    noise_destroy(probe->noise);
    probe->noise = NULL;
    for (uint32_t channel = 0; channel < probe->channels; channel++) {
        free(probe->recordings[channel]);
        probe->recordings[channel] = NULL;
    }
}
