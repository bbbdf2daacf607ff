#include "cli/latency/jack_loop.h"

#include <poll.h>
#include <stdio.h>
#include <string.h>

#include "cli/live/jack/backend.h"
#include "cli/live/signals.h"

/* A script may start a client and measure it at once. */
enum { PATIENCE_MILLISECONDS = 3000, WAIT_MILLISECONDS = 50 };

static jack_port_t *port_find(jack_client_t *client, const char *pattern, const char *owner,
                              unsigned long flags, Report *report)
{
    const char *kind = flags & JackPortIsInput ? "input" : "output";
    JackSide found = {0};
    if (pattern) {
        jack_ports_find(client, pattern, flags, &found);
    } else if (owner) {
        jack_ports_of(client, owner, flags, &found);
    } else {
        jack_ports_find(client, "*", flags | JackPortIsPhysical, &found);
    }
    if (found.count > 0) {
        return found.ports[0];
    }
    if (pattern) {
        report_error(report, NULL, 0, "no JACK %s port matches '%s'", kind, pattern);
    } else if (owner) {
        report_error(report, NULL, 0, "JACK has no client '%s' with an audio %s", owner, kind);
    } else {
        report_error(report, NULL, 0, "JACK has no sound card; use --through, or --to and --from");
    }
    return NULL;
}

static bool loop_try(const JackPorts *own, const Route *route, Measurement *measurement,
                     Report *report)
{
    jack_client_t *client = own->client;
    const jack_port_t *to = port_find(client, route->to, route->through, JackPortIsInput, report);
    const jack_port_t *from =
        port_find(client, route->from, route->through, JackPortIsOutput, report);
    if (!to || !from) {
        return false;
    }
    snprintf(measurement->to, sizeof measurement->to, "%s", jack_port_name(to));
    snprintf(measurement->from, sizeof measurement->from, "%s", jack_port_name(from));
    return (jack_ports_join(client, own->outputs.ports[0], to) &&
            jack_ports_join(client, own->inputs.ports[0], from)) ||
           report_error(report, NULL, 0, "cannot connect to %s and %s", measurement->to,
                        measurement->from);
}

static void wire_process(void *user, const float *const *inputs, float *const *outputs,
                         size_t frames)
{
    (void)user;
    memmove(outputs[0], inputs[0], frames * sizeof(float));
}

/* A client joined to itself would do under jackd, but under PipeWire it hears nothing. */
static bool wire_add(const Stream *stream, Stream **made, Report *report)
{
    char name[64];
    snprintf(name, sizeof name, "%.40s-wire", stream->name);
    Stream *wire = *made = stream_open(&(StreamSettings){.backend = BACKEND_JACK}, name, report);
    const StreamLayout layout = {.inputs = 1, .outputs = 1};
    if (!wire || !wire->backend->configure(wire, &layout, report)) {
        return false;
    }
    wire->process = wire_process;
    const JackPorts *own = jack_stream_ports(stream);
    const JackPorts *its = jack_stream_ports(wire);
    return wire->backend->start(wire, report) &&
           ((jack_ports_join(own->client, own->outputs.ports[1], its->inputs.ports[0]) &&
             jack_ports_join(own->client, own->inputs.ports[1], its->outputs.ports[0])) ||
            report_error(report, NULL, 0, "cannot connect to %s", wire->name));
}

bool jack_loop_close(Stream *stream, const Route *route, Stream **wire, Measurement *measurement,
                     Report *report)
{
    const JackPorts *own = jack_stream_ports(stream);
    Report not_yet = {0};
    for (int waited = 0; waited < PATIENCE_MILLISECONDS && !signals_stop_wanted();
         waited += WAIT_MILLISECONDS) {
        if (loop_try(own, route, measurement, &not_yet)) {
            break;
        }
        poll(NULL, 0, WAIT_MILLISECONDS);
    }
    return loop_try(own, route, measurement, report) && wire_add(stream, wire, report);
}

/* The least of the range is the noise's own way; the most may be another source's. */
static int64_t latency_of(jack_port_t *port, jack_latency_callback_mode_t mode)
{
    jack_latency_range_t range = {0, 0};
    jack_port_get_latency_range(port, mode, &range);
    return range.min;
}

int64_t jack_loop_reported(Stream *stream, const Measurement *measurement)
{
    jack_client_t *client = jack_stream_ports(stream)->client;
    jack_port_t *to = jack_port_by_name(client, measurement->to);
    jack_port_t *from = jack_port_by_name(client, measurement->from);
    if (!to || !from) {
        return 0;
    }
    const int64_t captured = latency_of(from, JackCaptureLatency);
    /* A sound card's figures include the period that the loop itself takes. */
    if ((jack_port_flags(to) | jack_port_flags(from)) & JackPortIsPhysical) {
        return latency_of(to, JackPlaybackLatency) + captured - measurement->loop;
    }
    return captured - latency_of(to, JackCaptureLatency);
}
