#include "cli/live/pipewire/sink.h"

#include <spa/param/audio/format-utils.h>
#include <spa/param/props.h>
#include <stdio.h>
#include <unistd.h>

#include "cli/clock.h"
#include "cli/live/wake.h"

enum { POD_BYTES = 1024, SURROUND_CHANNELS = 8, STUCK_CYCLES = 8 };

bool sink_rates_differ(const Sink *sink)
{
    const unsigned input = sink->input.rate;
    const unsigned output = sink->output.rate;
    return input && output && input != output;
}

bool sink_is_stuck(const Sink *sink)
{
    return sink->untaken >= STUCK_CYCLES;
}

/* [audio thread] */
static void on_input_process(void *user)
{
    Sink *sink = ((SinkEnd *)user)->sink;
    struct pw_stream *stream = sink->input.stream;
    sink->in_cycle = true;
    struct pw_stream *output = sink_rates_differ(sink) ? NULL : sink->playing;
    sink->untaken = output && sink->relay.held_frames ? sink->untaken + 1 : 0;
    struct pw_time time = {0};
    pw_stream_get_time_n(stream, &time, sizeof time);
    const double seconds = time.rate.denom ? (double)time.ticks / time.rate.denom : 0;
    for (struct pw_buffer *buffer; (buffer = pw_stream_dequeue_buffer(stream));) {
        if (output) {
            relay_take(&sink->relay, buffer->buffer, seconds);
        } else {
            sink->relay.broken = true;
            sink->relay.held_frames = 0;
        }
        pw_stream_queue_buffer(stream, buffer);
    }
    /* When the quantum grows, PipeWire 1.x may give a short buffer. Passed on as it is, that would
     * be held back, and all that follows would lag by as much. */
    const struct spa_io_position *position = sink->input.position;
    if (position && position->clock.rate.denom == sink->input.rate) {
        relay_pad(&sink->relay, position->clock.duration);
    }
    /* Its device waits for it, even where there is nothing to give. */
    output = sink->playing;
    if (output) {
        pw_stream_trigger_process(output);
    }
    sink->in_cycle = false;
}

/* [audio thread] */
static void on_output_process(void *user)
{
    SinkEnd *end = user;
    Relay *relay = &end->sink->relay;
    struct pw_buffer *buffer = relay->held_frames ? pw_stream_dequeue_buffer(end->stream) : NULL;
    if (buffer) {
        relay_give(relay, buffer->buffer);
        pw_stream_queue_buffer(end->stream, buffer);
    }
}

static void on_state(void *user, enum pw_stream_state old, enum pw_stream_state state,
                     const char *error)
{
    (void)old, (void)error;
    SinkEnd *end = user;
    Sink *sink = end->sink;
    const bool running = state == PW_STREAM_STATE_STREAMING;
    end->failed |= state == PW_STREAM_STATE_ERROR || state == PW_STREAM_STATE_UNCONNECTED;
    if (end == &sink->output) {
        sink->playing = running ? end->stream : NULL;
    } else {
        sink->relay.stream->idle = !running;
    }
    if (!running) {
        sink->relay.broken = true;
    }
    /* What was on its way would be heard when the next sound starts. */
    if (state == PW_STREAM_STATE_PAUSED && old == PW_STREAM_STATE_STREAMING) {
        pw_stream_flush(end->stream, false);
    }
    wake_up();
}

/* Each end tells what lies beyond the other, and the filter's delay. */
static void latency_pass(const SinkEnd *from, const SinkEnd *to)
{
    if (!to->stream) {
        return;
    }
    struct spa_latency_info latency = from->beyond;
    latency.direction = to == &to->sink->input ? SPA_DIRECTION_INPUT : SPA_DIRECTION_OUTPUT;
    latency.min_rate += to->sink->delay;
    latency.max_rate += to->sink->delay;
    uint8_t bytes[POD_BYTES];
    struct spa_pod_builder builder = SPA_POD_BUILDER_INIT(bytes, sizeof bytes);
    const struct spa_pod *param = spa_latency_build(&builder, SPA_PARAM_Latency, &latency);
    pw_stream_update_params(to->stream, &param, 1);
}

void sink_set_delay(Sink *sink, uint32_t frames)
{
    sink->delay = frames;
    latency_pass(&sink->input, &sink->output);
    latency_pass(&sink->output, &sink->input);
}

