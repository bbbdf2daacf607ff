/* A .cfg on disk: one filter, or a list of other .cfg and audio files, one a line. */
#include "filters/formats/convolver/convolver.h"

#include "filters/formats/convolver/choice.h"
#include "filters/formats/convolver/matrix.h"
#include "filters/path.h"
#include "filters/text/words.h"

enum { LEAST_RATE = 1000, LINES_TO_FIRST_NAME = 4, MOST_LISTED = 256 };

/* Rows of integer taps could start alike, but name no file. */
bool convolver_recognise(const Text *text)
{
    CfgHeading heading;
    if (!cfg_heading(text, &heading) || heading.rate < LEAST_RATE) {
        return false;
    }
    Line line = {0};
    for (int count = 0; count < LINES_TO_FIRST_NAME && cfg_next_line(text, &line); count++) {
        const char *extension = path_extension(line.text);
        if (is_letter(extension[0]) && is_letter(extension[1])) {
            return true;
        }
    }
    return path_has_extension(text->path, "cfg");
}

Taps *convolver_read(Reader *reader, const Text *text)
{
    return cfg_matrix(text, &(Shelf){.reader = reader});
}

/* Here, so that a build without libzip can name the format. The second is an empty zip. */
bool convolver_zip_recognise(const Input *input)
{
    return input_starts_with(input, "PK\3\4") || input_starts_with(input, "PK\5\6");
}

bool convolver_list_recognise(const Text *text)
{
    bool has_cfg = path_has_extension(text->path, "cfg");
    Line line = {0};
    size_t count = 0;
    for (; count <= MOST_LISTED && cfg_next_line(text, &line); count++) {
        char name[PATH_MAX];
        cfg_file_name(line.text, name);
        const bool is_cfg = path_has_extension(name, "cfg");
        /* Such as Equalizer APO's "Convolution: room.wav". */
        if ((!is_cfg && !choice_is_sound(name)) || (name[1] && strchr(name + 2, ':'))) {
            return false;
        }
        has_cfg |= is_cfg;
    }
    return count && has_cfg;
}

static bool offer_file(Reader *reader, const char *path, size_t key, Choice *choice)
{
    if (choice_is_sound(path)) {
        Taps *sound = reader_channels(reader, path);
        const bool read = sound;
        if (read) {
            choice_offer_sound(choice, key, sound);
        }
        taps_free(sound);
        return read;
    }
    Text text;
    CfgHeading heading;
    const bool read = reader_text(reader, path, &text) &&
                      (cfg_heading(&text, &heading) || cfg_report_heading(&text, reader->report));
    if (read) {
        choice_offer_cfg(choice, key, &heading);
    }
    text_free(&text);
    return read;
}

static Taps *read_file(Reader *reader, const char *path)
{
    if (choice_is_sound(path)) {
        return reader_channels(reader, path);
    }
    Text text;
    Taps *taps = reader_text(reader, path, &text) ? convolver_read(reader, &text) : NULL;
    text_free(&text);
    return taps;
}

/* Of two that suit alike the first is taken, as in Convolver. */
Taps *convolver_list_read(Reader *reader, const Text *text)
{
    Choice choice = {.reader = reader};
    char chosen[PATH_MAX] = "";
    size_t count = 0;
    for (Line line = {0}; cfg_next_line(text, &line); count++) {
        if (count == MOST_LISTED) {
            report_error(reader->report, text->path, line.number,
                         "more filters are listed than the limit of %d", MOST_LISTED);
            return NULL;
        }
        char name[PATH_MAX];
        char path[PATH_MAX];
        cfg_file_name(line.text, name);
        if (!reader_locate(reader, text, line.number, name, path) ||
            !offer_file(reader, path, count, &choice)) {
            return NULL;
        }
        if (choice.key == count) {
            memcpy(chosen, path, strlen(path) + 1);
        }
    }
    Taps *taps = read_file(reader, chosen);
    if (taps) {
        taps->follows_rate = true;
    }
    return taps;
}
