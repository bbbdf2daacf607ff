#include "cli/live/jack/ports.h"

#include <errno.h>
#include <fnmatch.h>
#include <regex.h>
#include <stdio.h>
#include <string.h>

static bool side_register(jack_client_t *client, JackSide *side, uint32_t count,
                          const PortLabel *labels, unsigned long flags, Report *report)
{
    for (; side->count < count; side->count++) {
        char usual[16];
        snprintf(usual, sizeof usual, "%s_%u", flags & JackPortIsInput ? "in" : "out",
                 side->count + 1);
        const char *name = labels[side->count].name ? labels[side->count].name : usual;
        side->ports[side->count] =
            jack_port_register(client, name, JACK_DEFAULT_AUDIO_TYPE, flags, 0);
        if (!side->ports[side->count]) {
            return report_error(report, NULL, 0,
                                "JACK refused the port '%s': its name is taken or too long, or "
                                "the server has no more ports",
                                name);
        }
    }
    return true;
}

bool jack_ports_register(JackPorts *ports, const StreamLayout *layout, Report *report)
{
    const unsigned long terminal = layout->terminal ? JackPortIsTerminal : 0;
    return side_register(ports->client, &ports->inputs, layout->inputs, layout->input_labels,
                         JackPortIsInput | terminal, report) &&
           side_register(ports->client, &ports->outputs, layout->outputs, layout->output_labels,
                         JackPortIsOutput | terminal, report);
}

typedef bool Matcher(const char *pattern, const char *name);

static bool matches_whole(const char *pattern, const char *name)
{
    return strcmp(pattern, name) == 0;
}

static bool matches_glob(const char *pattern, const char *name)
{
    return fnmatch(pattern, name, 0) == 0;
}

/* A match may not end within a number, or playback_1 would stand in for playback_10. */
static bool matches_expression(const char *pattern, const char *name)
{
    regex_t expression;
    if (regcomp(&expression, pattern, REG_EXTENDED) != 0) {
        return false;
    }
    regmatch_t match;
    const bool found = regexec(&expression, name, 1, &match, 0) == 0;
    regfree(&expression);
    return found && (match.rm_eo == 0 || strspn(name + match.rm_eo - 1, "0123456789") < 2);
}

static bool matches_client(const char *client, const char *name)
{
    return strncmp(client, name, strlen(client)) == 0 && name[strlen(client)] == ':';
}

static bool ports_gather(jack_client_t *client, Matcher *matches, const char *pattern,
                         unsigned long flags, JackSide *found)
{
    bool any = false;
    const char **names = jack_get_ports(client, NULL, JACK_DEFAULT_AUDIO_TYPE, flags);
    for (const char **name = names; name && *name; name++) {
        jack_port_t *port = matches(pattern, *name) ? jack_port_by_name(client, *name) : NULL;
        if (port && !jack_port_is_mine(client, port)) {
            any = true;
            if (found->count < FIRTREE_MAX_CHANNELS) {
                found->ports[found->count++] = port;
            }
        }
    }
    jack_free((void *)names);
    return any;
}

bool jack_ports_of(jack_client_t *client, const char *owner, unsigned long flags, JackSide *found)
{
    return ports_gather(client, matches_client, owner, flags, found);
}

bool jack_ports_find(jack_client_t *client, const char *pattern, unsigned long flags,
                     JackSide *found)
{
    return ports_gather(client, matches_whole, pattern, flags, found) ||
           jack_ports_of(client, pattern, flags, found) ||
           ports_gather(client, matches_glob, pattern, flags, found) ||
           ports_gather(client, matches_expression, pattern, flags, found);
}

bool jack_ports_join(jack_client_t *client, const jack_port_t *one, const jack_port_t *other)
{
    const bool forwards = jack_port_flags(one) & JackPortIsOutput;
    const int result = jack_connect(client, jack_port_name(forwards ? one : other),
                                    jack_port_name(forwards ? other : one));
    return result == 0 || result == EEXIST;
}
