#include "cli/latency/measure.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "cli/latency/probe.h"
#include "filters/status.h"

#ifdef FIRTREE_HAVE_JACK
#include "cli/latency/jack_loop.h"
#endif

enum { ATTEMPTS = 3, LEAST_LENGTH = 4096, MOST_LENGTH = 1 << 22, LEAST_PERIODS = 8 };

static size_t length_choose(const MeasureSettings *settings, const Stream *stream)
{
    const size_t wish =
        settings->length.given ? duration_frames(settings->length, stream->rate) : stream->rate;
    const size_t least = (size_t)fmax(LEAST_LENGTH, LEAST_PERIODS * stream->period);
    return wish < least ? least : wish > MOST_LENGTH ? MOST_LENGTH : wish;
}

/* Fresh noise each time, or what an earlier run left in a long delay could pass for an echo. */
static uint64_t seed_draw(void)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return (uint64_t)now.tv_sec << 32 | (uint64_t)now.tv_nsec;
}

static bool attempt(const MeasureSettings *settings, Stream *stream, Probe *probe,
                    Measurement *measurement, Report *report)
{
    const double level = pow(10, settings->level_db / 20);
    Noise *noise = noise_create(length_choose(settings, stream), level, seed_draw());
    const uint32_t period = stream->period;
    const uint32_t xruns = stream->xruns;
    if (!probe_play(probe, noise, stream, report)) {
        return false;
    }
    measurement->rate = stream->rate;
    measurement->period = stream->period;
    measurement->xruns = stream->xruns - xruns;
    measurement->length = noise_length(noise);
    free(measurement->response);
    measurement->response = calloc(measurement->length, sizeof(float));
    if (!measurement->response) {
        return report_status(report, NULL, FIRTREE_NO_MEMORY);
    }
    /* PortAudio has no bare loop to measure, but none can be shorter than one call. */
    Echo bare = {.verdict = ECHO_FOUND, .delay = measurement->period};
    if (probe->channels > 1) {
        bare = noise_find(noise, probe->recordings[1], measurement->response);
        bare.verdict = period == measurement->period ? bare.verdict : ECHO_UNSTEADY;
    }
    Echo *echo = &measurement->echo;
    *echo = noise_find(noise, probe->recordings[0], measurement->response);
    if (echo->verdict == ECHO_FOUND && bare.verdict != ECHO_FOUND) {
        echo->verdict = ECHO_UNSTEADY;
    }
    measurement->loop = (int64_t)bare.delay;
    measurement->added = (int64_t)echo->delay - measurement->loop;
    return true;
}

static bool loop_close(Stream *stream, const Route *route, Stream **wire, Measurement *measurement,
                       Report *report)
{
#ifdef FIRTREE_HAVE_JACK
    if (stream->backend->kind == BACKEND_JACK) {
        return jack_loop_close(stream, route, wire, measurement, report);
    }
#endif
    (void)route, (void)wire, (void)report;
    snprintf(measurement->to, sizeof measurement->to, "%s", stream->name);
    snprintf(measurement->from, sizeof measurement->from, "%s", stream->name);
    return true;
}

static int64_t loop_reported(Stream *stream, const Measurement *measurement)
{
#ifdef FIRTREE_HAVE_JACK
    if (stream->backend->kind == BACKEND_JACK) {
        return jack_loop_reported(stream, measurement);
    }
#endif
    return stream->device_delay - measurement->loop;
}

static bool stream_measure(const MeasureSettings *settings, Stream *stream, Stream **wire,
                           Probe *probe, Measurement *measurement, Report *report)
{
    probe->channels = stream->backend->kind == BACKEND_JACK ? 2 : 1;
    const StreamLayout layout = {.inputs = probe->channels,
                                 .outputs = probe->channels,
                                 .period = settings->period,
                                 .input_labels = {{.name = "in"}, {.name = "bare_in"}},
                                 .output_labels = {{.name = "out"}, {.name = "bare_out"}},
                                 .terminal = true};
    stream->process = probe_process;
    stream->user = probe;
    if (!stream->backend->configure(stream, &layout, report) ||
        !stream->backend->start(stream, report) ||
        !loop_close(stream, &settings->route, wire, measurement, report)) {
        return false;
    }
    for (int count = 0; count < ATTEMPTS; count++) {
        if (!attempt(settings, stream, probe, measurement, report)) {
            return false;
        }
        if (measurement->echo.verdict == ECHO_FOUND || measurement->echo.verdict == ECHO_NONE) {
            break;
        }
    }
    measurement->reported = loop_reported(stream, measurement);
    return true;
}

bool measure(const MeasureSettings *settings, Measurement *measurement, Report *report)
{
    *measurement = (Measurement){0};
    Stream *stream = stream_open(&settings->stream, "firtree-latency", report);
    if (!stream) {
        return false;
    }
    stream_check_wishes(stream, settings->stream.rate, settings->period, report);
    measurement->backend = stream->backend;
    Probe probe = {0};
    Stream *wire = NULL;
    const bool measured = stream_measure(settings, stream, &wire, &probe, measurement, report);
    stream_close(wire);
    stream_close(stream);
    probe_clear(&probe);
    return measured;
}
