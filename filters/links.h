/* From a symbolic link to the file that it stands for. */
#ifndef FIRTREE_FILTERS_LINKS_H
#define FIRTREE_FILTERS_LINKS_H

#include <limits.h>
#include <stdbool.h>

/* Makes `path` name what its links lead to. Unlike realpath(), that need not exist. False, with
 * errno set, where the links go round or cannot be read; `path` is then as far as they led. */
bool path_follow_links(char path[PATH_MAX]);

#endif
