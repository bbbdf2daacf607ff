/* firtree latency */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "cli/audio_writer.h"
#include "cli/latency/print.h"
#include "cli/live/signals.h"
#include "cli/message.h"

enum { USUAL_LEVEL_DB = -40 };

typedef struct {
    MeasureSettings measure;
    Duration expect;
    Duration max_delay;
    const char *response_path;
    bool json;
} Settings;

static const Option route_options[] = {
    {"through", "CLIENT", option_text, offsetof(Route, through),
     .help = "Loop through this JACK client's first input and output"},
    {"to", "PORT", option_text, offsetof(Route, to), .help = "Send the noise to this JACK port"},
    {"from", "PORT", option_text, offsetof(Route, from), .help = "Take it back from this one"},
    {0},
};

static const Option noise_options[] = {
    {"period", "FRAMES", option_count, offsetof(MeasureSettings, period),
     .help = "PortAudio's period", .least = 1, .most = FIRTREE_OFFLINE_PERIOD},
    {"level", "DB", option_decibels, offsetof(MeasureSettings, level_db),
     .help = "The noise's RMS level; -40 by default", .least = -100, .most = -15},
    {"length", "TIME", option_duration, offsetof(MeasureSettings, length),
     .help = "The longest delay or response to be measured; 1s by default"},
    {0},
};

static const Option result_options[] = {
    {"expect", "FRAMES", option_duration, offsetof(Settings, expect),
     .help = "Fail unless the added delay is exactly this"},
    {"max-delay", "TIME", option_duration, offsetof(Settings, max_delay),
     .help = "Fail if the added delay is longer; under PortAudio, the round trip"},
    {"save-ir", "FILE", option_text, offsetof(Settings, response_path),
     .help = "Save the measured response, as an audio file that loads as a filter"},
    {0},
};

static int latency_run(int argc, char **argv);

const Command latency_command = {
    .name = "latency",
    .operands = "",
    .summary = "Measure the delay of a JACK client or a sound card",
    .description =
        "Sends quiet noise round a loop, and finds the delay by correlation. The added delay is "
        "the round trip less what an empty loop takes. The reported one is what the server or "
        "PortAudio claims instead.\n"
        "With no client or port named, the loop is the sound card's first output and first input, "
        "which need a cable between them.",
    .examples =
        (const char *const[]){
            "firtree latency --through firtree --expect 0",
            "firtree latency --to system:playback_2 --from system:capture_2 --save-ir loop.wav",
            "firtree latency --device USB --period 128 --max-delay 10ms",
            NULL,
        },
    .groups =
        (const OptionGroup[]){
            {"The loop", route_options, offsetof(Settings, measure.route)},
            {NULL, stream_options, offsetof(Settings, measure.stream)},
            {NULL, rate_options, offsetof(Settings, measure.stream.rate)},
            {NULL, noise_options, offsetof(Settings, measure)},
            {"The result", result_options, 0},
            {NULL, json_options, offsetof(Settings, json)},
            {0},
        },
    .run = latency_run,
};

static bool echo_check(const Measurement *measurement, Report *report)
{
    switch (measurement->echo.verdict) {
    case ECHO_NONE:
        return report_error(report, NULL, 0, "no signal: what was sent to %s did not come from %s",
                            measurement->to, measurement->from);
    case ECHO_TOO_LATE:
        return report_error(report, NULL, 0, "the delay is over %zu frames; raise --length",
                            measurement->length);
    case ECHO_UNSTEADY:
        return report_error(report, NULL, 0, "the delay or the gain kept changing");
    default:
        return true;
    }
}

static void limits_check(const Settings *settings, const Measurement *measurement, Report *report)
{
    const int64_t expected = duration_frames(settings->expect, measurement->rate);
    if (settings->expect.given && measurement->added != expected) {
        report_error(report, NULL, 0, "the added delay is %" PRId64 " frames, not %" PRId64,
                     measurement->added, expected);
    }
    const bool whole = !measurement->backend->has_server;
    const int64_t delay = whole ? (int64_t)measurement->echo.delay : measurement->added;
    const int64_t most = duration_frames(settings->max_delay, measurement->rate);
    if (settings->max_delay.given && delay > most) {
        report_error(report, NULL, 0, "the %s is %" PRId64 " frames, and --max-delay is %" PRId64,
                     whole ? "round trip" : "added delay", delay, most);
    }
}

/* The loop's own delay is left out, so that the filter does what the thing measured does. */
static void response_save(const Measurement *measurement, const char *path, Report *report)
{
    const size_t start = measurement->added < 0 ? 0 : (size_t)measurement->loop;
    const AudioLayout layout = {measurement->rate, 1, measurement->length - start,
                                .encoding = ENCODING_AUTO};
    AudioWriter *writer = audio_writer_open(path, layout, report);
    if (writer) {
        audio_writer_write(writer, measurement->response + start, measurement->length - start);
        audio_writer_finish(writer);
    }
    if (writer && measurement->xruns > 0) {
        report_warning(report, path, 0, "%u xruns may have spoilt this response",
                       measurement->xruns);
    }
}

static void result_give(const Settings *settings, const Measurement *measurement, Report *report)
{
    const bool found = echo_check(measurement, report);
    if (found && settings->response_path) {
        response_save(measurement, settings->response_path, report);
    }
    if (found) {
        limits_check(settings, measurement, report);
    }
    if (settings->json) {
        measurement_print_json(measurement, report->error[0] ? report->error : NULL);
    } else if (found) {
        measurement_print(measurement);
        fflush(stdout);
    }
}

static int settings_check(Settings *settings)
{
    const Route *route = &settings->measure.route;
    const char *path = settings->response_path;
    if (path && !audio_path_has_type(path)) {
        return usage_error(&latency_command, "--save-ir takes an audio file, such as response.wav");
    }
    if (settings->measure.stream.backend == BACKEND_PIPEWIRE) {
        return usage_error(&latency_command,
                           "to measure on PipeWire, start the command with pw-jack");
    }
    if (!route->through && !route->to != !route->from) {
        return usage_error(&latency_command, "--to and --from go together, or with --through");
    }
    return stream_settings_check(&latency_command, &settings->measure.stream,
                                 route->through ? "--through"
                                 : route->to    ? "--to"
                                                : NULL);
}

static int latency_run(int argc, char **argv)
{
    Settings settings = {.measure.level_db = USUAL_LEVEL_DB};
    Arguments arguments;
    if (!command_parse(&latency_command, argc, argv, &settings, &arguments)) {
        return arguments.status;
    }
    if (settings.measure.stream.list_devices) {
        return stream_list_devices(BACKEND_PORTAUDIO, settings.json);
    }
    const int status = settings_check(&settings);
    if (status != EXIT_SUCCESS) {
        return status;
    }
    Report report = {0};
    Measurement measurement = {0};
    if (signals_begin(EXIT_FAILURE, &report) && measure(&settings.measure, &measurement, &report)) {
        result_give(&settings, &measurement, &report);
    } else if (settings.json) {
        measurement_print_json(NULL, report.error);
    }
    free(measurement.response);
    return message_report(&report);
}
