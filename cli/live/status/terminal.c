#include "cli/live/status/terminal.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define CURSOR_SAVE "\0337"
#define CURSOR_RESTORE "\0338"
#define CURSOR_UP "\033[A"
#define CURSOR_DOWN "\033[B"
#define LINE_CLEAR_REST "\033[K"
#define LINE_DELETE "\033[M"

enum { USUAL_COLUMNS = 80 };

static bool shown;

bool terminal_is_taken(int descriptor)
{
    const pid_t group = tcgetpgrp(descriptor);
    return group > 0 && group != getpgrp();
}

size_t terminal_columns(void)
{
    const char *kind = getenv("TERM");
    if (!isatty(STDERR_FILENO) || terminal_is_taken(STDERR_FILENO) ||
        (kind && strcmp(kind, "dumb") == 0)) {
        shown = false;
        return 0;
    }
    struct winsize window = {0};
    ioctl(STDERR_FILENO, TIOCGWINSZ, &window);
    return (window.ws_col ? window.ws_col : USUAL_COLUMNS) - 1U;
}

void terminal_draw(const char *text)
{
    const int columns = (int)terminal_columns();
    if (shown) {
        fprintf(stderr, CURSOR_SAVE CURSOR_UP "\r%.*s" LINE_CLEAR_REST CURSOR_RESTORE, columns,
                text);
    } else if (columns > 0) {
        fprintf(stderr, "\r%.*s" LINE_CLEAR_REST "\n", columns, text);
        shown = true;
    }
}

void terminal_erase(void)
{
    if (shown) {
        fputs("\r" LINE_CLEAR_REST CURSOR_UP LINE_CLEAR_REST, stderr);
        shown = false;
    }
}

void terminal_erase_after_input(void)
{
    if (shown && isatty(STDIN_FILENO)) {
        fputs("\r" CURSOR_UP CURSOR_UP LINE_DELETE CURSOR_DOWN, stderr);
        shown = false;
    }
}