/* Where a sink has a soft volume, that is the one that it applies. */
static void volume_publish(Sink *sink)
{
    Volume unity = volume_unity(sink->relay.inputs);
    float muted = sink->shown.muted;
    float never = 0;
    pw_stream_set_control(sink->input.stream, SPA_PROP_channelVolumes, sink->shown.channels,
                          sink->shown.gains, SPA_PROP_mute, 1, &muted, SPA_PROP_softVolumes,
                          unity.channels, unity.gains, SPA_PROP_softMute, 1, &never, 0);
    /* PipeWire 1.4 tells nobody of that until the sink has played, so the volume keys would step
     * from a stale level. It does tell of a change in the stream's own Props. */
    uint8_t bytes[POD_BYTES];
    struct spa_pod_builder builder = SPA_POD_BUILDER_INIT(bytes, sizeof bytes);
    const struct spa_pod *param = volume_write(&sink->shown, SPA_PARAM_Props, &builder);
    pw_stream_update_params(sink->input.stream, &param, 1);
}

void sink_show_volume(Sink *sink, const Volume *volume)
{
    const Volume unity = volume_unity(sink->relay.inputs);
    const Volume fitted = volume_fit(volume, &unity);
    if (sink->input.stream && pw_stream_get_control(sink->input.stream, SPA_PROP_softVolumes) &&
        !volume_equal(&fitted, &sink->shown)) {
        sink->shown = fitted;
        volume_publish(sink);
    }
}

static void volume_take(Sink *sink, const struct spa_pod *props)
{
    const Volume unity = volume_unity(sink->relay.inputs);
    Volume asked = sink->shown;
    if (sink->shown.channels && volume_read(&asked, props)) {
        sink->shown = volume_fit(&asked, &unity);
        volume_publish(sink);
        sink->volume_asked(sink->user, &sink->shown);
    }
}

static void on_param(void *user, uint32_t id, const struct spa_pod *param)
{
    SinkEnd *end = user;
    Sink *sink = end->sink;
    const bool is_input = end == &sink->input;
    if (id == SPA_PARAM_Format) {
        struct spa_audio_info_raw format = {0};
        end->rate = param && spa_format_audio_raw_parse(param, &format) >= 0 ? format.rate : 0;
        if (is_input && end->rate) {
            sink->relay.stream->rate = end->rate;
        }
        wake_up();
    } else if (id == SPA_PARAM_Latency && param && spa_latency_parse(param, &end->beyond) >= 0) {
        /* At this end too, where PipeWire 1.4 has just put the new latency in place of ours. */
        sink_set_delay(sink, sink->delay);
    } else if (id == SPA_PARAM_Props && is_input) {
        volume_take(sink, param);
    }
}

static void on_io(void *user, uint32_t id, void *area, uint32_t size)
{
    (void)size;
    if (id == SPA_IO_Position) {
        ((SinkEnd *)user)->position = area;
    }
}

/* So that the audio thread meets no fresh page. */
static void on_buffer(void *user, struct pw_buffer *buffer)
{
    (void)user;
    for (uint32_t index = 0; index < buffer->buffer->n_datas; index++) {
        const struct spa_data *data = &buffer->buffer->datas[index];
        if (data->data && data->type == SPA_DATA_MemPtr) {
            memset(data->data, 0, data->maxsize);
        }
    }
}

/* The order of a WAV file's channels. Other counts have no names, and go in order. */
static void positions_fill(struct spa_audio_info_raw *format)
{
    static const uint32_t surround[SURROUND_CHANNELS] = {
        SPA_AUDIO_CHANNEL_FL, SPA_AUDIO_CHANNEL_FR, SPA_AUDIO_CHANNEL_FC, SPA_AUDIO_CHANNEL_LFE,
        SPA_AUDIO_CHANNEL_RL, SPA_AUDIO_CHANNEL_RR, SPA_AUDIO_CHANNEL_SL, SPA_AUDIO_CHANNEL_SR};
    const uint32_t count = format->channels;
    const bool named = count % 2 == 0 && count <= SURROUND_CHANNELS;
    for (uint32_t channel = 0; channel < count; channel++) {
        const uint32_t place = count == 4 && channel >= 2 ? channel + 2 : channel;
        format->position[channel] = count == 1 ? SPA_AUDIO_CHANNEL_MONO
                                    : named    ? surround[place]
                                               : SPA_AUDIO_CHANNEL_AUX0 + channel;
    }
}

