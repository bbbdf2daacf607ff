/* Content wins over the extension, but raw samples can look like text or MPEG audio by chance. */
#include "filters/formats/binary.h"

#include <string.h>

#include "filters/formats/formats.h"
#include "filters/formats/raw_guess.h"
#include "filters/path.h"

bool binary_is_marked_audio(const Input *input)
{
    static const char *const marks[] = {"RIFF", "RIFX", "RF64",  "FORM",   "fLaC",
                                        "OggS", "caff", "riff.", "NIST_1", ".snd"};
    for (size_t index = 0; index < sizeof marks / sizeof *marks; index++) {
        const size_t length = strlen(marks[index]);
        if (input->head_size >= length && !memcmp(input->head, marks[index], length)) {
            return true;
        }
    }
    return false;
}

static bool may_be_raw(const char *path)
{
    static const char *const extensions[] = {"", "bin", "dat", "fir", "raw", "s16", "s24", "s32"};
    for (size_t index = 0; index < sizeof extensions / sizeof *extensions; index++) {
        if (path_has_extension(path, extensions[index])) {
            return true;
        }
    }
    return false;
}

/* Raw samples that start with a small negative number have the first bits of an MPEG frame. */
static bool only_resembles_mpeg(const Input *input)
{
    return input->head[0] == 0xFF && *path_extension(input->path) && may_be_raw(input->path);
}

Taps *binary_read_audio(Reader *reader, const Input *input)
{
    bool unknown = only_resembles_mpeg(input);
    Taps *taps = unknown ? NULL : audio_read(input, &unknown, reader->report);
    if (unknown && !reader->format && may_be_raw(input->path)) {
        return raw_read_guessing(input, NULL, reader->report);
    }
    if (unknown) {
        report_error_need(reader->report, NEED_RAW_FORMAT, input->path, 0,
                          "this is neither text nor a known type of audio file");
    }
    return taps;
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

bool binary_is_hardly_text(const Input *input)
{
    for (size_t at = 0; at + 1 < input->head_size; at++) {
        const char next = (char)input->head[at + 1];
        const bool wide = !next && at + 2 < input->head_size;
        if (text_is_digit((char)input->head[at]) && (wide ? input->head[at + 2] : next) &&
            strchr(".,\r\n", wide ? input->head[at + 2] : next)) {
            return false;
        }
    }
    return *path_extension(input->path) && may_be_raw(input->path) &&
           !text_is_digit((char)input->head[0]);
}

bool binary_is_named_raw(const Input *input)
{
    RawFormat format;
    return raw_format_of_path(input->path, &format) && !is_lines_of_ascii(input);
}

Taps *binary_read_raw(Reader *reader, const Input *input)
{
    RawFormat format = {0};
    if (reader->format && raw_format_named(reader->format, &format)) {
        return raw_read(input, &format, reader->report);
    }
    raw_format_of_path(input->path, &format);
    return raw_read_guessing(input, &format, reader->report);
}
