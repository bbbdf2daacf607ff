#include "plugin/source.h"

#include "filters/load.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_LINKS = 40 };

static const char *find_include(void *context, const char *name)
{
    const FileList *includes = context;
    for (size_t i = 0; i < includes->count; i++) {
        const FileEntry *entry = &includes->entries[i];
        if (strcmp(entry->name, name) == 0 && access(entry->path, R_OK) == 0) {
            return entry->path;
        }
    }
    return NULL;
}

static bool list_includes(const Taps *taps, FileList *includes, Report *report)
{
    for (size_t i = 1; i < taps->files.count; i++) {
        const FileEntry *entry = &taps->files.entries[i];
        if (!file_list_add(includes, entry->name, entry->path, report)) {
            return false;
        }
    }
    return true;
}

bool source_read(Source *source, const Variant *variant, uint32_t rate, Report *report)
{
    LoadOptions options = {.rate = rate, .inputs = variant->inputs, .outputs = variant->outputs};
    Taps *taps = filter_read(source->path, &options, report);

    /* The usual places come first, since Carla confuses saved files that share a base name. */
    if (!taps && source->includes.count > 0) {
        memset(report, 0, sizeof *report);
        options.map_include = find_include;
        options.map_context = &source->includes;
        taps = filter_read(source->path, &options, report);
    }
    FileList includes = {NULL, 0};
    if (!taps || !list_includes(taps, &includes, report)) {
        file_list_clear(&includes);
        taps_free(taps);
        return false;
    }
    file_list_clear(&source->includes);
    taps_free(source->taps);
    source->includes = includes;
    source->taps = taps;
    return true;
}

bool source_fits_in_state(const Source *source)
{
    return taps_stored(source->taps) * sizeof(float) <= (size_t)EMBEDDED_MEGABYTES << 20;
}

void source_clear(Source *source)
{
    file_list_clear(&source->includes);
    taps_free(source->taps);
    source->taps = NULL;
    source->path[0] = '\0';
}

static void replace_path(char *path, const char *folder, int folder_length, const char *name)
{
    char joined[PATH_BYTES];
    if (snprintf(joined, sizeof joined, "%.*s%s", folder_length, folder, name) < PATH_BYTES) {
        memcpy(path, joined, strlen(joined) + 1);
    }
}

/* A relative link leaves "state/../file", which would not outlast the folder either. */
static void simplify_folder(char *path)
{
    char *slash = strrchr(path, '/');
    char folder[PATH_MAX];
    if (slash) {
        *slash = '\0';
        const bool found = realpath(path, folder);
        *slash = '/';
        if (found) {
            replace_path(path, folder, INT_MAX, slash);
        }
    }
}

void follow_links(char *path)
{
    for (int hop = 0; hop < MOST_LINKS; hop++) {
        char target[PATH_BYTES];
        const ssize_t length = readlink(path, target, sizeof target - 1);
        if (length <= 0) {
            return;
        }
        target[length] = '\0';
        const char *slash = target[0] == '/' ? NULL : strrchr(path, '/');
        replace_path(path, path, slash ? (int)(slash + 1 - path) : 0, target);
        simplify_folder(path);
    }
}
