#include "filters/taps.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "filters/memory.h"

Taps *taps_new(uint32_t inputs, uint32_t outputs, uint32_t rate, const char *format, Report *report)
{
    if (inputs > FIRTREE_MAX_CHANNELS || outputs > FIRTREE_MAX_CHANNELS) {
        report_error(report, NULL, 0, "%u inputs by %u outputs is past the limit of %d by %d",
                     inputs, outputs, FIRTREE_MAX_CHANNELS, FIRTREE_MAX_CHANNELS);
        return NULL;
    }
    Taps *taps = memory_take(1, sizeof *taps, report);
    if (taps) {
        taps->inputs = inputs;
        taps->outputs = outputs;
        taps->rate = rate;
        taps->file_rate = rate;
        snprintf(taps->format, sizeof taps->format, "%s", format);
    }
    return taps;
}

size_t taps_stored(const Taps *taps)
{
    size_t stored = 0;
    for (size_t index = 0; index < taps->impulse_count; index++) {
        stored += taps->impulses[index].length;
    }
    return stored;
}

bool taps_within_limits(uint64_t longest, uint64_t stored, const char *file, long line,
                        Report *report)
{
    if (longest > FIRTREE_MAX_TAPS) {
        return report_error(report, file, line, "%llu taps in a path is past the limit of %u",
                            (unsigned long long)longest, FIRTREE_MAX_TAPS);
    }
    if (stored > FIRTREE_MAX_STORED_TAPS) {
        return report_error(report, file, line, "%llu taps in all is past the limit of %u",
                            (unsigned long long)stored, FIRTREE_MAX_STORED_TAPS);
    }
    return true;
}

bool taps_rate_within_limits(double rate, const char *file, long line, Report *report)
{
    return (rate >= FIRTREE_MIN_RATE && rate <= FIRTREE_MAX_RATE) ||
           report_error(report, file, line,
                        "a sample rate of %.0f Hz is outside the limits of %d to %d Hz", rate,
                        FIRTREE_MIN_RATE, FIRTREE_MAX_RATE);
}

float *taps_add_impulse(Taps *taps, size_t length, Report *report)
{
    length = length ? length : 1;
    if (!taps_within_limits(length, (uint64_t)taps_stored(taps) + length, taps_path(taps), 0,
                            report)) {
        return NULL;
    }
    Impulse *impulses = memory_grow(taps->impulses, taps->impulse_count, sizeof *impulses, report);
    if (!impulses) {
        return NULL;
    }
    taps->impulses = impulses;
    float *zeros = memory_take(length, sizeof *zeros, report);
    if (zeros) {
        impulses[taps->impulse_count++] = (Impulse){zeros, length};
    }
    return zeros;
}

bool taps_resize_impulse(Taps *taps, size_t impulse, size_t length, Report *report)
{
    Impulse *resized = &taps->impulses[impulse];
    length = length ? length : 1;
    const uint64_t stored = (uint64_t)taps_stored(taps) - resized->length + length;
    if (!taps_within_limits(length, stored, taps_path(taps), 0, report)) {
        return false;
    }
    float *moved = realloc(resized->taps, length * sizeof *moved);
    if (!moved) {
        return memory_ran_out(report);
    }
    if (length > resized->length) {
        memset(moved + resized->length, 0, (length - resized->length) * sizeof *moved);
    }
    *resized = (Impulse){moved, length};
    return true;
}

static TapsPath *find_path(const Taps *taps, uint32_t input, uint32_t output)
{
    for (size_t index = 0; index < taps->path_count; index++) {
        if (taps->paths[index].input == input && taps->paths[index].output == output) {
            return &taps->paths[index];
        }
    }
    return NULL;
}

bool taps_connect(Taps *taps, uint32_t input, uint32_t output, size_t impulse, Report *report)
{
    if (input >= taps->inputs || output >= taps->outputs || impulse >= taps->impulse_count) {
        return report_error(report, taps_path(taps), 0, "a path lies outside the matrix");
    }
    TapsPath *path = find_path(taps, input, output);
    if (!path) {
        TapsPath *paths = memory_grow(taps->paths, taps->path_count, sizeof *paths, report);
        if (!paths) {
            return false;
        }
        taps->paths = paths;
        path = &paths[taps->path_count++];
    }
    *path = (TapsPath){input, output, (uint32_t)impulse};
    return true;
}

