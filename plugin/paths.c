#include "plugin/paths.h"

#include "plugin/names.h"

#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "filters/path.h"

enum { MOST_LINKS = 40 };

static void replace_path(char *path, const char *folder, int folder_length, const char *name)
{
    char joined[PATH_BYTES];
    if (snprintf(joined, sizeof joined, "%.*s%s", folder_length, folder, name) < PATH_BYTES) {
        memcpy(path, joined, strlen(joined) + 1);
    }
}

/* A relative link leaves "state/../file", which would not outlast the folder either. */
static void simplify_folder(char *path)
{
    char *slash = strrchr(path, '/');
    char folder[PATH_MAX];
    if (slash) {
        *slash = '\0';
        const bool found = realpath(path, folder);
        *slash = '/';
        if (found) {
            replace_path(path, folder, INT_MAX, slash);
        }
    }
}

void path_follow_links(char *path)
{
    for (int hop = 0; hop < MOST_LINKS; hop++) {
        char target[PATH_BYTES];
        const ssize_t length = readlink(path, target, sizeof target - 1);
        if (length <= 0) {
            return;
        }
        target[length] = '\0';
        replace_path(path, path, target[0] == '/' ? 0 : path_folder_length(path), target);
        simplify_folder(path);
    }
}
