#include "filters/formats/eq/commands.h"

#include <math.h>

#include "filters/formats/eq/table.h"
#include "filters/text/words.h"

static bool read_preamp(Place *place, const char *at)
{
    double db = 0;
    const bool has_number = take_number(&at, &db);
    take_word(&at, "dB");
    if (!has_number || !at_end(at)) {
        return PLACE_ERROR(place, "Preamp takes one gain, as in \"Preamp: -6 dB\"");
    }
    Command *command = script_check_gain(place, db) ? script_add(place, COMMAND_GAIN) : NULL;
    if (command) {
        command->gain = pow(10, db / 20);
    }
    return command;
}

static bool read_delay(Place *place, const char *at)
{
    double frames = -1;
    take_number(&at, &frames);
    const bool in_ms = take_word(&at, "ms");
    if (frames < 0 || !(in_ms || take_word(&at, "samples") || take_word(&at, "sample")) ||
        !at_end(at)) {
        return PLACE_ERROR(place, "Delay takes a time that is not negative, in ms or samples");
    }
    frames = round(in_ms ? frames * place->script->rate / 1000 : frames);
    if (frames >= FIRTREE_MAX_TAPS) {
        return PLACE_ERROR(place, "the delay passes the limit of %u taps", FIRTREE_MAX_TAPS);
    }
    Command *command = script_add(place, COMMAND_DELAY);
    if (command) {
        command->delay = (size_t)frames;
    }
    return command;
}

static bool read_graphic(Place *place, const char *at)
{
    Command *command = script_add(place, COMMAND_CURVE);
    if (!command) {
        return false;
    }
    const bool decimal_comma = !memchr(at, '.', strcspn(at, "#"));
    double pair[2];
    int held = 0;
    for (bool parted = false; !at_end(at += strspn(at, " \t;,"));) {
        const char *rest = text_number(at, decimal_comma, &pair[held]);
        if (!rest || !strchr(" \t;,#", *rest)) {
            return PLACE_ERROR(place, "\"%.*s\" is not a number", EXCERPT(at));
        }
        if (parted) {
            return PLACE_ERROR(place, "the pair before \"%.*s\" lacks a number", EXCERPT(at));
        }
        held = !held;
        if (!held && !script_add_point(place, &command->curve, pair[0], pair[1])) {
            return false;
        }
        at = rest;
        parted = held && *text_skip_blanks(at) == ';';
    }
    if (!command->curve.count) {
        return PLACE_ERROR(place, "GraphicEQ takes pairs of Hz and dB, as in \"20 -1.5; 25 0\"");
    }
    if (held) {
        PLACE_WARNING(place,
                      "the last frequency has no gain, and is left out; is the file cut off?");
    }
    curve_sort(&command->curve);
    return true;
}

static bool locate(const Place *place, const char *at, char path[PATH_MAX])
{
    at = text_skip_blanks(at);
    size_t length = strlen(at);
    if (length > 1 && at[0] == '"' && at[length - 1] == '"') {
        at++;
        length -= 2;
    }
    if (length == 0 || length >= PATH_MAX) {
        return PLACE_ERROR(place, "the name of the file is %s", length ? "too long" : "missing");
    }
    char name[PATH_MAX];
    memcpy(name, at, length);
    name[length] = 0;
    return reader_locate(place->script->reader, place->text, place->line, name, path);
}

static bool read_convolution(Place *place, const char *at)
{
    char path[PATH_MAX];
    return locate(place, at, path) &&
           script_add_taps(place, reader_channels(place->script->reader, path));
}

/* Every file that is being read has a COMMAND_ENTER still open, which stands in that file. */
static bool check_nesting(const Place *place, const char *path)
{
    const Script *script = place->script;
    int depth = 0;
    int closed = 0;
    for (size_t i = script->count; i-- > 0;) {
        const Command *command = &script->commands[i];
        closed += (command->kind == COMMAND_LEAVE) - (command->kind == COMMAND_ENTER);
        if (closed < 0) {
            closed = 0;
            depth++;
            if (strcmp(command->path, path) == 0) {
                return PLACE_ERROR(place, "the includes form a loop: %s is being read already",
                                   path);
            }
        }
    }
    return depth <= LOAD_MAX_DEPTH ||
           PLACE_ERROR(place, "includes may be nested at most %d deep", LOAD_MAX_DEPTH);
}

static bool read_include(Place *place, const char *at)
{
    Script *script = place->script;
    char found[PATH_MAX];
    if (!locate(place, at, found) || !script_add(place, COMMAND_ENTER) ||
        !check_nesting(place, found)) {
        return false;
    }
    const char *path = script_keep_path(script, found);
    Text text = {0};
    if (!path || !reader_text(script->reader, path, &text)) {
        return false;
    }
    const size_t before = script->count;
    const bool done = commands_or_table_read(script, &text);
    text_free(&text);
    if (done && script->count == before) {
        PLACE_WARNING(place, "%s holds no filters", path);
    }
    return done && script_add(place, COMMAND_LEAVE);
}

