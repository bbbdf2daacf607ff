#include "cli/live/pipewire/relay.h"

#include <stdlib.h>
#include <string.h>

#include "cli/clock.h"
#include "filters/status.h"

/* Four times the longest quantum, for a stream that PipeWire resamples. That also makes the count
 * of frames jitter. */
enum { MOST_FRAMES = 32768, JITTER_FRAMES = 2 };

static const float LOAD_SMOOTHING = 0.1F;

bool relay_init(Relay *relay, Stream *stream, uint32_t inputs, uint32_t outputs, Report *report)
{
    const size_t bytes = (size_t)outputs * MOST_FRAMES * sizeof(float);
    relay->stream = stream;
    relay->inputs = inputs;
    relay->outputs = outputs;
    relay->broken = true;
    relay->held = malloc(bytes);
    if (!relay->held) {
        return report_status(report, NULL, FIRTREE_NO_MEMORY);
    }
    explicit_bzero(relay->held, bytes); /* calloc() would leave fresh pages */
    return true;
}

void relay_clear(Relay *relay)
{
    free(relay->held);
}

static bool is_near(size_t frames, size_t other)
{
    return frames <= other + JITTER_FRAMES && other <= frames + JITTER_FRAMES;
}

static void cycle_note(Relay *relay, size_t frames, double time)
{
    Stream *stream = relay->stream;
    const double longest = (double)SPA_MAX(frames, relay->last_frames) / stream->rate;
    if (atomic_exchange(&relay->broken, false)) {
        stream->restart(stream->user);
    } else if (time - relay->last_time > 1.5 * longest) {
        stream->xruns++;
    }
    if (is_near(frames, relay->last_frames) && !is_near(frames, stream->period)) {
        stream->period = (unsigned)frames;
    }
    relay->last_frames = frames;
    relay->last_time = time;
}

void relay_take(Relay *relay, const struct spa_buffer *buffer, double time)
{
    const float *inputs[FIRTREE_MAX_CHANNELS];
    float *outputs[FIRTREE_MAX_CHANNELS];
    size_t frames = buffer->n_datas < relay->inputs ? 0 : MOST_FRAMES;
    for (uint32_t input = 0; frames > 0 && input < relay->inputs; input++) {
        const struct spa_data *data = &buffer->datas[input];
        const uint32_t offset = SPA_MIN(data->chunk->offset, data->maxsize);
        const size_t bytes = SPA_MIN(data->chunk->size, data->maxsize - offset);
        inputs[input] = data->data ? (const float *)data->data + offset / sizeof(float) : NULL;
        frames = SPA_MIN(frames, bytes / sizeof(float));
    }
    relay->held_frames = frames;
    if (frames == 0) {
        return;
    }
    for (uint32_t output = 0; output < relay->outputs; output++) {
        outputs[output] = relay->held + (size_t)output * MOST_FRAMES;
    }
    const double start = seconds_now();
    Stream *stream = relay->stream;
    cycle_note(relay, frames, time);
    stream->process(stream->user, inputs, outputs, frames);
    const float load = (float)((seconds_now() - start) * stream->rate / (double)frames);
    relay->load = relay->load + LOAD_SMOOTHING * (load - relay->load);
}

void relay_pad(Relay *relay, size_t frames)
{
    const size_t held = relay->held_frames;
    if (held == 0 || held >= frames || frames > MOST_FRAMES) {
        return;
    }
    for (uint32_t output = 0; output < relay->outputs; output++) {
        float *rest = relay->held + (size_t)output * MOST_FRAMES + held;
        memset(rest, 0, (frames - held) * sizeof *rest);
    }
    relay->held_frames = frames;
}

void relay_give(Relay *relay, struct spa_buffer *buffer)
{
    for (uint32_t output = 0; output < buffer->n_datas; output++) {
        const struct spa_data *data = &buffer->datas[output];
        size_t bytes = 0;
        if (data->data && output < relay->outputs) {
            bytes = SPA_MIN(relay->held_frames * sizeof(float), data->maxsize);
            memcpy(data->data, relay->held + (size_t)output * MOST_FRAMES, bytes);
        }
        *data->chunk = (struct spa_chunk){.size = (uint32_t)bytes, .stride = sizeof(float)};
    }
    relay->held_frames = 0;
}
