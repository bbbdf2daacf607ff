#include "cli/live/loop.h"

#include <stdlib.h>

#include "cli/clock.h"
#include "cli/live/console.h"
#include "cli/live/signals.h"
#include "cli/live/status/terminal.h"
#include "cli/live/status/text.h"

enum { TICK_MILLISECONDS = 40, TICKS_A_DRAWING = 3, TICKS_A_COUNT = 25 };

/* What was last told or acted on. */
typedef struct {
    unsigned rate;
    unsigned period;
    unsigned device_delay;
    unsigned xruns;
    unsigned clipped;
    bool freewheeling;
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

static void changes_follow(Client *client, Seen *seen)
{
    const Stream *stream = client->player.stream;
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

static void activity_show(const Client *client, Seen *seen, unsigned long tick)
{
    if (tick % TICKS_A_COUNT == TICKS_A_COUNT - 1) {
        count_tell(client, "xrun", client->player.stream->xruns, &seen->xruns);
        count_tell(client, "clip", client->levels.clipped, &seen->clipped);
    }
    const size_t columns = client->json || tick % TICKS_A_DRAWING ? 0 : terminal_columns();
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
    if (!alive) {
        event_error(client, report.error, true);
    }
    return alive;
}

int loop_run(Client *client)
{
    Player *player = &client->player;
    Console console = {0};
    Seen seen = {
        .rate = player->taps->rate, .period = player->period, .device_delay = player->device_delay};
    double last_tick = seconds_now();
    for (unsigned long tick = 0; !client->quitting && !signals_stop_wanted();) {
        const double elapsed = seconds_now() - last_tick;
        if (1e3 * elapsed < TICK_MILLISECONDS) {
            console_serve(&console, client, TICK_MILLISECONDS - (int)(1e3 * elapsed));
            continue;
        }
        if (!stream_alive(client)) {
            return EXIT_FAILURE;
        }
        changes_follow(client, &seen);
        processor_collect(player->processor);
        levels_update(&client->levels, player, elapsed);
        activity_show(client, &seen, tick++);
        last_tick = seconds_now();
    }
    event_stopped(client);
    return EXIT_SUCCESS;
}