static bool read_device(Place *place, const char *at)
{
    return has_word(at, "all") ||
           PLACE_ERROR(place, "Device picks a Windows sound device, which firtree cannot do; "
                              "remove this line, and the filters of any other device");
}

static bool read_stage(Place *place, const char *at)
{
    return has_word(at, "pre-mix") || has_word(at, "post-mix") ||
           PLACE_ERROR(place, "only the stages pre-mix and post-mix are supported");
}

static bool read_equaliser(Place *place, const char *at)
{
    if (!at_end(at) && !has_word(at, "Generic") && !has_word(at, "Extended")) {
        PLACE_WARNING(place, "these settings are for a particular equaliser, whose bands may be "
                             "wider or narrower than those of REW's Generic one, used here");
    }
    return true;
}

typedef struct {
    const char *name;
    bool (*read)(Place *place, const char *at); /* NULL changes the sound, and is not supported */
} Verb;

static const Verb verbs[] = {
    {"Filter", read_filter},
    {"Preamp", read_preamp},
    {"GraphicEQ", read_graphic},
    {"Include", read_include},
    {"Convolution", read_convolution},
    {"Copy", read_copy},
    {"SyntheticRoom", read_room},
    {"Eval", NULL},
    {"If", NULL},
    {"ElseIf", NULL},
    {"Else", NULL},
    {"EndIf", NULL},
    {"VSTPlugin", NULL},
    {"LoudnessCorrection", NULL},
    {"Delay", read_delay},
    {"Channel", read_channel},
    {"Device", read_device},
    {"Stage", read_stage},
    {"Equaliser", read_equaliser},
};

static bool is_switch(const char *at)
{
    return take_word(&at, "ON") || take_word(&at, "OFF");
}

/* Leaves `*at` after the colon. */
static const Verb *take_verb(const char **at)
{
    for (const Verb *verb = verbs; verb < verbs + sizeof verbs / sizeof *verbs; verb++) {
        const char *rest = *at;
        if (!take_word(&rest, verb->name)) {
            continue;
        }
        if (verb->read == read_filter) {
            /* Any label may follow, but then it takes ON or OFF to tell the line from a title. */
            const char *colon = strchr(rest, ':');
            rest = colon && is_switch(colon + 1) ? colon : rest + strspn(rest, " \t0123456789");
        }
        if (take_mark(&rest, ':')) {
            *at = rest;
            return verb;
        }
    }
    return NULL;
}

/* Equalizer APO passes over what it does not know, and so would drop such a line in silence. */
static bool is_mistyped(const char *line)
{
    const char *at = line;
    double number = 0;
    if (!is_letter(*line) || take_word(&at, "Notes")) {
        return false;
    }
    if (take_word(&at, "Filter")) {
        at += strspn(at, " \t0123456789");
        return !*at || is_switch(at);
    }
    return (has_word(line, "ON") && has_word(line, "Fc")) ||
           ((take_word(&at, "Preamp") || take_word(&at, "GraphicEQ")) && take_number(&at, &number));
}

static bool is_rew_heading(const char *line)
{
    return text_equal(line, "Filter Settings file");
}

/* A file of taps may have "Channel:" or "Delay:" in its heading, but then numbers follow. */
bool commands_recognise(const Text *text)
{
    bool has_verb = false;
    size_t numbers = 0;
    Line line = {0};
    for (int seen = 0; seen < RECOGNISE_LINES && text_next_line(text, &line); seen++) {
        const char *at = line.text;
        const Verb *verb = take_verb(&at);
        const bool filters =
            verb && (verb->read == read_graphic || (verb->read == read_filter && is_switch(at)));
        if (filters || is_rew_heading(line.text)) {
            return true;
        }
        double number = 0;
        has_verb |= verb || is_mistyped(line.text);
        numbers += !verb && take_number(&at, &number);
    }
    return has_verb && numbers < 2;
}

static bool read_line(Place *place, const char *line)
{
    const char *at = line;
    const Verb *verb = take_verb(&at);
    if (!verb) {
        place->from_rew |= is_rew_heading(line);
        return !is_mistyped(line) ||
               PLACE_ERROR(place, "\"%.*s\" is no command; is a word misspelt, or a colon missing?",
                           EXCERPT(line));
    }
    if (!verb->read) {
        return PLACE_ERROR(place, "%s would change the sound, and is not supported", verb->name);
    }
    if (memchr(at, '`', strcspn(at, "#"))) {
        return PLACE_ERROR(place, "expressions in backticks are not supported; write the number");
    }
    return verb->read(place, at);
}

bool commands_or_table_read(Script *script, const Text *text)
{
    if (!commands_recognise(text) && table_recognise(text)) {
        return table_read(script, text);
    }
    Place place = {.script = script, .text = text};
    for (Line line = {0}; text_next_line(text, &line);) {
        place.line = line.number;
        if (!read_line(&place, line.text)) {
            return false;
        }
    }
    script->format = place.from_rew ? "REW filter settings" : "Equalizer APO text";
    return true;
}
