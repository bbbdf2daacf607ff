#include "cli/live/loop.h"

#include <math.h>
#include <poll.h>
#include <stdlib.h>

#include "cli/clock.h"
#include "cli/live/console.h"
#include "cli/live/signals.h"
#include "cli/live/status/terminal.h"
#include "cli/live/status/text.h"
#include "cli/live/wake.h"

/* A back end that wakes the loop lets it rest between ticks: a wake-up costs more than an EQ. */
enum {
    TICK_MILLISECONDS = 40,
    DRAWING_MILLISECONDS = 100,
    COUNT_MILLISECONDS = 1000,
    IDLE_MILLISECONDS = 2000
};

/* What was last told or acted on. */
typedef struct {
    unsigned rate;
    unsigned period;
    unsigned device_delay;
    unsigned xruns;
    unsigned clipped;
    bool freewheeling;
    double count_time;
    double drawing_time;
} Seen;

static void change_make(Client *client, bool (*change)(Player *, Report *), const char *reason)
{
    Report report = {0};
    const bool changed = change(&client->player, &report);
    event_warnings(client, &report);
    if (changed) {
        event_loaded(client, reason);
    } else if (report.error[0]) {
        event_error(client, report.error, false);
    }
}

static bool reload(Player *player, Report *report)
{
    return player_load(player, player->path, report);
}

static void output_follow(Client *client)
{
    Stream *stream = client->player.stream;
    if (stream->output.title[0] && player_depends_on_output(&client->player)) {
        change_make(client, reload, "output");
    }
    stream->backend->accept_output(stream);
    event_output(client);
}

static void changes_follow(Client *client, Seen *seen)
{
    Stream *stream = client->player.stream;
    if (stream->output_is_new) {
        output_follow(client);
    }
    const unsigned rate = stream->rate;
    const unsigned period = stream->period;
    const unsigned device_delay = stream->device_delay;
    if (rate != seen->rate) {
        change_make(client, player_follow_rate, "rate");
    } else if (period != seen->period || device_delay != seen->device_delay) {
        change_make(client, player_follow_period, "period");
    }
    seen->rate = rate;
    seen->period = period;
    seen->device_delay = device_delay;
    if (stream->freewheeling != seen->freewheeling) {
        seen->freewheeling = !seen->freewheeling;
        event_freewheel(client, seen->freewheeling);
    }
    if (signals_take_hangup()) {
        change_make(client, reload, "signal");
    }
    if (watch_poll(client->player.watch)) {
        change_make(client, player_reload_saved, "saved");
    }
}

static void count_tell(const Client *client, const char *name, unsigned total, unsigned *seen)
{
    if (total != *seen) {
        event_count(client, name, total);
        *seen = total;
    }
}

static bool is_due(double *last_time, int milliseconds)
{
    const double now = seconds_now();
    const bool due = 1e3 * (now - *last_time) >= milliseconds;
    *last_time = due ? now : *last_time;
    return due;
}

static size_t status_columns(const Client *client)
{
    return client->json ? 0 : terminal_columns();
}

static void activity_show(const Client *client, Seen *seen)
{
    if (is_due(&seen->count_time, COUNT_MILLISECONDS)) {
        count_tell(client, "xrun", client->player.stream->xruns, &seen->xruns);
        count_tell(client, "clip", client->levels.clipped, &seen->clipped);
    }
    const bool drawing =
        is_due(&seen->drawing_time, DRAWING_MILLISECONDS) || client->player.stream->idle;
    const size_t columns = drawing ? status_columns(client) : 0;
    if (columns > 0) {
        char line[512];
        status_describe_activity(&client->player, &client->levels, columns, line, sizeof line);
        terminal_draw(line);
    }
}

static bool stream_alive(const Client *client)
{
    Report report = {0};
    Stream *stream = client->player.stream;
    const bool alive = stream->backend->tend(stream, &report);
    event_warnings(client, &report);
    if (!alive) {
        event_error(client, report.error, true);
    }
    return alive;
}

/* Waits for news. The audio thread gives none, and nor does a link or folder that is replaced.
 * Returns whether a tick is wanted at once. */
static bool rest(const Client *client, const Console *console)
{
    const Player *player = &client->player;
    if (!player->stream->backend->wakes || !watch_is_at_rest(player->watch) ||
        signals_stop_wanted() || wake_descriptor() < 0) {
        return false;
    }
    struct pollfd news[] = {
        {wake_descriptor(), POLLIN, 0},
        {watch_descriptor(player->watch), POLLIN, 0},
        {console_descriptor(console), POLLIN, 0},
    };
    const int milliseconds = player->stream->idle         ? IDLE_MILLISECONDS
                             : status_columns(client) > 0 ? DRAWING_MILLISECONDS
                                                          : COUNT_MILLISECONDS;
    return poll(news, sizeof news / sizeof news[0], milliseconds) == 0 || news[0].revents;
}

int loop_run(Client *client)
{
    Player *player = &client->player;
    Console console = {0};
    Seen seen = {
        .rate = player->taps->rate, .period = player->period, .device_delay = player->device_delay};
    double last_tick = seconds_now();
    double next_tick = last_tick;
    while (!client->quitting && !signals_stop_wanted()) {
        const double early = next_tick - seconds_now();
        console_serve(&console, client, early > 0 ? (int)ceil(1e3 * early) : 0);
        if (seconds_now() < next_tick || client->quitting) {
            continue;
        }
        wake_clear();
        if (!stream_alive(client)) {
            return EXIT_FAILURE;
        }
        changes_follow(client, &seen);
        processor_collect(player->processor);
        levels_update(&client->levels, player,
                      player->stream->idle ? INFINITY : seconds_now() - last_tick);
        activity_show(client, &seen);
        last_tick = seconds_now();
        /* A busy folder gets no more than the usual ticks. */
        const bool urgent = rest(client, &console);
        next_tick = (urgent ? last_tick : seconds_now()) + 1e-3 * TICK_MILLISECONDS;
    }
    event_stopped(client);
    return EXIT_SUCCESS;
}
