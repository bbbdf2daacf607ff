#include "plugin/source.h"

#include "filters/load.h"
#include "plugin/cures.h"

#include <string.h>
#include <unistd.h>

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
    LoadOptions options = {.rate = rate, .inputs = variant->inputs, .outputs = variant->outputs, .cures = &window_cures};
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
