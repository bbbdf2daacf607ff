#include "filters/links.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "filters/path.h"

enum { MOST_LINKS = 40 };

static bool path_replace(char *path, const char *folder, int folder_length, const char *name)
{
    char joined[PATH_MAX];
    if (snprintf(joined, sizeof joined, "%.*s%s", folder_length, folder, name) >= PATH_MAX) {
        errno = ENAMETOOLONG;
        return false;
    }
    memcpy(path, joined, strlen(joined) + 1);
    return true;
}

/* A relative link leaves "folder/../file", which would not outlast that folder. */
static void folder_simplify(char *path)
{
    char *slash = strrchr(path, '/');
    char folder[PATH_MAX];
    if (slash) {
        *slash = '\0';
        const bool found = realpath(path, folder);
        *slash = '/';
        if (found) {
            path_replace(path, folder, INT_MAX, slash);
        }
    }
}

bool path_follow_links(char path[PATH_MAX])
{
    for (int hop = 0; hop < MOST_LINKS; hop++) {
        char target[PATH_MAX];
        const ssize_t length = readlink(path, target, sizeof target - 1);
        if (length <= 0) {
            return errno == EINVAL || errno == ENOENT;
        }
        target[length] = '\0';
        if (!path_replace(path, path, target[0] == '/' ? 0 : path_folder_length(path), target)) {
            return false;
        }
        folder_simplify(path);
    }
    errno = ELOOP;
    return false;
}
