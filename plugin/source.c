#include "plugin/source.h"

#include "plugin/convolver/reading.h"

#include <string.h>
#include <unistd.h>

typedef struct {
    const FileList *includes;
    const char *lost; /* the path of one that was asked for and has gone, or NULL */
} Search;

static const char *find_include(void *context, const char *name)
{
    Search *search = context;
    for (size_t i = 0; i < search->includes->count; i++) {
        const FileEntry *entry = &search->includes->entries[i];
        if (strcmp(entry->name, name) != 0) {
            continue;
        }
        if (access(entry->path, R_OK) == 0) {
            return entry->path;
        }
        search->lost = entry->path;
    }
    return NULL;
}

static Taps *read_with_includes(const void *context, LoadOptions options, Report *report)
{
    const Source *source = context;
    Taps *taps = source->gathered ? NULL : filter_read(source->path, &options, report);
    if (taps || (!source->gathered && source->includes.count == 0)) {
        return taps;
    }
    Search search = {&source->includes, NULL};
    options.map_include = find_include;
    options.map_context = &search;
    memset(report, 0, sizeof *report);
    file_list_clear(options.files_tried);
    taps = filter_read(source->path, &options, report);

    /* Among gathered files, the one that has its name may be another. */
    const bool misled = taps && source->gathered && search.lost;
    if (misled) {
        report_error(report, search.lost, 0, "this included file has gone");
    }
    return taps_kept_if(!misled, taps);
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

bool source_read(Source *source, const Variant *variant, const Request *request, FileList *tried,
                 Report *report)
{
    const bool fitted = !variant_is_matrix(variant);
    const LoadOptions options = {.rate = request->rate,
                                 .inputs = fitted ? variant->inputs : 0,
                                 .outputs = fitted ? variant->outputs : 0,
                                 .files_tried = tried};
    Taps *taps = read_with_answers(read_with_includes, source, options, request->settings.values,
                                   &source->questions, report);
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

bool source_copy_place(Source *copy, const Source *source, Report *report)
{
    *copy = *source;
    copy->taps = NULL;
    copy->includes = (FileList){NULL, 0};
    return file_list_copy(&copy->includes, &source->includes, report);
}

void source_drop_taps(Source *source)
{
    taps_free(source->taps);
    source->taps = NULL;
}

void source_clear(Source *source)
{
    file_list_clear(&source->includes);
    taps_free(source->taps);
    memset(source, 0, sizeof *source);
}
