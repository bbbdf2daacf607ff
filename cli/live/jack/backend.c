#include "cli/live/jack/backend.h"

#include <jack/thread.h>
#include <stdlib.h>
#include <string.h>

#include "cli/live/jack/wiring.h"
#include "filters/status.h"

typedef struct {
    Stream stream;
    JackPorts ports;
    JackWiring *wiring;
    bool terminal;
    bool started;
    atomic_uint delay;
    atomic_bool server_gone;
} JackStream;

static int on_process(jack_nframes_t frames, void *user)
{
    JackStream *self = user;
    const float *inputs[FIRTREE_MAX_CHANNELS];
    float *outputs[FIRTREE_MAX_CHANNELS];
    /* Inputs come first: a connection from our own output is copied as it is fetched. */
    for (uint32_t index = 0; index < self->ports.inputs.count; index++) {
        inputs[index] = jack_port_get_buffer(self->ports.inputs.ports[index], frames);
    }
    for (uint32_t index = 0; index < self->ports.outputs.count; index++) {
        outputs[index] = jack_port_get_buffer(self->ports.outputs.ports[index], frames);
    }
    self->stream.process(self->stream.user, inputs, outputs, frames);
    return 0;
}

/* Ports that are not connected would only widen the range down to 0. */
static jack_latency_range_t side_latency(const JackSide *side, jack_latency_callback_mode_t mode)
{
    jack_latency_range_t all = {0, 0};
    bool first = true;
    for (uint32_t index = 0; index < side->count; index++) {
        if (jack_port_connected(side->ports[index]) > 0) {
            jack_latency_range_t range;
            jack_port_get_latency_range(side->ports[index], mode, &range);
            all.min = first || range.min < all.min ? range.min : all.min;
            all.max = range.max > all.max ? range.max : all.max;
            first = false;
        }
    }
    return all;
}

static void on_latency(jack_latency_callback_mode_t mode, void *user)
{
    JackStream *self = user;
    const bool downstream = mode == JackCaptureLatency;
    const JackSide *from = downstream ? &self->ports.inputs : &self->ports.outputs;
    const JackSide *to = downstream ? &self->ports.outputs : &self->ports.inputs;
    jack_latency_range_t range = {0, 0};
    if (!self->terminal) {
        const uint32_t delay = self->delay;
        range = side_latency(from, mode);
        range.min += delay;
        range.max += delay;
    }
    for (uint32_t index = 0; index < to->count; index++) {
        jack_port_set_latency_range(to->ports[index], mode, &range);
    }
}

static int on_period(jack_nframes_t frames, void *user)
{
    ((Stream *)user)->period = frames;
    return 0;
}

static int on_rate(jack_nframes_t rate, void *user)
{
    ((Stream *)user)->rate = rate;
    return 0;
}

static int on_xrun(void *user)
{
    ((Stream *)user)->xruns++;
    return 0;
}

static void on_freewheel(int starting, void *user)
{
    ((Stream *)user)->freewheeling = starting != 0;
}

static void on_shutdown(void *user)
{
    ((JackStream *)user)->server_gone = true;
}

static bool stream_configure(Stream *stream, const StreamLayout *layout, Report *report)
{
    JackStream *self = (JackStream *)stream;
    self->terminal = layout->terminal;
    if (!jack_ports_register(&self->ports, layout, report)) {
        return false;
    }
    if (layout->patterns) {
        self->wiring = jack_wiring_create(&self->ports, layout, report);
        return self->wiring != NULL;
    }
    return true;
}

static bool stream_start(Stream *stream, Report *report)
{
    JackStream *self = (JackStream *)stream;
    jack_client_t *client = self->ports.client;
    jack_on_shutdown(client, on_shutdown, self);
    if (jack_set_process_callback(client, on_process, self) != 0 ||
        jack_set_latency_callback(client, on_latency, self) != 0 ||
        jack_set_buffer_size_callback(client, on_period, self) != 0 ||
        jack_set_sample_rate_callback(client, on_rate, self) != 0 ||
        jack_set_xrun_callback(client, on_xrun, self) != 0 ||
        jack_set_freewheel_callback(client, on_freewheel, self) != 0 ||
        jack_activate(client) != 0) {
        return report_error(report, NULL, 0, "the JACK server would not activate the client");
    }
    self->started = true;
    jack_recompute_total_latencies(client);
    if (self->wiring) {
        jack_wiring_begin(self->wiring, report);
    }
    return true;
}

