/* Equalizer APO holds each Device line against the name of the real device. Without one, the names
 * in the file are surveyed first, and the one that the user means stands in for it. */
#include "filters/formats/eq/device.h"

#include <stdio.h>

#include "filters/formats/eq/lines.h"
#include "filters/memory.h"
#include "filters/text/words.h"

enum { LIST_BYTES = 3072 };

/* Takes the next name between semicolons, with single spaces between its words. */
static bool take_name(const char **at, char name[DEVICE_NAME])
{
    size_t length = 0;
    *at += strspn(*at, " \t;");
    /* "DAC #2" has no comment. */
    while (**at && **at != ';' && (**at != '#' || text_is_digit((*at)[1]))) {
        const size_t word = strcspn(*at, " \t;");
        if (length + word + 1 < DEVICE_NAME) {
            length += (size_t)snprintf(name + length, DEVICE_NAME - length, "%s%.*s",
                                       length ? " " : "", (int)word, *at);
        }
        *at = text_skip_blanks(*at + word);
    }
    name[length] = '\0';
    return length;
}

/* Each word must be part of the device's name. Only one with a brace may be part of its GUID. */
static bool matches(const char *name, const char *device)
{
    const char *guid = strchrnul(device, '{');
    for (const char *at = name; *at; at = text_skip_blanks(strchrnul(at, ' '))) {
        char word[DEVICE_NAME];
        snprintf(word, sizeof word, "%.*s", (int)strcspn(at, " "), at);
        const char *end = text_find(device, word);
        if (!end || (end > guid && !strchr(word, '{') && !text_find(strchrnul(guid, '}'), word))) {
            return false;
        }
    }
    return true;
}

static bool is_for_all(const char *at)
{
    char name[DEVICE_NAME];
    while (take_name(&at, name)) {
        if (text_equal(name, "all")) {
            return true;
        }
    }
    return false;
}

static size_t index_of(const Devices *devices, const char *name)
{
    size_t index = 0;
    while (index < devices->count && !text_equal(devices->names[index], name)) {
        index++;
    }
    return index;
}

static bool note_line(const Place *place, const char *at)
{
    Devices *devices = place->devices;
    uint64_t bits = 0;
    char name[DEVICE_NAME];
    while (take_name(&at, name)) {
        const size_t index = index_of(devices, name);
        if (index == DEVICE_MAX_NAMES) {
            return PLACE_ERROR(place, "there may be at most %d devices", DEVICE_MAX_NAMES);
        }
        if (index == devices->count) {
            memcpy(devices->names[devices->count++], name, strlen(name) + 1);
        }
        bits |= UINT64_C(1) << index;
    }
    size_t line = 0;
    while (line < devices->line_count && devices->lines[line] != bits) {
        line++;
    }
    if (line == DEVICE_MAX_NAMES) {
        return PLACE_ERROR(place, "there may be at most %d different Device lines",
                           DEVICE_MAX_NAMES);
    }
    devices->lines[line] = bits;
    devices->line_count += line == devices->line_count;
    return true;
}

static const char *after_command(const char *line, const char *command)
{
    return take_word(&line, command) && take_mark(&line, ':') ? line : NULL;
}

/* `scout` has a reader and a report of its own: a file that only another device needs may well be
 * missing. Its list of files also keeps a file from being surveyed twice. */
static bool survey(Place place, Script *scout, int depth)
{
    bool going = true;
    for (Line line = {0}; going && text_next_line(place.text, &line);) {
        place.line = line.number;
        const char *names = after_command(line.text, "Device");
        const char *file = depth < LOAD_MAX_DEPTH ? after_command(line.text, "Include") : NULL;
        const size_t listed = scout->reader->files.count;
        const Place quiet = {.script = scout, .text = place.text};
        char path[PATH_MAX];
        Text text = {0};
        if (names && !is_for_all(names)) {
            going = note_line(&place, names);
        } else if (file && locate_named_file(&quiet, file, path) &&
                   scout->reader->files.count > listed && reader_text(scout->reader, path, &text)) {
            Place inner = place;
            inner.text = &text;
            going = survey(inner, scout, depth + 1);
        }
        text_free(&text);
    }
    return going;
}

