#include "filters/load.h"

#include <string.h>
#include <sys/stat.h>

#include "filters/formats/eq/eq.h"
#include "filters/formats/formats.h"
#include "filters/formats/read.h"
#include "filters/preset.h"
#include "filters/shape/binaural.h"
#include "filters/shape/loud.h"

static Taps *read_file_or_preset(Reader *reader, const char *path)
{
    struct stat status;
    const bool missing = stat(path, &status) != 0;
    const Preset *preset = missing || S_ISDIR(status.st_mode) ? preset_find(path) : NULL;
    if (!preset) {
        if (missing && !strpbrk(path, "/.")) {
            report_error_need(reader->report, NEED_PRESET_NAME, path, 0,
                              "there is no such file, and no such preset");
        }
        return read_filter_file(reader, path);
    }
    Text text;
    const bool decoded =
        text_decode(&text, preset->name, preset->text, strlen(preset->text), reader->report);
    Taps *taps = decoded ? eq_read(reader, &text) : NULL;
    text_free(&text);
    return taps;
}

static bool append_file(Reader *reader, const char *path, Taps *taps)
{
    Taps *more = read_file_or_preset(reader, path);
    const bool good = more && taps_join(taps, more, path, reader->report);
    taps_free(more);
    return good;
}

/* Appends the picked channels, and then drops those that were there. */
static bool pick(const LoadOptions *options, const char *path, Taps *taps, Report *report)
{
    const size_t count = taps->impulse_count;
    for (size_t index = 0; index < options->pick_count; index++) {
        const uint32_t channel = options->picks[index];
        if (channel > count) {
            return report_error(report, path, 0, "there is no channel %u, as the filter has %zu",
                                channel, count);
        }
        if (channel ? !taps_add_copy(taps, taps->impulses[channel - 1], report)
                    : !taps_add_impulse(taps, 1, report)) {
            return false;
        }
    }
    channels_drop_first(taps, options->pick_count ? count : 0);
    return true;
}

static bool gather(Reader *reader, const char *path, Taps *taps)
{
    const LoadOptions *options = reader->options;
    if ((options->more_file_count || options->pick_count) &&
        !taps_as_channels(taps, path, reader->report)) {
        return false;
    }
    for (size_t index = 0; index < options->more_file_count; index++) {
        if (!append_file(reader, options->more_files[index], taps)) {
            return false;
        }
    }
    taps->file_channels = taps->inputs ? 0 : (uint32_t)taps->impulse_count;
    if (options->filter_rate && taps->rate_origin == RATE_STATED &&
        options->filter_rate != taps->rate) {
        report_warning(reader->report, path, 0,
                       "the file states its rate, %u Hz, so the one given for it is ignored",
                       taps->rate);
    }
    return pick(options, path, taps, reader->report);
}

static bool rate_is_usable(uint32_t rate, const char *path, Report *report)
{
    return rate == 0 || taps_rate_within_limits(rate, path, 0, report);
}

static Taps *with_cures(Taps *taps, const LoadOptions *options, Report *report)
{
    if (options->cures) {
        report_add_cures(report, options->cures);
    }
    return taps;
}

Taps *filter_read(const char *path, const LoadOptions *options, Report *report)
{
    if (!rate_is_usable(options->rate, path, report) ||
        !rate_is_usable(options->filter_rate, path, report)) {
        return NULL;
    }
    Reader reader = read_begin(options, report);
    Taps *taps = read_file_or_preset(&reader, path);
    bool good = taps && gather(&reader, path, taps);
    if (options->files_tried) {
        good = file_list_copy(options->files_tried, &reader.files, report) && good;
    }
    if (good) {
        file_list_clear(&taps->files);
        taps->files = reader.files;
    } else {
        file_list_clear(&reader.files);
    }
    return with_cures(taps_kept_if(good, taps), options, report);
}

static Taps *finish(Taps *taps, const LoadOptions *options, Report *report)
{
    if (!taps) {
        return NULL;
    }
    const uint32_t rate = options->rate ? options->rate : taps->rate;
    if (taps->rate_origin == RATE_ASSUMED) {
        taps->rate = taps->file_rate = rate;
    }
    const bool good =
        hesuvi_route(taps, options, report) &&
        taps_route(taps, options->inputs, options->outputs, report) &&
        taps_shape_start(taps, &options->shaping, report) && taps_resample(taps, rate, report) &&
        taps_shape(taps, &options->shaping, report) &&
        (options->shaping.normalise == NORMALISE_PEAK || options->more_shaping_follows ||
         taps_warn_if_loud(taps, options->upsampling ? options->upsampling : 1, report));
    return with_cures(taps_kept_if(good, taps), options, report);
}

Taps *filter_derive(const Taps *read, const LoadOptions *options, Report *report)
{
    return finish(taps_copy(read, report), options, report);
}

Taps *filter_load(const char *path, const LoadOptions *options, Report *report)
{
    return finish(filter_read(path, options, report), options, report);
}
