/* firtree run FILTER */
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/live/loop.h"
#include "cli/live/signals.h"

#define SETTING(member) offsetof(Client, player.settings.member)

static const Option port_options[] = {
    {"sink", "OUTPUT", option_text, offsetof(PlayerSettings, stream.sink),
     .help = "Filter all that a PipeWire desktop plays: 'default' follows your choice of output, "
             "and part of a name keeps to that one"},
    {"channels", "N", option_count, offsetof(PlayerSettings, channels),
     .help = "Inputs; a mono filter serves them all", .least = 1, .most = FIRTREE_MAX_CHANNELS},
    {"connect-in", "PORTS", option_list, offsetof(PlayerSettings, patterns.sources),
     .help = "Feed the inputs, in order, from the JACK ports that match; may be repeated"},
    {"connect-out", "PORTS", option_list, offsetof(PlayerSettings, patterns.destinations),
     .help = "Send the outputs, in order, to the JACK ports that match; may be repeated"},
    {"insert", "PORTS", option_list, offsetof(PlayerSettings, patterns.inserts),
     .help = "Filter all that is played to these JACK ports, and step aside again at the end"},
    {0},
};

static const Option thread_options[] = {
    {"threads", "N", option_count, offsetof(PlayerSettings, threads),
     .help = "Share the outputs among this many threads", .least = 1, .most = FIRTREE_MAX_CHANNELS},
    {0},
};

static int run_run(int argc, char **argv);

const Command run_command = {
    .name = "run",
    .operands = "[FILTER]",
    .summary = "Filter live audio, on PipeWire, JACK or PortAudio",
    .description =
        "FILTER is a filter file or the name of a preset. It is loaded again, without a gap, "
        "whenever it or a file that it includes is saved, and on SIGHUP.\n"
        "With --sink, firtree becomes an output of a PipeWire desktop. Otherwise a running JACK "
        "server is used, or else PortAudio. To connect ports on PipeWire, start the command with "
        "pw-jack. PORTS is a port's name, a glob or a regular expression. On a server, "
        "--max-delay is the delay that is added; under PortAudio it is the whole delay from input "
        "to output, and the period is chosen to fit.\n"
        "Standard input takes these commands, one a line: load PATH, wet DB, bypass on|off, "
        "status, quit.",
    .examples =
        (const char *const[]){
            "firtree run ParametricEQ.txt --sink default",
            ("firtree run cabinet.wav --normalise loudness --matrix 1x2 "
             "--connect-in system:capture_1 --connect-out system"),
            "firtree run room.wav --channels 2 --device USB --max-delay 10ms",
            NULL,
        },
    .groups =
        (const OptionGroup[]){
            {"Ports and devices", port_options, offsetof(Client, player.settings)},
            {NULL, stream_options, SETTING(stream)},
            {NULL, rate_options, SETTING(stream.rate)},
            {"Output", wet_dry_options, SETTING(mix)},
            {NULL, json_options, offsetof(Client, json)},
            FILTER_OPTION_GROUPS(SETTING(filter)),
            {"Engine", engine_options, SETTING(engine)},
            {NULL, thread_options, offsetof(Client, player.settings)},
            {0},
        },
    .run = run_run,
};

static int settings_check(PlayerSettings *settings)
{
    const Patterns *patterns = &settings->patterns;
    const char *connecting = patterns->sources.count        ? "--connect-in"
                             : patterns->destinations.count ? "--connect-out"
                                                            : NULL;
    if (connecting && patterns->inserts.count) {
        return usage_error(&run_command, "--insert makes its own connections; leave out %s",
                           connecting);
    }
    if (settings->stream.sink && !settings->stream.sink[0]) {
        return usage_error(&run_command, "--sink takes 'default', or part of an output's name");
    }
    const uint32_t matrix_inputs = settings->filter.matrix.inputs;
    if (settings->channels && matrix_inputs && settings->channels != matrix_inputs) {
        return usage_error(&run_command, "--channels and --matrix disagree on the inputs");
    }
    return stream_settings_check(&run_command, &settings->stream,
                                 patterns->inserts.count ? "--insert" : connecting);
}

/* Were one of them closed, the next socket would take its place, and be read for commands. */
static void standard_descriptors_fill(void)
{
    int spare = -1;
    do {
        spare = open("/dev/null", O_RDWR);
    } while (spare >= 0 && spare <= STDERR_FILENO);
    if (spare >= 0) {
        close(spare);
    }
}

static void warnings_tell(void *client, const Report *report)
{
    event_warnings(client, report);
}

static int client_run(Client *client, const char *path)
{
    standard_descriptors_fill();
    client->player.warn = warnings_tell;
    client->player.listener = client;
    Report report = {0};
    const bool open =
        signals_begin(EXIT_SUCCESS, &report) && player_open(&client->player, path, &report);
    event_warnings(client, &report);
    int status = EXIT_FAILURE;
    if (open) {
        event_started(client);
        status = loop_run(client);
    } else if (client->player.refusal == FIRTREE_BAD_TREE) {
        status = engine_error(&run_command, client->player.refusal);
    } else {
        event_error(client, report.error, true);
    }
    player_close(&client->player);
    clearerr(stdout); /* a reader that has left is no failure of ours */
    return status;
}

static int run_run(int argc, char **argv)
{
    Client client = {.player.settings = {.threads = 1, .mix = MIX_DEFAULT}};
    Arguments arguments;
    if (!command_parse(&run_command, argc, argv, &client, &arguments)) {
        return arguments.status;
    }
    if (client.player.settings.stream.list_devices) {
        const StreamSettings *stream = &client.player.settings.stream;
        return stream_list_devices(stream->sink ? BACKEND_PIPEWIRE : stream->backend, client.json);
    }
    if (!arguments.operands[0]) {
        return usage_error(&run_command, "missing FILTER: firtree run FILTER");
    }
    const int status = settings_check(&client.player.settings);
    return status == EXIT_SUCCESS ? client_run(&client, arguments.operands[0]) : status;
}
