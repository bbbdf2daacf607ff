#include "plugin/ui/folder.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "filters/load.h"
#include "filters/memory.h"
#include "filters/path.h"

static void name_fold(const char *name, char folded[NAME_MAX + 1])
{
    size_t at = 0;
    for (; name[at] && at < NAME_MAX; at++) {
        folded[at] = (char)(name[at] >= 'A' && name[at] <= 'Z' ? name[at] - 'A' + 'a' : name[at]);
    }
    folded[at] = '\0';
}

static int name_compare(const char *one, const char *other)
{
    char folded[2][NAME_MAX + 1];
    name_fold(one, folded[0]);
    name_fold(other, folded[1]);
    const int order = strverscmp(folded[0], folded[1]);
    return order ? order : strcmp(one, other);
}

static int entry_compare(const void *first, const void *second)
{
    const FolderEntry *const one = first;
    const FolderEntry *const other = second;
    const int order = other->is_folder - one->is_folder;
    return order ? order : name_compare(one->name, other->name);
}

static bool entry_add(Folder *folder, const char *name, bool is_folder)
{
    const size_t count = folder->count;
    Report unread = {.error = ""};
    FolderEntry *const grown = memory_grow(folder->entries, count, sizeof *grown, &unread);
    if (!grown) {
        return false;
    }
    folder->entries = grown;
    folder->entries[count] = (FolderEntry){strdup(name), is_folder};
    folder->count += folder->entries[count].name != NULL;
    return folder->count > count;
}

/* Follows links. */
static int entry_type(DIR *directory, const struct dirent *entry)
{
    struct stat facts;
    const bool unsure = entry->d_type == DT_LNK || entry->d_type == DT_UNKNOWN;
    if (unsure && fstatat(dirfd(directory), entry->d_name, &facts, 0) == 0) {
        return IFTODT(facts.st_mode);
    }
    return entry->d_type;
}

void folder_list(Folder *folder, bool all_files)
{
    folder_clear(folder);
    DIR *const directory = opendir(folder->path);
    if (!directory) {
        folder->error = errno;
        return;
    }
    for (const struct dirent *entry; !folder->error && (entry = readdir(directory));) {
        const char *const name = entry->d_name;
        const int type = name[0] == '.' ? DT_UNKNOWN : entry_type(directory, entry);
        const bool shown =
            type == DT_DIR || (type == DT_REG && (all_files || filter_extension_known(name)));
        if (shown && !entry_add(folder, name, type == DT_DIR)) {
            folder->error = ENOMEM;
        }
    }
    closedir(directory);
    if (folder->count) {
        qsort(folder->entries, folder->count, sizeof *folder->entries, entry_compare);
    }
}

void folder_clear(Folder *folder)
{
    for (size_t index = 0; index < folder->count; index++) {
        free(folder->entries[index].name);
    }
    free(folder->entries);
    folder->entries = NULL;
    folder->count = 0;
    folder->error = 0;
}

bool folder_join(const Folder *folder, size_t entry, char path[PATH_BYTES])
{
    const char *const slash = *path_name(folder->path) ? "/" : "";
    return snprintf(path, PATH_BYTES, "%s%s%s", folder->path, slash, folder->entries[entry].name) <
           PATH_BYTES;
}

void path_ascend(char *path)
{
    char *const slash = strrchr(path, '/');
    if (slash) {
        slash[slash == path] = '\0';
    } else {
        memcpy(path, ".", 2);
    }
}

bool folder_neighbour(const char *file, int direction, char path[PATH_BYTES])
{
    Folder folder = {.count = 0};
    snprintf(folder.path, sizeof folder.path, "%s", file);
    path_ascend(folder.path);
    folder_list(&folder, false);

    size_t chosen = folder.count;
    for (size_t step = 0; step < folder.count; step++) {
        const size_t index = direction > 0 ? step : folder.count - 1 - step;
        if (folder.entries[index].is_folder) {
            continue;
        }
        if (direction * name_compare(folder.entries[index].name, path_name(file)) > 0) {
            chosen = index;
            break;
        }
        chosen = chosen == folder.count ? index : chosen;
    }
    const bool any = chosen < folder.count;
    const bool found = any && folder_join(&folder, chosen, path);
    const int error = any ? ENAMETOOLONG : folder.error;
    if (!found) {
        memcpy(path, folder.path, PATH_BYTES);
    }
    folder_clear(&folder);
    errno = error;
    return found;
}
