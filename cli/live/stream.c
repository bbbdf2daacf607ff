#include "cli/live/stream.h"

#include <stdlib.h>

#include "cli/message.h"

#ifdef FIRTREE_HAVE_JACK
#include "cli/live/jack/backend.h"
#else
static const Backend jack_backend = {.title = "JACK"};
#endif
#ifdef FIRTREE_HAVE_PORTAUDIO
#include "cli/live/portaudio/backend.h"
#else
static const Backend portaudio_backend = {.title = "PortAudio"};
#endif
#ifdef FIRTREE_HAVE_PIPEWIRE
#include "cli/live/pipewire/backend.h"
#else
static const Backend pipewire_backend = {.title = "PipeWire"};
#endif

/* One that was not built has only its title. */
static const Backend *const backends[] = {
    [BACKEND_JACK] = &jack_backend,
    [BACKEND_PORTAUDIO] = &portaudio_backend,
    [BACKEND_PIPEWIRE] = &pipewire_backend,
};

static const char *const backend_names[] = {
    [BACKEND_AUTO] = "auto",
    [BACKEND_JACK] = "jack",
    [BACKEND_PORTAUDIO] = "portaudio",
    [BACKEND_PIPEWIRE] = "pipewire",
    NULL,
};

const Option stream_options[] = {
    {"backend", "NAME", option_choice, offsetof(StreamSettings, backend),
     .help = "The default is a running JACK server, and otherwise PortAudio. PipeWire is for "
             "run alone. The names",
     .choices = backend_names},
    {"name", "CLIENT", option_text, offsetof(StreamSettings, name),
     .help = "This client's name on the server"},
    {"device", "DEVICE", option_text, offsetof(StreamSettings, device),
     .help = "PortAudio's device: its number, or part of its name"},
    {"list-devices", NULL, option_flag, offsetof(StreamSettings, list_devices),
     .help = "List the devices that can be named, and stop"},
    {0},
};

int stream_settings_check(const Command *command, StreamSettings *settings, const char *jack_option)
{
    const char *const options[] = {
        [BACKEND_JACK] = jack_option,
        [BACKEND_PORTAUDIO] = settings->device ? "--device" : NULL,
        [BACKEND_PIPEWIRE] = settings->sink ? "--sink" : NULL,
    };
    for (BackendKind kind = BACKEND_JACK; kind < BACKEND_COUNT; kind++) {
        const BackendKind settled = settings->backend;
        if (!options[kind] || settled == kind) {
            continue;
        }
        if (settled == BACKEND_AUTO) {
            settings->backend = kind;
        } else if (options[settled]) {
            return usage_error(command, "%s is for %s and %s is for %s", options[settled],
                               backends[settled]->title, options[kind], backends[kind]->title);
        } else {
            return usage_error(command, "%s is for %s, not %s", options[kind],
                               backends[kind]->title, backends[settled]->title);
        }
    }
    return EXIT_SUCCESS;
}

static bool is_built(const Backend *backend, Report *report)
{
    return backend->open ||
           report_error(report, NULL, 0, "this firtree was built without %s", backend->title);
}

static void server_start_forbid(void)
{
    /* PortAudio, and ALSA's plugins under it, open JACK clients of their own. */
    setenv("JACK_NO_START_SERVER", "1", 1);
}

static Stream *backend_open(BackendKind kind, const StreamSettings *settings,
                            const char *usual_name, bool *absent, Report *report)
{
    *absent = !is_built(backends[kind], report);
    return *absent ? NULL : backends[kind]->open(settings, usual_name, absent, report);
}

Stream *stream_open(const StreamSettings *settings, const char *usual_name, Report *report)
{
    server_start_forbid();
    bool absent = false;
    if (settings->backend != BACKEND_AUTO) {
        return backend_open(settings->backend, settings, usual_name, &absent, report);
    }
    Report jack = {0};
    Stream *stream = backend_open(BACKEND_JACK, settings, usual_name, &absent, &jack);
    if (!stream && absent) {
        Report portaudio = {0};
        stream = backend_open(BACKEND_PORTAUDIO, settings, usual_name, &absent, &portaudio);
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
    const Backend *backend = stream->backend;
    if (backend->has_server && rate && rate != stream->rate) {
        report_warning(report, NULL, 0, "--rate is ignored: the %s server runs at %u Hz",
                       backend->title, stream->rate);
    }
    if (backend->has_server && period && period != stream->period) {
        report_warning(report, NULL, 0, "--period is ignored: the %s server's is %u frames",
                       backend->title, stream->period);
    }
}

int stream_list_devices(BackendKind kind, bool as_json)
{
    server_start_forbid();
    Json object = {.stream = stdout};
    Json *json = as_json ? &object : NULL;
    if (json) {
        json_begin_object(json, NULL);
    }
    /* JACK has no list of its own, and its clients are in PortAudio's. */
    kind = kind == BACKEND_JACK ? BACKEND_PORTAUDIO : kind;
    Report report = {0};
    bool listed = false;
    for (BackendKind each = BACKEND_PORTAUDIO; each < BACKEND_COUNT; each++) {
        if ((kind == BACKEND_AUTO || kind == each) && is_built(backends[each], &report)) {
            listed |= backends[each]->list_devices(json, &report);
        }
    }
    if (json) {
        json_end_object(json);
    }
    return listed ? EXIT_SUCCESS : message_report(&report);
}

void stream_close(Stream *stream)
{
    if (stream) {
        stream->backend->close(stream);
    }
}