static bool stream_tend(Stream *stream, Report *report)
{
    JackStream *self = (JackStream *)stream;
    if (self->server_gone) {
        return report_error(report, NULL, 0, "the JACK server has stopped");
    }
    if (self->wiring) {
        jack_wiring_tend(self->wiring);
    }
    return true;
}

static void stream_set_delay(Stream *stream, uint32_t frames)
{
    JackStream *self = (JackStream *)stream;
    if (atomic_exchange(&self->delay, frames) != frames && self->started && !self->server_gone) {
        jack_recompute_total_latencies(self->ports.client);
    }
}

static double stream_load(Stream *stream)
{
    return jack_cpu_load(((JackStream *)stream)->ports.client) / 100;
}

static bool stream_promote(Stream *stream, pthread_t thread)
{
    jack_client_t *client = ((JackStream *)stream)->ports.client;
    return !jack_is_realtime(client) ||
           jack_acquire_real_time_scheduling(thread, jack_client_real_time_priority(client)) == 0;
}

static void stream_free(Stream *stream)
{
    JackStream *self = (JackStream *)stream;
    if (self->wiring && self->started && !self->server_gone) {
        jack_wiring_end(self->wiring);
    }
    jack_client_close(self->ports.client);
    jack_wiring_free(self->wiring);
    free(self);
}

/* The library's own words are for its developers, and would break into the status line. */
static void library_message_drop(const char *text)
{
    (void)text;
}

static jack_client_t *client_open(const char *name, bool exact, bool *absent, Report *report)
{
    const int longest = jack_client_name_size() - 2; /* JACK2 refuses the last that it offers */
    if (strlen(name) > (size_t)longest || strchr(name, ':')) {
        report_error(report, NULL, 0, "a JACK client's name has at most %d bytes, and no colon",
                     longest);
        return NULL;
    }
    jack_set_error_function(library_message_drop);
    jack_set_info_function(library_message_drop);
    jack_status_t status = 0;
    jack_client_t *client = jack_client_open(name, JackNoStartServer, &status);
    if (client && exact && strcmp(jack_get_client_name(client), name) != 0) {
        jack_client_close(client);
        report_error(report, NULL, 0, "JACK already has a client named '%s'", name);
        return NULL;
    }
    *absent = !client && (status & JackServerFailed);
    if (*absent) {
        report_error(report, NULL, 0, "no JACK server is running (for PipeWire's, use pw-jack)");
    } else if (!client) {
        report_error(report, NULL, 0, "the JACK server refused the client '%s' (status 0x%x)", name,
                     (unsigned)status);
    }
    return client;
}

/* A name that is taken gets a suffix, unless the user has asked for it. */
static Stream *stream_create(const StreamSettings *settings, const char *usual_name, bool *absent,
                             Report *report)
{
    JackStream *self = calloc(1, sizeof *self);
    if (!self) {
        report_status(report, NULL, FIRTREE_NO_MEMORY);
        return NULL;
    }
    const char *name = settings->name ? settings->name : usual_name;
    jack_client_t *client = client_open(name, settings->name != NULL, absent, report);
    if (!client) {
        free(self);
        return NULL;
    }
    self->ports.client = client;
    self->stream.backend = &jack_backend;
    self->stream.name = jack_get_client_name(client);
    self->stream.rate = jack_get_sample_rate(client);
    self->stream.period = jack_get_buffer_size(client);
    return &self->stream;
}

const JackPorts *jack_stream_ports(const Stream *stream)
{
    return &((const JackStream *)stream)->ports;
}

const Backend jack_backend = {
    .kind = BACKEND_JACK,
    .name = "jack",
    .title = "JACK",
    .noun = "client",
    .has_server = true,
    .open = stream_create,
    .configure = stream_configure,
    .start = stream_start,
    .tend = stream_tend,
    .set_delay = stream_set_delay,
    .load = stream_load,
    .promote = stream_promote,
    .close = stream_free,
};
