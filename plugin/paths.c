#include "plugin/paths.h"

#include "plugin/names.h"

#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Ardour's link is the deepest: SESSION/plugins/ID/state1/FILE. */
enum { MOST_LINKS = 40, MOST_LEVELS_TO_SESSION = 4 };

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
        const char *slash = target[0] == '/' ? NULL : strrchr(path, '/');
        replace_path(path, path, slash ? (int)(slash + 1 - path) : 0, target);
        simplify_folder(path);
    }
}

int32_t path_file_size(const char *path)
{
    struct stat facts;
    if (stat(path, &facts) != 0 || !S_ISREG(facts.st_mode)) {
        return 0;
    }
    return facts.st_size < INT32_MAX ? (int32_t)facts.st_size : INT32_MAX;
}

/* Tries `folder` in the place of each folder on the path that is no longer there. */
static bool find_under(char *path, const char *folder, int32_t size)
{
    for (char *rest = strchr(path + 1, '/'); rest; rest = strchr(rest + 1, '/')) {
        char candidate[PATH_BYTES] = "";
        replace_path(candidate, folder, INT_MAX, rest);
        *rest = '\0';
        const bool gone = access(path, F_OK) != 0;
        *rest = '/';
        if (gone && path_file_size(candidate) == size) {
            memcpy(path, candidate, PATH_BYTES);
            return true;
        }
    }
    return false;
}

void path_find_moved(char *path, const char *link, int32_t size)
{
    if (size <= 0 || path[0] != '/' || access(path, F_OK) == 0 || strcmp(path, link) == 0) {
        return;
    }
    char folder[PATH_BYTES];
    snprintf(folder, sizeof folder, "%s", link);
    for (int level = 0; level < MOST_LEVELS_TO_SESSION; level++) {
        char *slash = strrchr(folder, '/');
        if (!slash) {
            return;
        }
        *slash = '\0';
        if (find_under(path, folder, size)) {
            return;
        }
    }
}
