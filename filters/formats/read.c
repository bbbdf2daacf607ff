/* Telling a file's format, and handing it to its reader. */
#include "filters/formats/read.h"

#include "filters/formats/binary.h"
#include "filters/formats/camilla/camilla.h"
#include "filters/formats/convolver/convolver.h"
#include "filters/formats/eq/eq.h"
#include "filters/formats/foreign.h"
#include "filters/formats/format.h"
#include "filters/formats/formats.h"
#include "filters/formats/sofa.h"

static const Format formats[] = {
#define FORMAT(extensions, ...) {__VA_ARGS__},
#include "filters/formats/table.h"
#undef FORMAT
};

enum { FORMAT_COUNT = sizeof formats / sizeof *formats };

/* These name no row. The last two say that the file is text, and what its commas are. */
static const char *const open_names[] = {
    [COMMAS_UNKNOWN] = "auto", [COMMAS_SEPARATE] = "csv", [COMMAS_DECIMAL] = "decimal-comma"};

enum { OPEN_NAMES = sizeof open_names / sizeof *open_names };

static bool has_name(const Format *format, const char *name)
{
    RawFormat raw;
    return format->name &&
           text_equal(format->name, raw_format_named(name, &raw) ? FORMAT_RAW : name);
}

static const Format *last_named(const char *name)
{
    for (size_t row = FORMAT_COUNT; row-- > 0;) {
        if (has_name(&formats[row], name)) {
            return &formats[row];
        }
    }
    return NULL;
}

const char *filter_format_name(size_t index)
{
    if (index < OPEN_NAMES) {
        return open_names[index];
    }
    index -= OPEN_NAMES;
    for (const Format *format = formats; format < formats + FORMAT_COUNT; format++) {
        if (format->name && !has_name(format, FORMAT_RAW) && format == last_named(format->name) &&
            index-- == 0) {
            return format->name;
        }
    }
    return NULL;
}

static size_t find_open_name(const char *name)
{
    size_t index = 0;
    while (name && index < OPEN_NAMES && !text_equal(name, open_names[index])) {
        index++;
    }
    return index;
}

bool filter_format_known(const char *format)
{
    return find_open_name(format) < OPEN_NAMES || last_named(format);
}

static bool is_text(const Format *format)
{
    return format->claims_text || format->read_text;
}

/* `text` is decoded when the first row needs it. NULL on failure. */
static const Format *find_format(const Reader *reader, const Input *input, Text *text)
{
    const Format *named = reader->format ? last_named(reader->format) : NULL;
    const bool must_be_text = reader->commas != COMMAS_UNKNOWN;
    const bool may_be_text =
        named || must_be_text || text_is_plausible(input->head, input->head_size);
    for (const Format *format = formats;; format++) {
        if ((named && !has_name(format, reader->format)) ||
            (is_text(format) ? !may_be_text : must_be_text)) {
            continue;
        }
        if (is_text(format) && !text->data && !input_text(input, text, reader->report)) {
            return NULL;
        }
        if (format == named || (format->claims_text   ? format->claims_text(text)
                                : format->claims_file ? format->claims_file(input)
                                                      : true)) {
            return format;
        }
    }
}

static bool is_readable(const Format *format, const char *path, bool only_taps, Report *report)
{
    if (only_taps && !format->holds_taps) {
        return report_error(report, path, 0, "audio or taps are needed here, not %s",
                            format->title);
    }
    if (format->instead) {
        return report_error(report, path, 0, "this is %s, which firtree does not read; %s",
                            format->title, format->instead);
    }
    return format->read_file || format->read_text ||
           report_error(report, path, 0,
                        "this is %s, and to read those firtree has to be built with %s",
                        format->title, format->library);
}

/* Gives a filter without a rate the user's, or else the running rate. */
static void settle_rate(const Reader *reader, Taps *taps)
{
    if (taps->rate == 0) {
        const uint32_t given = reader->options->filter_rate;
        taps->rate = given ? given : reader_running_rate(reader);
        taps->rate_origin = given ? RATE_GIVEN : RATE_ASSUMED;
    }
    taps->file_rate = taps->rate;
}

static Taps *read_input(Reader *reader, const Input *input, bool only_taps)
{
    if (input->size == 0) {
        report_error(reader->report, input->path, 0, "the file is empty");
        return NULL;
    }
    Text text = {0};
    const Format *format = find_format(reader, input, &text);
    Taps *taps = NULL;
    if (format && is_readable(format, input->path, only_taps, reader->report)) {
        taps =
            format->read_text ? format->read_text(reader, &text) : format->read_file(reader, input);
    }
    text_free(&text);
    if (taps) {
        settle_rate(reader, taps);
    }
    return taps;
}

/* What the user said of the format holds only for the files that the user named. */
static Taps *read_included(Reader *reader, const Input *input)
{
    const Reader outer = *reader;
    reader->format = NULL;
    reader->commas = COMMAS_UNKNOWN;
    Taps *taps = read_input(reader, input, true);
    reader->format = outer.format;
    reader->commas = outer.commas;
    return taps;
}

Reader read_begin(const LoadOptions *options, Report *report)
{
    const size_t open = find_open_name(options->format);
    return (Reader){.options = options,
                    .report = report,
                    .format = open < OPEN_NAMES ? NULL : options->format,
                    .commas = open < OPEN_NAMES ? (Commas)open : COMMAS_UNKNOWN,
                    .read_channels = read_included};
}

Taps *read_filter_file(Reader *reader, const char *path)
{
    if (!filter_format_known(reader->format)) {
        report_error(reader->report, path, 0, "\"%.40s\" is not the name of a format",
                     reader->format);
        return NULL;
    }
    Input input;
    if (!file_list_add(&reader->files, "", path, reader->report) ||
        !input_open(&input, path, reader->report)) {
        return NULL;
    }
    Taps *taps = read_input(reader, &input, false);
    input_close(&input);
    return taps;
}
