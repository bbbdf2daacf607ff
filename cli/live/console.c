#include "cli/live/console.h"

#include <errno.h>
#include <poll.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "cli/live/signals.h"
#include "cli/live/status/terminal.h"
#include "cli/live/status/text.h"

static const char BLANKS[] = " \t\r";

typedef enum { TELL_NOTHING, TELL_FILTER, TELL_ALL } Telling;

typedef struct {
    const char *name;
    bool (*run)(Client *client, char *argument, Report *report);
    bool takes_argument;
    Telling telling;
} ConsoleCommand;

/* As a shell does, for ~/ and ~USER/. Anything else is left as it is. */
static const char *home_expand(const char *path, char *expanded, size_t size)
{
    if (path[0] != '~' || access(path, F_OK) == 0) {
        return path;
    }
    const int user_length = (int)strcspn(path + 1, "/");
    snprintf(expanded, size, "%.*s", user_length, path + 1);
    const char *home = user_length ? NULL : getenv("HOME");
    if (!home) {
        const struct passwd *user = user_length ? getpwnam(expanded) : getpwuid(getuid());
        home = user ? user->pw_dir : NULL;
    }
    const bool fits =
        home && (size_t)snprintf(expanded, size, "%s%s", home, path + 1 + user_length) < size;
    return fits ? expanded : path;
}

static bool load_run(Client *client, char *path, Report *report)
{
    /* A terminal puts quotes round a file that is dropped on it. */
    const size_t length = strlen(path);
    if (length > 2 && strchr("'\"", path[0]) && path[length - 1] == path[0] &&
        access(path, F_OK) != 0) {
        path[length - 1] = '\0';
        path++;
    }
    char expanded[PATH_MAX];
    return *path
               ? player_load(&client->player, home_expand(path, expanded, sizeof expanded), report)
               : report_error(report, NULL, 0, "load takes a file or a preset");
}

static bool wet_run(Client *client, char *level, Report *report)
{
    Report takes = {0};
    double decibels = 0;
    if (!wet_dry_options[0].read(&wet_dry_options[0], level, &decibels, &takes)) {
        return report_error(report, NULL, 0, "wet takes %s, not '%s'", takes.error, level);
    }
    client->player.settings.mix.wet_db = decibels;
    player_apply_mix(&client->player);
    return true;
}

static bool bypass_run(Client *client, char *state, Report *report)
{
    const bool on = strcasecmp(state, "on") == 0;
    if (!on && strcasecmp(state, "off") != 0) {
        return report_error(report, NULL, 0, "bypass takes on or off, not '%s'", state);
    }
    client->player.settings.bypass = on;
    player_apply_mix(&client->player);
    return true;
}

static bool status_run(Client *client, char *argument, Report *report)
{
    (void)argument, (void)report;
    levels_update(&client->levels, &client->player, 0);
    return true;
}

static bool quit_run(Client *client, char *argument, Report *report)
{
    (void)argument, (void)report;
    client->quitting = true;
    return true;
}

static const ConsoleCommand console_commands[] = {
    {"load", load_run, true, TELL_FILTER},      {"wet", wet_run, true, TELL_NOTHING},
    {"bypass", bypass_run, true, TELL_NOTHING}, {"status", status_run, false, TELL_ALL},
    {"quit", quit_run, false, TELL_NOTHING},    {0},
};

/* `error` is NULL after success. */
static void reply_json(const Client *client, const char *name, Telling telling, const char *error)
{
    Json json = event_begin("reply");
    json_string(&json, "command", name);
    json_bool(&json, "ok", !error);
    if (error) {
        json_string(&json, "message", error);
    }
    if (telling != TELL_NOTHING) {
        status_json_stream(&client->player, &json);
        status_json_filter(&client->player, &json);
    }
    if (telling == TELL_ALL) {
        status_json_activity(&client->player, &client->levels, &json);
    }
    json_end_object(&json);
}

static void reply_text(const Client *client, Telling telling)
{
    const Player *player = &client->player;
    char filter[REPORT_TEXT];
    char stream[REPORT_TEXT];
    char activity[512];
    status_describe_filter(player, filter, sizeof filter);
    if (telling != TELL_ALL) {
        reply_print("ok%s%s", telling == TELL_FILTER ? " " : "",
                    telling == TELL_FILTER ? filter : "");
        return;
    }
    status_describe_stream(player, stream, sizeof stream);
    status_describe_activity(player, &client->levels, 0, activity, sizeof activity);
    reply_print("ok %s; %s; wet %g dB, bypass %s; %s", filter, stream, player->settings.mix.wet_db,
                player->settings.bypass ? "on" : "off", activity);
}

static void refuse(const Client *client, const char *name, const char *error)
{
    if (client->json) {
        reply_json(client, name, TELL_NOTHING, error);
    } else {
        reply_print("error: %s", error);
    }
}

static void command_run(Client *client, const char *name, char *argument)
{
    const ConsoleCommand *command = console_commands;
    while (command->name && strcasecmp(command->name, name) != 0) {
        command++;
    }
    Report report = {0};
    bool done = false;
    if (!command->name) {
        report_error(&report, NULL, 0,
                     "'%.40s' is not load PATH, wet DB, bypass on|off, status or quit", name);
    } else if (*argument && !command->takes_argument) {
        report_error(&report, NULL, 0, "%s takes nothing after it", command->name);
    } else {
        done = command->run(client, argument, &report);
    }
    event_warnings(client, &report);
    if (!done) {
        refuse(client, command->name, report.error);
    } else if (client->json) {
        reply_json(client, command->name, command->telling, NULL);
    } else {
        reply_text(client, command->telling);
    }
}

static void line_finish(Console *console, Client *client)
{
    terminal_erase_after_input();
    while (console->length > 0 && strchr(BLANKS, console->line[console->length - 1])) {
        console->length--;
    }
    console->line[console->length] = '\0';
    char *name = console->line + strspn(console->line, BLANKS);
    char *name_end = name + strcspn(name, BLANKS);
    char *argument = name_end + strspn(name_end, BLANKS);
    *name_end = '\0';
    if (console->unreadable) {
        refuse(client, NULL, "the line is too long, or is not text");
    } else if (*name) {
        command_run(client, name, argument);
    }
    console->length = 0;
    console->unreadable = false;
}

static void byte_take(Console *console, Client *client, char byte)
{
    if (byte == '\n') {
        line_finish(console, client);
    } else if (byte && console->length + 1 < sizeof console->line) {
        console->line[console->length++] = byte;
    } else {
        console->unreadable = true;
    }
}

int console_descriptor(const Console *console)
{
    return console->closed || terminal_is_taken(STDIN_FILENO) ? -1 : STDIN_FILENO;
}

void console_serve(Console *console, Client *client, int milliseconds)
{
    struct pollfd input = {console_descriptor(console), POLLIN, 0};
    if (poll(&input, 1, milliseconds) <= 0) {
        return;
    }
    char bytes[256];
    const ssize_t count = read(STDIN_FILENO, bytes, sizeof bytes);
    for (ssize_t index = 0; index < count && !client->quitting && !signals_stop_wanted(); index++) {
        byte_take(console, client, bytes[index]);
    }
    if (count == 0 ||
        (count < 0 && errno != EINTR && errno != EAGAIN && !terminal_is_taken(STDIN_FILENO))) {
        console->closed = true;
        if (console->length > 0) {
            line_finish(console, client);
        }
    }
}
