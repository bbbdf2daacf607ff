/* From the links that hosts put in a session to the user's own files. Paths have PATH_BYTES. */
#ifndef FIRTREE_PLUGIN_PATHS_H
#define FIRTREE_PLUGIN_PATHS_H

#include <stdint.h>

/* Makes `path` name what its links lead to, whether or not that exists. Hosts link from state
 * folders, which they delete at a later save. */
void path_follow_links(char *path);

/* In bytes, up to INT32_MAX; 0 where it is no file. */
int32_t path_file_size(const char *path);

/* Hosts link by absolute path even to a file inside the session, so moving the session breaks the
 * link. If `path` has gone with its folder, this looks about `link` for a file of the same size
 * whose path ends the same. */
void path_find_moved(char *path, const char *link, int32_t size);

#endif
