/* Finding a session's file again. All paths have PATH_BYTES.
 *
 * The `link` that a host keeps cannot be trusted alone. Carla names it by the file's base name, in
 * a folder that projects share, so it may lead to another file. And a move breaks it in any host.
 */
#ifndef FIRTREE_PLUGIN_PLACE_H
#define FIRTREE_PLUGIN_PLACE_H

#include "plugin/names.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    char origin[PATH_BYTES]; /* the file's path when it was saved, or "" */
    char route[PATH_BYTES];  /* to there from the link's folder, or "" */
    uint64_t digest;         /* of its bytes, or 0 */
} Place;

void place_describe(Place *place, const char *path, const char *link);

typedef enum {
    FOUND_SURELY,   /* or not at all, and the path is then where the file belongs */
    FOUND_GATHERED, /* the host has put it in the session, away from the files that it names */
    FOUND_LEFT,     /* where it was, though the moved session has another file in its place */
    FOUND_CHANGED   /* in its place in the moved session, but with other contents */
} Finding;

/* Makes `path` the file to open, or "" where nothing is known of it. */
Finding place_find(const Place *place, const char *link, char *path);

/* Whether a path is a link of the kind that Carla makes. */
bool link_is_absolute(const char *path);

#endif