bool taps_add_copy(Taps *taps, Impulse impulse, Report *report)
{
    float *copy = taps_add_impulse(taps, impulse.length, report);
    if (copy) {
        memcpy(copy, impulse.taps, impulse.length * sizeof *copy);
    }
    return copy;
}

void taps_drop_unused(Taps *taps)
{
    uint32_t kept = 0;
    for (size_t index = 0; index < taps->impulse_count; index++) {
        bool used = false;
        for (size_t path = 0; path < taps->path_count; path++) {
            if (taps->paths[path].impulse == index) {
                taps->paths[path].impulse = kept;
                used = true;
            }
        }
        if (used) {
            taps->impulses[kept++] = taps->impulses[index];
        } else {
            free(taps->impulses[index].taps);
        }
    }
    taps->impulse_count = kept;
}

static bool copy_parts(Taps *copy, const Taps *taps, Report *report)
{
    for (size_t index = 0; index < taps->impulse_count; index++) {
        if (!taps_add_copy(copy, taps->impulses[index], report)) {
            return false;
        }
    }
    for (size_t index = 0; index < taps->path_count; index++) {
        const TapsPath path = taps->paths[index];
        if (!taps_connect(copy, path.input, path.output, path.impulse, report)) {
            return false;
        }
    }
    if (taps->ports) {
        copy->ports = memory_take(1, sizeof *copy->ports, report);
        if (!copy->ports) {
            return false;
        }
        *copy->ports = *taps->ports;
    }
    return true;
}

Taps *taps_new_like(const Taps *taps, Report *report)
{
    Taps *copy = taps_new(taps->inputs, taps->outputs, taps->rate, taps->format, report);
    if (!copy) {
        return NULL;
    }
    copy->latency = taps->latency;
    copy->latency_is_lead = taps->latency_is_lead;
    copy->file_channels = taps->file_channels;
    copy->file_rate = taps->file_rate;
    copy->follows_rate = taps->follows_rate;
    copy->rate_origin = taps->rate_origin;
    copy->part_assumed = taps->part_assumed;
    copy->by_device = taps->by_device;
    return taps_kept_if(file_list_copy(&copy->files, &taps->files, report), copy);
}

Taps *taps_copy(const Taps *taps, Report *report)
{
    Taps *copy = taps_new_like(taps, report);
    return taps_kept_if(copy && copy_parts(copy, taps, report), copy);
}

void taps_free(Taps *taps)
{
    if (!taps) {
        return;
    }
    for (size_t index = 0; index < taps->impulse_count; index++) {
        free(taps->impulses[index].taps);
    }
    free(taps->impulses);
    free(taps->paths);
    free(taps->ports);
    file_list_clear(&taps->files);
    free(taps);
}

Taps *taps_kept_if(bool good, Taps *taps)
{
    if (good) {
        return taps;
    }
    taps_free(taps);
    return NULL;
}

const Impulse *taps_find(const Taps *taps, uint32_t input, uint32_t output)
{
    const TapsPath *path = find_path(taps, input, output);
    return path ? &taps->impulses[path->impulse] : NULL;
}

size_t taps_length(const Taps *taps)
{
    size_t longest = 0;
    for (size_t index = 0; index < taps->impulse_count; index++) {
        const size_t length = taps->impulses[index].length;
        longest = length > longest ? length : longest;
    }
    return longest;
}

const char *taps_path(const Taps *taps)
{
    return taps->files.count ? taps->files.entries[0].path : NULL;
}

firtree_filter *taps_view(const Taps *taps, Report *report)
{
    firtree_filter *view =
        memory_take(1, sizeof *view + taps->path_count * sizeof(firtree_path), report);
    if (!view) {
        return NULL;
    }
    firtree_path *paths = (firtree_path *)(view + 1);
    for (size_t index = 0; index < taps->path_count; index++) {
        const TapsPath path = taps->paths[index];
        const Impulse impulse = taps->impulses[path.impulse];
        paths[index] = (firtree_path){path.input, path.output, impulse.taps, impulse.length};
    }
    *view = (firtree_filter){sizeof *view, taps->inputs,     taps->outputs,
                             paths,        taps->path_count, taps->latency};
    return view;
}
