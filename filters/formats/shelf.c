#include "filters/formats/shelf.h"

#include <string.h>

#include "filters/memory.h"

static Taps *fetch(Shelf *shelf, const Text *from, long line, const char *name)
{
    if (shelf->fetch) {
        return shelf->fetch(shelf->context, from, line, name);
    }
    char path[PATH_MAX];
    shelf->missed = !reader_locate(shelf->reader, from, line, name, path);
    return shelf->missed ? NULL : reader_channels(shelf->reader, path);
}

static const Taps *find_or_add(Shelf *shelf, const Text *from, long line, const char *name)
{
    for (size_t index = 0; index < shelf->count; index++) {
        if (strcmp(shelf->entries[index].name, name) == 0) {
            return shelf->entries[index].sound;
        }
    }
    Report *report = shelf->reader->report;
    Shelved *entries = memory_grow(shelf->entries, shelf->count, sizeof *entries, report);
    if (!entries) {
        return NULL;
    }
    shelf->entries = entries;
    const Shelved entry = {strdup(name), fetch(shelf, from, line, name)};
    if (!entry.sound || (!entry.name && !memory_ran_out(report))) {
        free(entry.name);
        taps_free(entry.sound);
        return NULL;
    }
    entries[shelf->count++] = entry;
    shelf->stored_taps += taps_stored(entry.sound);
    return taps_within_limits(0, shelf->stored_taps, from->path, line, report) ? entry.sound : NULL;
}

const Taps *shelf_sound(Shelf *shelf, const Text *from, long line, const char *name, size_t channel)
{
    const Taps *sound = find_or_add(shelf, from, line, name);
    if (sound && channel >= sound->impulse_count) {
        report_error(shelf->reader->report, from->path, line,
                     "there is no channel %zu, as \"%.300s\" has %zu, counted from 0", channel,
                     name, sound->impulse_count);
        return NULL;
    }
    return sound;
}

void shelf_clear(Shelf *shelf)
{
    for (size_t index = 0; index < shelf->count; index++) {
        free(shelf->entries[index].name);
        taps_free(shelf->entries[index].sound);
    }
    free(shelf->entries);
    shelf->entries = NULL;
    shelf->count = shelf->stored_taps = 0;
}