static bool survey_all(const Place *place)
{
    Devices *devices = place->devices;
    Report *report = place->script->report;
    Reader reader = {.options = place->script->reader->options,
                     .report = memory_take(1, sizeof(Report), report)};
    Script scout = {.reader = &reader, .report = reader.report};
    Place root = *place;
    root.text = devices->root;
    devices->surveyed = true;
    devices->names = memory_take(DEVICE_MAX_NAMES, DEVICE_NAME, report);
    /* The file at hand may have been named by an expression, which a survey does not follow. */
    const bool done =
        reader.report && devices->names && survey(root, &scout, 0) && survey(*place, &scout, 0);
    file_list_clear(&reader.files);
    free(reader.report);
    return done;
}

/* A bit for each different Device line that applies. */
static uint64_t lines_for(const Devices *devices, const char *device)
{
    uint64_t names = 0;
    uint64_t lines = 0;
    for (size_t index = 0; index < devices->count; index++) {
        names |= (uint64_t)matches(devices->names[index], device) << index;
    }
    for (size_t line = 0; line < devices->line_count; line++) {
        lines |= (uint64_t)((devices->lines[line] & names) != 0) << line;
    }
    return lines;
}

static void list_names(const Devices *devices, const char *wanted, char list[LIST_BYTES])
{
    size_t used = 0;
    for (size_t index = 0; index < devices->count && used < LIST_BYTES; index++) {
        if (matches(wanted, devices->names[index])) {
            used += (size_t)snprintf(list + used, LIST_BYTES - used, "%s\"%s\"", used ? ", " : "",
                                     devices->names[index]);
        }
    }
}

/* Names that bring the same sections count as one. NULL where there is none, or several. */
static const char *only_name_with(const Devices *devices, const char *wanted, bool *several)
{
    const char *found = NULL;
    for (size_t index = 0; index < devices->count; index++) {
        const char *name = devices->names[index];
        if (matches(wanted, name) || text_find(name, wanted)) {
            *several |= found && lines_for(devices, found) != lines_for(devices, name);
            found = found ? found : name;
        }
    }
    return *several ? NULL : found;
}

static void tell_names(const Devices *devices, char *list, size_t size)
{
    size_t used = 0;
    for (size_t index = 0;
         list && index < devices->count && used + strlen(devices->names[index]) + 1 < size;
         index++) {
        used += (size_t)snprintf(list + used, size - used, "%s\n", devices->names[index]);
    }
}

static bool choose(const Place *place)
{
    Devices *devices = place->devices;
    const LoadOptions *options = place->script->reader->options;
    const char *wanted = options->device ? options->device : "";
    place->script->by_device = true;
    if (devices->chosen || options->device_is_output) {
        devices->chosen = devices->chosen ? devices->chosen : wanted;
        return true;
    }
    if (!survey_all(place)) {
        return false;
    }
    tell_names(devices, options->devices_found, options->devices_found_size);
    bool several = false;
    const bool exact = index_of(devices, wanted) < devices->count;
    devices->chosen = exact ? wanted : only_name_with(devices, wanted, &several);
    if (!devices->chosen && !several && *wanted &&
        (!devices->count || lines_for(devices, wanted))) {
        devices->chosen = wanted;
    }
    if (devices->chosen) {
        return true;
    }
    char list[LIST_BYTES] = "";
    list_names(devices, several ? wanted : "", list);
    Report *report = place->script->report;
    const char *path = place->text->path;
    if (!*wanted) {
        return report_error_need(report, NEED_DEVICE, path, place->line,
                                 several ? "there are sections for several devices: %s"
                                         : "this asks for the name of the sound device%s",
                                 list);
    }
    return report_error(report, path, place->line,
                        several ? "\"%.100s\" fits several devices: %s"
                                : "no device has \"%.100s\" in its name; there are sections for %s",
                        wanted, list);
}

bool read_device(Place *place, const char *at)
{
    place->other_device = false;
    if (is_for_all(at)) {
        return true;
    }
    char name[DEVICE_NAME];
    if (!take_name(&at, name)) {
        return PLACE_ERROR(place, "Device takes words of a device's name, or \"all\"");
    }
    if (!choose(place)) {
        return false;
    }
    const Devices *devices = place->devices;
    bool offered = true;
    do {
        if (matches(name, devices->chosen)) {
            return true;
        }
        offered &= !devices->surveyed || index_of(devices, name) < devices->count;
    } while (take_name(&at, name));
    if (!offered) {
        PLACE_WARNING(place, "this section is left out, as the device is \"%.100s\"",
                      devices->chosen);
    }
    place->other_device = true;
    return true;
}

const char *device_name(const Place *place)
{
    return choose(place) ? place->devices->chosen : NULL;
}

void devices_free(Devices *devices)
{
    free(devices->names);
}
