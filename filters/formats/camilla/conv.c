#include "filters/formats/camilla/conv.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "filters/formats/formats.h"
#include "filters/path.h"
#include "filters/text/words.h"

static const size_t most_skipped = INT32_MAX;

/* Takes the taps over. They are at the script's rate unless they state another. */
static bool add(const Fields *fields, Taps *taps)
{
    if (taps && !taps->rate) {
        taps->rate = fields->pipeline->script.rate;
    }
    return pipeline_note(fields->pipeline, script_add_taps(&fields->place, taps));
}

static Taps *one_channel(const Fields *fields, size_t length)
{
    Pipeline *pipeline = fields->pipeline;
    return channels_new(pipeline->text->path, 1, length, "", pipeline->script.report);
}

static bool add_values(const Fields *fields)
{
    Pipeline *pipeline = fields->pipeline;
    const Node *values = fields_need(fields, "values", NODE_LIST);
    fields_find(fields, "length"); /* version 1 pads to it with zeros */
    if (!values || !values->count) {
        return pipeline_fail(pipeline, values, "\"values\" holds no taps");
    }
    if (values->count > 1 && !pipeline_holds_frames(pipeline)) {
        return false;
    }
    Taps *taps = one_channel(fields, values->count);
    for (size_t index = 0; taps && index < values->count && !pipeline->failed; index++) {
        const double tap = node_number(pipeline, values->items[index].value, "values");
        if (tap_is_sane(tap) ||
            pipeline_fail(pipeline, values->items[index].value, "this tap is huge")) {
            taps->impulses[0].taps[index] = (float)tap;
        }
    }
    return add(fields, taps_kept_if(!pipeline->failed, taps));
}

typedef struct {
    char name[PATH_MAX];
    long line;
    bool by_rate;
} FileName;

/* CamillaDSP looks beside the configuration, and then in the working directory. */
static void try_working_directory(const Pipeline *pipeline, FileName *file)
{
    const char *from = pipeline->text->path;
    char beside[2 * PATH_MAX];
    char real[PATH_MAX];
    from = realpath(from, real) ? real : from;
    snprintf(beside, sizeof beside, "%.*s%s", path_folder_length(from), from, file->name);
    if (file->name[0] != '/' && access(beside, F_OK) != 0 && realpath(file->name, real)) {
        report_warning(
            pipeline->script.report, pipeline->text->path, file->line,
            "\"%.300s\" is not beside this file, so that of the working directory is used",
            file->name);
        memcpy(file->name, real, strlen(real) + 1);
    }
}

static bool take_name(const Fields *fields, FileName *file)
{
    const Node *node = fields_need(fields, "filename", NODE_SCALAR);
    file->line = node ? node->line : 0;
    file->by_rate = pipeline_expand(fields->pipeline, node, file->name);
    try_working_directory(fields->pipeline, file);
    return !fields->pipeline->failed;
}

/* A set of files for each rate may lack the running one. */
static bool give_up_on(Pipeline *pipeline, const FileName *file, bool missing)
{
    pipeline->needs_own_rate = missing && file->by_rate && pipeline_rate_differs(pipeline);
    return pipeline_note(pipeline, false);
}

static bool add_wav(const Fields *fields)
{
    Pipeline *pipeline = fields->pipeline;
    const size_t channel = fields_whole_or_0(fields, "channel", FORMAT_MAX_CHANNELS);
    FileName file;
    if (!take_name(fields, &file)) {
        return false;
    }
    const size_t shelved = pipeline->shelf.count;
    const Taps *sound =
        shelf_sound(&pipeline->shelf, pipeline->text, file.line, file.name, channel);
    if (!sound) {
        return give_up_on(pipeline, &file, pipeline->shelf.missed);
    }
    const uint32_t rate = sound->rate_origin == RATE_STATED ? sound->rate : 0;
    const bool by_rate = file.by_rate || pipeline->named_for_rate;
    if (rate != pipeline->script.rate && !by_rate && !pipeline_holds_frames(pipeline)) {
        return false;
    }
    const uint32_t expected = by_rate ? pipeline->script.rate : pipeline->own_rate;
    if (rate && expected && rate != expected && pipeline->shelf.count > shelved) {
        report_warning(pipeline->script.report, pipeline->text->path, file.line,
                       "\"%.300s\" is taken at the %u Hz that it states, where CamillaDSP would "
                       "play it as if at %u Hz",
                       file.name, rate, expected);
    }
    Taps *taps = taps_new(0, 0, rate, "", pipeline->script.report);
    const bool copied =
        taps && taps_add_copy(taps, sound->impulses[channel], pipeline->script.report);
    return add(fields, taps_kept_if(copied, taps));
}

