#include <string.h>

#include "filters/memory.h"
#include "filters/taps.h"

bool file_list_add(FileList *list, const char *name, const char *path, Report *report)
{
    for (size_t index = 0; index < list->count; index++) {
        const FileEntry entry = list->entries[index];
        if (strcmp(entry.name, name) == 0 && strcmp(entry.path, path) == 0) {
            return true;
        }
    }
    FileEntry *entries = memory_grow(list->entries, list->count, sizeof *entries, report);
    if (!entries) {
        return false;
    }
    list->entries = entries;
    const FileEntry entry = {strdup(name), strdup(path)};
    if (!entry.name || !entry.path) {
        free(entry.name);
        free(entry.path);
        return memory_ran_out(report);
    }
    entries[list->count++] = entry;
    return true;
}

bool file_list_copy(FileList *to, const FileList *from, Report *report)
{
    for (size_t index = 0; index < from->count; index++) {
        if (!file_list_add(to, from->entries[index].name, from->entries[index].path, report)) {
            return false;
        }
    }
    return true;
}

void file_list_cut(FileList *list, size_t count)
{
    for (; list->count > count; list->count--) {
        free(list->entries[list->count - 1].name);
        free(list->entries[list->count - 1].path);
    }
}

void file_list_clear(FileList *list)
{
    file_list_cut(list, 0);
    free(list->entries);
    *list = (FileList){0};
}
