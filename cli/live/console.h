/* The commands on standard input. Each gets one line in reply. */
#ifndef FIRTREE_CLI_LIVE_CONSOLE_H
#define FIRTREE_CLI_LIVE_CONSOLE_H

#include <limits.h>

#include "cli/live/events.h"

/* All zero is the start. */
typedef struct {
    char line[PATH_MAX + 16];
    size_t length;
    bool unreadable; /* this line is too long, or has a zero byte */
    bool closed;
} Console;

/* What to poll for input, or -1 while none is taken. */
int console_descriptor(const Console *console);

/* Waits for input for at most this long, and carries out the commands that are complete. */
void console_serve(Console *console, Client *client, int milliseconds);

#endif