/* Lines or bytes. A count of 0 is all that follow. */
typedef struct {
    size_t skip;
    size_t count;
} Part;

static bool next_in_part(const Text *text, Part part, Line *line)
{
    while (text_next_line(text, line)) {
        if ((size_t)line->number > part.skip) {
            return !part.count || (size_t)line->number - part.skip <= part.count;
        }
    }
    return false;
}

/* The format is stated, so nothing is guessed as it is for a file of taps by itself. */
static Taps *read_lines(const Text *text, Part part, Report *report)
{
    size_t length = 0;
    for (Line line = {0}; next_in_part(text, part, &line);) {
        length++;
    }
    Taps *taps = channels_new(text->path, 1, length, "", report);
    float *next = taps ? taps->impulses[0].taps : NULL;
    for (Line line = {0}; next && next_in_part(text, part, &line);) {
        double tap = 0;
        const char *rest = text_number(line.text, false, &tap);
        if (!rest || *rest || !tap_is_sane(tap)) {
            report_error(report, text->path, line.number,
                         "CamillaDSP's TEXT has one tap a line, and \"%.*s\" is not one; "
                         "\"skip_bytes_lines\" passes over a heading",
                         EXCERPT(line.text));
            return taps_kept_if(false, taps);
        }
        *next++ = (float)tap;
    }
    return taps;
}

static Taps *read_text_file(const Fields *fields, const Input *input, Part part)
{
    Pipeline *pipeline = fields->pipeline;
    pipeline->text_bytes += input->size;
    if (pipeline->text_bytes > TEXT_MAX_BYTES) {
        pipeline_fail(pipeline, fields->map, "the files of taps pass the limit of %d MiB for text",
                      TEXT_MAX_BYTES >> 20);
        return NULL;
    }
    Report *report = pipeline->script.report;
    Text text;
    Taps *taps = input_text(input, &text, report) ? read_lines(&text, part, report) : NULL;
    text_free(&text);
    return taps;
}

static Taps *read_raw_file(const Input *input, const RawFormat *format, Part part, Report *report)
{
    const uint64_t left = part.skip < input->size ? input->size - part.skip : 0;
    const uint64_t wanted = part.count - part.count % format->bytes;
    Input window = *input;
    window.start = part.skip;
    window.size = wanted && wanted < left ? wanted : left;
    Taps *taps = raw_read(&window, format, report);
    if (!taps) {
        report->error_need = NEED_NOTHING; /* only the configuration can name another format */
    }
    return taps;
}

static bool add_raw(const Fields *fields)
{
    Pipeline *pipeline = fields->pipeline;
    Part part;
    part.skip = fields_whole_or_0(fields, "skip_bytes_lines", most_skipped);
    part.count = fields_whole_or_0(fields, "read_bytes_lines", most_skipped);
    const Node *format = fields_optional(fields, "format", NODE_SCALAR);
    const bool is_text = !format || text_equal(format->text, "TEXT");
    RawFormat raw = {0};
    if (!is_text && !raw_format_named(format->text, &raw)) {
        return pipeline_fail(pipeline, format,
                             "\"%.*s\" is not a format of taps, as TEXT, S32_LE and F32_LE are",
                             EXCERPT(format->text));
    }
    FileName file;
    if (!take_name(fields, &file) || (!file.by_rate && !pipeline_holds_frames(pipeline))) {
        return false;
    }
    char path[PATH_MAX];
    Input input;
    const bool found =
        reader_locate(pipeline->script.reader, pipeline->text, file.line, file.name, path);
    if (!found || !input_open(&input, path, pipeline->script.report)) {
        return give_up_on(pipeline, &file, !found);
    }
    Taps *taps = is_text ? read_text_file(fields, &input, part)
                         : read_raw_file(&input, &raw, part, pipeline->script.report);
    input_close(&input);
    return add(fields, taps);
}

bool camilla_add_conv(const Fields *fields)
{
    if (!fields->map) {
        return true; /* version 1 takes the single tap 1 */
    }
    const char *type = fields_type(fields);
    if (text_equal(type, "Dummy")) {
        return fields_whole(fields, "length", 1, most_skipped);
    }
    return text_equal(type, "Wav")                               ? add_wav(fields)
           : text_equal(type, "Raw") || text_equal(type, "File") ? add_raw(fields)
           : text_equal(type, "Values")                          ? add_values(fields)
                                                                 : fields_unknown_type(fields);
}
