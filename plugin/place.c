#include "plugin/place.h"

#include "filters/links.h"
#include "filters/path.h"

#include <endian.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

static bool is_link(const char *path)
{
    char first = 0;
    return readlink(path, &first, 1) == 1;
}

bool link_is_absolute(const char *path)
{
    char first = 0;
    return readlink(path, &first, 1) == 1 && first == '/';
}

static bool same_file(const char *one, const char *other)
{
    struct stat a;
    struct stat b;
    return stat(one, &a) == 0 && stat(other, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

/* Sessions hold this number, so the sum never changes. 0 where the file cannot be read. */
static uint64_t digest_of(const char *path)
{
    FILE *file = is_file(path) ? fopen(path, "rbe") : NULL;
    if (!file) {
        return 0;
    }
    uint64_t digest = 0;
    uint64_t words[2048];
    for (size_t bytes = sizeof words; bytes == sizeof words;) {
        memset(words, 0, sizeof words);
        bytes = fread(words, 1, sizeof words, file);
        digest += bytes;
        for (size_t i = 0; i * sizeof *words < bytes; i++) {
            digest = (digest ^ le64toh(words[i])) * 0x9E3779B97F4A7C15U;
            digest ^= digest >> 32;
        }
    }
    const bool whole = !ferror(file);
    fclose(file);
    return whole ? digest | 1 : 0;
}

static bool is_unchanged(const Place *place, const char *path)
{
    return place->digest && digest_of(path) == place->digest;
}

/* The same path, with no links among its folders if those exist. */
static void with_real_folder(const char *path, char *real)
{
    char folder[PATH_MAX];
    snprintf(real, PATH_BYTES, "%.*s", path_folder_length(path), path);
    if (!realpath(real, folder) || snprintf(real, PATH_BYTES, "%s/%s", folder[1] ? folder : "",
                                            path_name(path)) >= PATH_BYTES) {
        snprintf(real, PATH_BYTES, "%s", path);
    }
}

static void write_route(const char *from, const char *to, char *route)
{
    size_t shared = 0;
    for (size_t i = 0; from[i] && from[i] == to[i]; i++) {
        shared = from[i] == '/' ? i + 1 : shared;
    }
    size_t used = 0;
    for (const char *at = from + shared; *at && used < PATH_BYTES; at++) {
        if (*at == '/') {
            used += (size_t)snprintf(route + used, PATH_BYTES - used, "../");
        }
    }
    if (used + strlen(to + shared) < PATH_BYTES) {
        memcpy(route + used, to + shared, strlen(to + shared) + 1);
    } else {
        route[0] = '\0';
    }
}

/* As text, since the link's folder need not exist. "" where the route leaves the root. */
static void follow_route(const char *link, const char *route, char *path)
{
    char from[PATH_BYTES];
    with_real_folder(link, from);
    int folder = path_folder_length(from);
    for (; folder > 0 && strncmp(route, "../", 3) == 0; route += 3) {
        from[folder - 1] = '\0';
        folder = path_folder_length(from);
    }
    if (folder == 0 || snprintf(path, PATH_BYTES, "%.*s%s", folder, from, route) >= PATH_BYTES) {
        path[0] = '\0';
    }
}

/* A route, unlike the link's own path, is the same in each of Ardour's numbered state folders. So
 * Ardour still sees when a state has not changed, and does not write it again. */
void place_describe(Place *place, const char *path, const char *link)
{
    snprintf(place->origin, PATH_BYTES, "%s", path);
    place->digest = digest_of(path);
    place->route[0] = '\0';
    if (path[0] == '/' && link[0] == '/') {
        char from[PATH_BYTES];
        char to[PATH_BYTES];
        with_real_folder(link, from);
        with_real_folder(path, to);
        write_route(from, to, place->route);
    }
}

static Finding choose(char *path, const char *chosen, Finding finding)
{
    snprintf(path, PATH_BYTES, "%s", chosen);
    return finding;
}

/* For presets, and for states of version 1. */
static Finding find_without_route(const Place *place, const char *link, const char *linked,
                                  char *path)
{
    const bool misleads = link_is_absolute(link) && !same_file(link, place->origin);
    return choose(path, place->origin[0] && (misleads || !is_file(link)) ? place->origin : linked,
                  FOUND_SURELY);
}

Finding place_find(const Place *place, const char *link, char *path)
{
    const char *origin = place->origin;
    char linked[PATH_BYTES];
    snprintf(linked, sizeof linked, "%s", link);
    path_follow_links(linked);
    if (!place->route[0]) {
        return find_without_route(place, link, linked, path);
    }
    /* Carla never gives a file another name, so this is an archive's doing, or the user's. */
    if (is_file(link) && !is_link(link) && strcmp(path_name(link), path_name(origin)) != 0) {
        return choose(path, link, FOUND_GATHERED);
    }
    char moved[PATH_BYTES];
    follow_route(link, place->route, moved);
    if (same_file(moved, origin)) {
        return choose(path, origin, FOUND_SURELY);
    }
    const bool within_state = strncmp(place->route, "../", 3) != 0;
    if (within_state && is_file(link) && !link_is_absolute(link)) {
        return choose(path, linked, FOUND_SURELY);
    }
    if (is_unchanged(place, moved)) {
        return choose(path, moved, FOUND_SURELY);
    }
    const bool has_own = is_file(link) && !link_is_absolute(link) && !same_file(link, origin);
    if (has_own && is_unchanged(place, link)) {
        return choose(path, linked, FOUND_GATHERED);
    }
    if (is_file(origin)) {
        return choose(path, origin, is_file(moved) || has_own ? FOUND_LEFT : FOUND_SURELY);
    }
    return is_file(moved) ? choose(path, moved, FOUND_CHANGED) : choose(path, origin, FOUND_SURELY);
}
