/* Folders as people see them: without hidden files, and with "take 2" before "Take 10". */
#ifndef FIRTREE_PLUGIN_UI_FOLDER_H
#define FIRTREE_PLUGIN_UI_FOLDER_H

#include "plugin/atom_messages.h"

typedef struct {
    char *name;
    bool is_folder;
} FolderEntry;

typedef struct {
    char path[PATH_BYTES];
    FolderEntry *entries; /* folders first */
    size_t count;
    int error; /* an errno, or 0 */
} Folder;

/* Lists `folder->path` afresh: its folders, and its filters or all its files. */
void folder_list(Folder *folder, bool all_files);
void folder_clear(Folder *folder);

/* False if the path would be too long. */
bool folder_join(const Folder *folder, size_t entry, char path[PATH_BYTES]);

/* Cuts the name off, leaving the folder. */
void path_ascend(char *path);

/* The filter after (1) or before (-1) `file`, round and round; `file` need not exist.
 * On failure `path` is the folder, and errno is the cause or 0 if there is no filter. */
bool folder_neighbour(const char *file, int direction, char path[PATH_BYTES]);

#endif
