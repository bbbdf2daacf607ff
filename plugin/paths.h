/* From the links that hosts put in a session to the user's own files. Paths have PATH_BYTES. */
#ifndef FIRTREE_PLUGIN_PATHS_H
#define FIRTREE_PLUGIN_PATHS_H

/* Makes `path` name what its links lead to, whether or not that exists. Hosts link from state
 * folders, which they delete at a later save. */
void path_follow_links(char *path);

#endif
