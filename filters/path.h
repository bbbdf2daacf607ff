/* The parts of a path, as text. Nothing here looks at the file system. */
#ifndef FIRTREE_FILTERS_PATH_H
#define FIRTREE_FILTERS_PATH_H

#include <string.h>

#include "filters/text/text.h"

/* What follows the last slash. */
static inline const char *path_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

/* Of what comes before the name, with its slash. An int, for "%.*s". */
static inline int path_folder_length(const char *path)
{
    return (int)(path_name(path) - path);
}

/* What follows the last dot of the name, or "". */
static inline const char *path_extension(const char *path)
{
    const char *dot = strrchr(path_name(path), '.');
    return dot ? dot + 1 : "";
}

/* In any letter case. `extension` has no dot. */
static inline bool path_has_extension(const char *path, const char *extension)
{
    return text_equal(path_extension(path), extension);
}

#endif
