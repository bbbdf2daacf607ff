/* Telling a file's format, and handing it to its reader. */
#include "filters/formats/read.h"

#include <string.h>

#include "filters/formats/eq/eq.h"
#include "filters/formats/formats.h"
#include "filters/path.h"

typedef enum {
    FORMAT_AUTO,
    FORMAT_AUDIO,
    FORMAT_TEXT,
    FORMAT_CSV,
    FORMAT_DECIMAL_COMMA,
    FORMAT_EQ,
    FORMAT_JCONVOLVER,
    FORMAT_RAW
} Kind;

typedef struct {
    Kind kind;
    RawFormat raw;
    bool only_taps; /* an included file is not to include others */
} Format;

static bool format_named(const char *name, Format *format)
{
    static const char *const names[FORMAT_RAW] = {"auto",          "audio", "text",      "csv",
                                                  "decimal-comma", "eq",    "jconvolver"};
    *format = (Format){.kind = FORMAT_AUTO};
    while (name && format->kind < FORMAT_RAW && !text_equal(name, names[format->kind])) {
        format->kind++;
    }
    return format->kind < FORMAT_RAW || raw_format_named(name, &format->raw);
}

bool filter_format_known(const char *format)
{
    Format found;
    return format_named(format, &found);
}

uint32_t reader_running_rate(const Reader *reader)
{
    const LoadOptions *options = reader->options;
    return options->rate          ? options->rate
           : options->filter_rate ? options->filter_rate
                                  : LOAD_DEFAULT_RATE;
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

bool reader_text(Reader *reader, const char *path, Text *text)
{
    Input input;
    *text = (Text){path, NULL, 0};
    if (!input_open(&input, path, reader->report)) {
        return false;
    }
    const bool read = input_text(&input, text, reader->report);
    input_close(&input);
    return read;
}

static Taps *read_text(Reader *reader, const Text *text, Format format)
{
    Kind kind = format.kind;
    if (kind == FORMAT_AUTO || kind == FORMAT_CSV || kind == FORMAT_DECIMAL_COMMA) {
        kind = jconvolver_recognise(text) ? FORMAT_JCONVOLVER
               : eq_recognise(text)       ? FORMAT_EQ
                                          : kind;
    }
    if (kind == FORMAT_JCONVOLVER || kind == FORMAT_EQ) {
        if (format.only_taps) {
            report_error(reader->report, text->path, 0,
                         "audio or taps are needed here, not a description of a filter");
            return NULL;
        }
        return kind == FORMAT_EQ ? eq_read(reader, text) : jconvolver_read(reader, text);
    }
    if (minidsp_recognise(text)) {
        return minidsp_read(text, reader->report);
    }
    const Commas commas = kind == FORMAT_CSV             ? COMMAS_SEPARATE
                          : kind == FORMAT_DECIMAL_COMMA ? COMMAS_DECIMAL
                                                         : COMMAS_UNKNOWN;
    return columns_read(text, commas, reader->report);
}

static bool starts_with_any(const Input *input, const char *const *starts)
{
    for (; *starts; starts++) {
        if (input->head_size >= strlen(*starts) && !memcmp(input->head, *starts, strlen(*starts))) {
            return true;
        }
    }
    return false;
}

static bool is_lines_of_ascii(const Input *input)
{
    for (size_t index = 0; index < input->head_size; index++) {
        if (input->head[index] >= 0x80) {
            return false;
        }
    }
    return memchr(input->head, '\n', input->head_size) &&
           text_is_plausible(input->head, input->head_size);
}

/* Content wins over the extension, but raw samples can look like text or MPEG audio by chance. */
static void guess_format(const Input *input, Format *format)
{
    static const char *const audio_marks[] = {"RIFF", "RIFX",  "RF64",   "FORM", "fLaC", "OggS",
                                              "caff", "riff.", "NIST_1", ".snd", NULL};
    if (starts_with_any(input, audio_marks)) {
        format->kind = FORMAT_AUDIO;
    } else if (raw_format_of_path(input->path, &format->raw)) {
        format->kind = is_lines_of_ascii(input) ? FORMAT_AUTO : FORMAT_RAW;
    } else {
        format->kind =
            text_is_plausible(input->head, input->head_size) ? FORMAT_AUTO : FORMAT_AUDIO;
    }
}

/* Raw samples that start with a small negative number have the first bits of an MPEG frame. */
static bool only_resembles_mpeg(const Input *input)
{
    const char *extension = path_extension(input->path);
    return input->head[0] == 0xFF && (text_equal(extension, "raw") || text_equal(extension, "bin"));
}

static Taps *read_audio(const Input *input, Report *report)
{
    bool unknown = only_resembles_mpeg(input);
    Taps *taps = unknown ? NULL : audio_read(input, &unknown, report);
    if (unknown) {
        report_error(report, input->path, 0,
                     "this is neither text nor a known type of audio file; if it holds raw "
                     "samples, name their format, as with --format FLOAT_LE or S16_LE");
    }
    return taps;
}

static Taps *read_input(Reader *reader, const Input *input, Format format)
{
    if (input->size == 0) {
        report_error(reader->report, input->path, 0, "the file is empty");
        return NULL;
    }
    if (format.kind == FORMAT_AUTO) {
        guess_format(input, &format);
    }
    if (format.kind == FORMAT_AUDIO) {
        return read_audio(input, reader->report);
    }
    if (format.kind == FORMAT_RAW) {
        return raw_read(input, &format.raw, reader->report);
    }
    Text text;
    Taps *taps = input_text(input, &text, reader->report) ? read_text(reader, &text, format) : NULL;
    text_free(&text);
    return taps;
}

static Taps *read_path(Reader *reader, const char *path, Format format)
{
    Input input;
    if (!input_open(&input, path, reader->report)) {
        return NULL;
    }
    Taps *taps = read_input(reader, &input, format);
    input_close(&input);
    if (taps) {
        settle_rate(reader, taps);
    }
    return taps;
}

Taps *reader_channels(Reader *reader, const char *path)
{
    return read_path(reader, path, (Format){FORMAT_AUTO, .only_taps = true});
}

Taps *reader_filter(Reader *reader, const char *path)
{
    Format format;
    if (!format_named(reader->options->format, &format)) {
        report_error(reader->report, path, 0, "\"%.40s\" is not the name of a format",
                     reader->options->format);
        return NULL;
    }
    return file_list_add(&reader->files, "", path, reader->report) ? read_path(reader, path, format)
                                                                   : NULL;
}
