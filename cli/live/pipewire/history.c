#include "cli/live/pipewire/history.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

/* The last place, for a name that is not there. */
static size_t place_of(const History *history, const char *name)
{
    size_t place = 0;
    while (place < HISTORY_LENGTH - 1 && !spa_streq(history->names[place], name)) {
        place++;
    }
    return place;
}

bool history_has(const History *history, const char *name)
{
    return spa_streq(history->names[place_of(history, name)], name);
}

void history_add(History *history, const char *name)
{
    memmove(history->names[1], history->names[0], place_of(history, name) * NODE_TEXT);
    snprintf(history->names[0], NODE_TEXT, "%s", name);
}

static FILE *saved_open(void)
{
    const char *state = getenv("XDG_STATE_HOME");
    const char *folder = state ? state : getenv("HOME");
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s%s/wireplumber/default-nodes", folder ? folder : "",
             state ? "" : "/.local/state");
    return fopen(path, "re");
}

/* The newest is KEY=NAME, and older ones are KEY.0=NAME, KEY.1=NAME and so on, in any order. */
static void saved_line_read(History *saved, char *line)
{
    if (strncmp(line, KEY_CHOSEN, strlen(KEY_CHOSEN)) != 0) {
        return;
    }
    char *rest = line + strlen(KEY_CHOSEN);
    const unsigned long place = *rest == '.' ? strtoul(rest + 1, &rest, 10) + 1 : 0;
    if (*rest == '=' && place < HISTORY_LENGTH) {
        snprintf(saved->names[place], NODE_TEXT, "%.*s", (int)strcspn(rest + 1, "\n"), rest + 1);
    }
}

void history_recall(History *history, const char *own)
{
    FILE *file = saved_open();
    if (!file) {
        return;
    }
    History saved = {0};
    for (char line[2 * NODE_TEXT]; fgets(line, sizeof line, file);) {
        saved_line_read(&saved, line);
    }
    fclose(file);
    for (size_t place = HISTORY_LENGTH; place-- > 0;) {
        if (saved.names[place][0] && !spa_streq(saved.names[place], own)) {
            history_add(history, saved.names[place]);
        }
    }
}