/* Takes the properties over, which may be NULL for want of memory. */
static void end_open(Sink *sink, SinkEnd *end, struct pw_properties *properties, uint32_t rate)
{
    static const struct pw_stream_events events[] = {
        {PW_VERSION_STREAM_EVENTS, .state_changed = on_state, .param_changed = on_param,
         .add_buffer = on_buffer, .process = on_output_process},
        {PW_VERSION_STREAM_EVENTS, .state_changed = on_state, .param_changed = on_param,
         .io_changed = on_io, .add_buffer = on_buffer, .process = on_input_process},
    };
    const bool is_input = end == &sink->input;
    end->sink = sink;
    if (properties) {
        /* One group keeps both on one clock, and the other keeps them from being linked. */
        pw_properties_set(properties, PW_KEY_NODE_GROUP, sink->group);
        pw_properties_set(properties, PW_KEY_NODE_LINK_GROUP, sink->group);
        pw_properties_set(properties, PW_KEY_NODE_VIRTUAL, "true");
        pw_properties_set(properties, "resample.prefill", "true");
        pw_properties_set(properties, "state.restore-props", "false");
        end->stream = pw_stream_new(sink->connection->stream_core, sink->name, properties);
    }
    end->failed = !end->stream;
    if (end->failed) {
        return;
    }
    pw_stream_add_listener(end->stream, &end->listener, &events[is_input], end);
    struct spa_audio_info_raw format = {
        .format = SPA_AUDIO_FORMAT_F32P,
        .rate = rate,
        .channels = is_input ? sink->relay.inputs : sink->relay.outputs,
    };
    positions_fill(&format);
    uint8_t bytes[POD_BYTES];
    struct spa_pod_builder builder = SPA_POD_BUILDER_INIT(bytes, sizeof bytes);
    const struct spa_pod *param =
        spa_format_audio_raw_build(&builder, SPA_PARAM_EnumFormat, &format);
    const unsigned flags = PW_STREAM_FLAG_MAP_BUFFERS | PW_STREAM_FLAG_RT_PROCESS |
                           (is_input ? 0 : PW_STREAM_FLAG_AUTOCONNECT | PW_STREAM_FLAG_TRIGGER);
    end->failed =
        pw_stream_connect(end->stream, is_input ? PW_DIRECTION_INPUT : PW_DIRECTION_OUTPUT,
                          PW_ID_ANY, flags, &param, 1) < 0;
    if (!end->failed) {
        sink_set_delay(sink, sink->delay);
    }
}

static void end_close(SinkEnd *end)
{
    if (end->stream) {
        pw_stream_set_active(end->stream, false);
        spa_hook_remove(&end->listener);
        pw_stream_destroy(end->stream);
    }
    end->stream = NULL;
    end->position = NULL;
    end->rate = 0;
    end->failed = end->linked = false;
    end->beyond = (struct spa_latency_info){0};
}

void sink_open(Sink *sink, const char *filters, const char *description, int32_t priority)
{
    if (!sink->group[0]) {
        snprintf(sink->group, sizeof sink->group, "firtree-%d-%.0f", getpid(), 1e6 * seconds_now());
    }
    /* WirePlumber 0.4 restores an old volume to any sink that has no routes. That would pass for a
     * volume key, and move the output's. */
    struct pw_properties *properties = pw_properties_new(
        PW_KEY_MEDIA_CLASS, "Audio/Sink", PW_KEY_NODE_NAME, sink->name, PW_KEY_NODE_DESCRIPTION,
        description, KEY_FILTERS, filters, "device.routes", "1", NULL);
    if (properties) {
        pw_properties_setf(properties, PW_KEY_PRIORITY_SESSION, "%d", priority);
    }
    sink->shown = (Volume){0};
    end_open(sink, &sink->input, properties, 0);
}

void sink_connect(Sink *sink, uint64_t output_serial, uint32_t rate)
{
    /* It must never fall back to an output that the filter was not made for. */
    struct pw_properties *properties =
        pw_properties_new(PW_KEY_NODE_PASSIVE, "true", PW_KEY_NODE_DONT_RECONNECT, "true",
                          "node.dont-fallback", "true", NULL);
    if (properties) {
        pw_properties_setf(properties, PW_KEY_NODE_NAME, "%s.output", sink->name);
        pw_properties_setf(properties, PW_KEY_TARGET_OBJECT, "%" PRIu64, output_serial);
    }
    end_open(sink, &sink->output, properties, rate);
}

void sink_disconnect(Sink *sink)
{
    sink->playing = NULL;
    while (sink->in_cycle) {
        usleep(100);
    }
    end_close(&sink->output);
    sink->untaken = 0;
    sink->relay.broken = true;
}

void sink_close(Sink *sink)
{
    sink_disconnect(sink);
    end_close(&sink->input);
    if (sink->relay.stream) {
        sink->relay.stream->idle = true;
    }
}

void sink_describe(Sink *sink, const char *description)
{
    const struct spa_dict_item item = {PW_KEY_NODE_DESCRIPTION, description};
    if (sink->input.stream) {
        pw_stream_update_properties(sink->input.stream, &SPA_DICT_INIT(&item, 1));
    }
}
