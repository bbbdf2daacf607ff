#include "cli/live/stream.h"

#include <stdlib.h>

#include "cli/message.h"

#ifdef FIRTREE_HAVE_JACK
#include "cli/live/jack_stream.h"
#endif
#ifdef FIRTREE_HAVE_PORTAUDIO
#include "cli/live/portaudio_devices.h"
#include "cli/live/portaudio_stream.h"
#endif

static const char *const backends[] = {
    [BACKEND_AUTO] = "auto",
    [BACKEND_JACK] = "jack",
    [BACKEND_PORTAUDIO] = "portaudio",
    NULL,
};

const Option stream_options[] = {
    {"backend", "NAME", option_choice, offsetof(StreamSettings, backend),
     .help = "The default is a running JACK server, and otherwise PortAudio", .choices = backends},
    {"name", "CLIENT", option_text, offsetof(StreamSettings, name),
     .help = "This client's name on JACK"},
    {"device", "DEVICE", option_text, offsetof(StreamSettings, device),
     .help = "PortAudio's device: its number, or part of its name"},
    {"list-devices", NULL, option_flag, offsetof(StreamSettings, list_devices),
     .help = "List PortAudio's devices, and stop"},
    {0},
};

int stream_settings_check(const Command *command, StreamSettings *settings, const char *jack_option)
{
    if (jack_option && settings->device) {
        return usage_error(command, "%s is for JACK and --device is for PortAudio", jack_option);
    }
    if (jack_option && settings->backend == BACKEND_PORTAUDIO) {
        return usage_error(command, "%s is for JACK, not PortAudio", jack_option);
    }
    if (settings->device && settings->backend == BACKEND_JACK) {
        return usage_error(command, "--device is for PortAudio, not JACK");
    }
    if (jack_option || settings->device) {
        settings->backend = jack_option ? BACKEND_JACK : BACKEND_PORTAUDIO;
    }
    return EXIT_SUCCESS;
}

#ifndef FIRTREE_HAVE_JACK
static Stream *jack_stream_open(const char *name, bool exact, bool *absent, Report *report)
{
    (void)name, (void)exact;
    *absent = true;
    report_error(report, NULL, 0, "this firtree was built without JACK");
    return NULL;
}
#endif

#ifndef FIRTREE_HAVE_PORTAUDIO
static bool portaudio_list_devices(bool as_json, Report *report)
{
    (void)as_json;
    return report_error(report, NULL, 0, "this firtree was built without PortAudio");
}

static Stream *portaudio_stream_open(const StreamSettings *settings, Report *report)
{
    (void)settings;
    portaudio_list_devices(false, report);
    return NULL;
}
#endif

static void server_start_forbid(void)
{
    /* PortAudio, and ALSA's plugins under it, open JACK clients of their own. */
    setenv("JACK_NO_START_SERVER", "1", 1);
}

Stream *stream_open(const StreamSettings *settings, const char *usual_name, Report *report)
{
    server_start_forbid();
    if (settings->backend == BACKEND_PORTAUDIO) {
        return portaudio_stream_open(settings, report);
    }
    Report jack = {0};
    bool absent = false;
    const char *name = settings->name ? settings->name : usual_name;
    Stream *stream = jack_stream_open(name, settings->name != NULL, &absent, &jack);
    if (!stream && absent && settings->backend == BACKEND_AUTO) {
        Report portaudio = {0};
        stream = portaudio_stream_open(settings, &portaudio);
        if (!stream) {
            report_error(report, NULL, 0, "%s; %s", jack.error, portaudio.error);
        }
    } else if (!stream) {
        report_error(report, NULL, 0, "%s", jack.error);
    }
    return stream;
}

void stream_check_wishes(const Stream *stream, uint32_t rate, uint32_t period, Report *report)
{
    if (stream->backend->kind != BACKEND_JACK) {
        return;
    }
    if (rate && rate != stream->rate) {
        report_warning(report, NULL, 0, "--rate is ignored: the JACK server runs at %u Hz",
                       stream->rate);
    }
    if (period && period != stream->period) {
        report_warning(report, NULL, 0, "--period is ignored: the JACK server's is %u frames",
                       stream->period);
    }
}

int stream_list_devices(bool as_json)
{
    server_start_forbid();
    Report report = {0};
    portaudio_list_devices(as_json, &report);
    return message_report(&report);
}

void stream_close(Stream *stream)
{
    if (stream) {
        stream->backend->close(stream);
    }
}
