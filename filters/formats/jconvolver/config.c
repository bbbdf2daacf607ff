#include "filters/formats/jconvolver/config.h"

#include <string.h>

#include "filters/memory.h"

enum { LINES_TO_RECOGNISE = 16 };

static bool convolver_new(Config *config)
{
    Arguments *arguments = &config->arguments;
    const uint32_t inputs = arguments_count(arguments, "number of inputs", 1, FIRTREE_MAX_CHANNELS);
    const uint32_t outputs =
        arguments_count(arguments, "number of outputs", 1, FIRTREE_MAX_CHANNELS);
    arguments_count(arguments, "partition size", 0,
                    FIRTREE_MAX_TAPS); /* the planner decides that */
    config->most_taps = arguments_count(arguments, "maximum length", 1, FIRTREE_MAX_TAPS);
    if (config->taps) {
        return CONFIG_ERROR(config, "there is a /convolver/new already");
    }
    config->taps =
        arguments->failed ? NULL : taps_new(inputs, outputs, 0, "jconvolver", arguments->report);
    return config->taps;
}

static bool name_port(Arguments *arguments, TapsPort *ports, uint32_t count)
{
    const uint32_t number = arguments_count(arguments, "port's number", 1, count);
    if (arguments->failed) {
        return false;
    }
    TapsPort *port = &ports[number - 1];
    arguments_name(arguments, "port's name", port->name, sizeof port->name);
    if (!arguments_ended(arguments)) {
        arguments_name(arguments, "port to connect to", port->connection, sizeof port->connection);
    }
    return !arguments->failed;
}

static bool input_name(Config *config)
{
    return name_port(&config->arguments, config->ports.inputs, config->taps->inputs);
}

static bool output_name(Config *config)
{
    return name_port(&config->arguments, config->ports.outputs, config->taps->outputs);
}

static bool jack_client(Config *config)
{
    arguments_name(&config->arguments, "client's name", config->ports.client, TAPS_NAME);
    return !config->arguments.failed;
}

static bool jack_server(Config *config)
{
    arguments_name(&config->arguments, "server's name", config->ports.server, TAPS_NAME);
    return !config->arguments.failed;
}

static bool change_folder(Config *config)
{
    arguments_name(&config->arguments, "folder", config->folder, sizeof config->folder);
    /* jconvolver starts a relative one from the working directory. Where that has no such folder,
     * it stays relative, and so starts from the file's own. */
    char found[PATH_MAX];
    if (config->folder[0] != '/' && realpath(config->folder, found)) {
        memcpy(config->folder, found, strlen(found) + 1);
    }
    return !config->arguments.failed;
}

typedef struct {
    const char *name;
    bool (*run)(Config *config);
    bool needs_matrix;
} ConfigCommand;

static const ConfigCommand config_commands[] = {
    {"/convolver/new", convolver_new, false},
    {"/cd", change_folder, false},
    {"/jack/client", jack_client, false},
    {"/jack/server", jack_server, false},
    {"/input/name", input_name, true},
    {"/output/name", output_name, true},
    {"/impulse/read", jconvolver_impulse_read, true},
    {"/impulse/dirac", jconvolver_impulse_dirac, true},
    {"/impulse/hilbert", jconvolver_impulse_hilbert, true},
    {"/impulse/copy", jconvolver_impulse_copy, true},
};

static const ConfigCommand *find_command(const char *line)
{
    for (size_t index = 0; index < sizeof config_commands / sizeof *config_commands; index++) {
        const char *rest = text_after(line, config_commands[index].name);
        if (rest && (!*rest || *rest == ' ' || *rest == '\t')) {
            return &config_commands[index];
        }
    }
    return NULL;
}

bool jconvolver_recognise(const Text *text)
{
    int others = 0;
    for (Line line = {0}; others < LINES_TO_RECOGNISE && text_next_line(text, &line);) {
        if (find_command(line.text)) {
            return true;
        }
        others += *line.text != '#';
    }
    return false;
}

static bool run_lines(Config *config)
{
    Report *report = config->reader->report;
    bool begun = false;
    for (Line line = {0}; text_next_line(config->text, &line);) {
        const bool title = !begun && *line.text != '/';
        if (*line.text == '#' || title) {
            continue;
        }
        begun = true;
        const ConfigCommand *command = find_command(line.text);
        config->arguments = (Arguments){line.text, config->text->path, line.number, report, false};
        if (!command) {
            return CONFIG_ERROR(config, "\"%.40s\" is not a jconvolver command", line.text);
        }
        if (command->needs_matrix && !config->taps) {
            return CONFIG_ERROR(config, "/convolver/new must come before %s", command->name);
        }
        config->arguments.at += strlen(command->name);
        if (!command->run(config)) {
            return false;
        }
    }
    if (!config->taps || config->taps->path_count == 0) {
        report_error(report, config->text->path, 0, "the file has no /impulse commands");
        return false;
    }
    config->taps->ports = memory_take(1, sizeof config->ports, report);
    if (config->taps->ports) {
        *config->taps->ports = config->ports;
    }
    return config->taps->ports;
}

Taps *jconvolver_read(Reader *reader, const Text *text)
{
    Config *config = memory_take(1, sizeof *config, reader->report);
    if (!config) {
        return NULL;
    }
    config->reader = reader;
    config->text = text;
    const bool good = run_lines(config);
    Taps *taps = config->taps;
    taps_free(config->sound);
    free(config);
    return taps_kept_if(good, taps);
}
