/* What the live client tells: notes on standard error, or JSON events on standard output. */
#ifndef FIRTREE_CLI_LIVE_EVENTS_H
#define FIRTREE_CLI_LIVE_EVENTS_H

#include "cli/live/status/json.h"

/* A player with what surrounds it. */
typedef struct {
    Player player;
    Levels levels;
    bool json;
    bool quitting;
} Client;

/* Opens an event's object on standard output. The caller closes it. */
Json event_begin(const char *name);

/* Prints one line on standard output, with control characters made harmless. */
__attribute__((format(printf, 1, 2))) void reply_print(const char *format, ...);

/* Both go to standard error, and are events as well under --json. */
void event_warnings(const Client *client, const Report *report);
void event_error(const Client *client, const char *message, bool fatal);

void event_started(const Client *client);

/* `reason` is "saved", "signal", "rate", "period" or "output". */
void event_loaded(const Client *client, const char *reason);

/* A sink has gone on to another output, or to none. */
void event_output(const Client *client);

/* These are told only under --json, since the status line has the rest. */
void event_count(const Client *client, const char *name, unsigned total);
void event_freewheel(const Client *client, bool freewheeling);
void event_stopped(const Client *client);

#endif
