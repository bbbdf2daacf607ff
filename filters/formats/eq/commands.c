#include "filters/formats/eq/commands.h"

#include <math.h>
#include <stdlib.h>

#include "filters/formats/eq/condition.h"
#include "filters/formats/eq/device.h"
#include "filters/formats/eq/expression.h"
#include "filters/formats/eq/lines.h"
#include "filters/formats/eq/stray.h"
#include "filters/formats/eq/tables.h"
#include "filters/text/words.h"

static bool read_file(const Place *outer, const Text *text);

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
    if (!locate_named_file(place, at, found) || !script_add(place, COMMAND_ENTER) ||
        !check_nesting(place, found)) {
        return false;
    }
    const char *path = script_keep_path(script, found);
    Text text = {0};
    if (!path || !reader_text(script->reader, path, &text)) {
        return false;
    }
    const size_t before = script->count;
    const size_t other_lines = script->other_lines;
    const bool done = read_file(place, &text);
    text_free(&text);
    if (done && script->count == before && script->other_lines == other_lines) {
        PLACE_WARNING(place, "%s holds no filters", path);
    }
    return done && script_add(place, COMMAND_LEAVE);
}

static bool read_eval(Place *place, const char *at)
{
    Value unused;
    return at_end(at) || expression_read(place, at, &unused);
}

static bool read_stage(Place *place, const char *at)
{
    place->pre_mix = !has_word(at, "post-mix");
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

/* As in Equalizer APO, no If can hide a Device line, and another device's section hides all else.
 */
typedef enum { HEEDED_IF_TRUE, HEEDED_FOR_DEVICE, HEEDED_ALWAYS } Heeded;

typedef struct {
    const char *name;
    bool (*read)(Place *place, const char *at); /* NULL changes the sound, and is not supported */
    Heeded heeded;
} Verb;

static const Verb verbs[] = {
    {"Filter", read_filter, HEEDED_IF_TRUE},
    {"Preamp", read_preamp, HEEDED_IF_TRUE},
    {"GraphicEQ", read_graphic, HEEDED_IF_TRUE},
    {"Include", read_include, HEEDED_IF_TRUE},
    {"Convolution", read_convolution, HEEDED_IF_TRUE},
    {"Copy", read_copy, HEEDED_IF_TRUE},
    {"SyntheticRoom", read_room, HEEDED_IF_TRUE},
    {"Eval", read_eval, HEEDED_IF_TRUE},
    {"Delay", read_delay, HEEDED_IF_TRUE},
    {"Channel", read_channel, HEEDED_IF_TRUE},
    {"Stage", read_stage, HEEDED_IF_TRUE},
    {"Equaliser", read_equaliser, HEEDED_IF_TRUE},
    {"VSTPlugin", NULL, HEEDED_IF_TRUE},
    {"LoudnessCorrection", NULL, HEEDED_IF_TRUE},
    {"If", read_if, HEEDED_FOR_DEVICE},
    {"ElseIf", read_else_if, HEEDED_FOR_DEVICE},
    {"Else If", read_else_if, HEEDED_FOR_DEVICE},
    {"Else", read_else, HEEDED_FOR_DEVICE},
    {"EndIf", read_end_if, HEEDED_FOR_DEVICE},
    {"End If", read_end_if, HEEDED_FOR_DEVICE},
    {"Device", read_device, HEEDED_ALWAYS},
};

static bool is_switch(const char *at)
{
    return take_word(&at, "ON") || take_word(&at, "OFF");
}

/* Whether what follows a verb's name shows it to be one, even without a colon. */
static bool needs_no_colon(const Verb *verb, const char *rest)
{
    double number = 0;
    if (verb->read == read_preamp || verb->read == read_graphic) {
        return take_number(&rest, &number);
    }
    return verb->read == read_filter
               ? is_switch(rest)
               : (verb->read == read_else || verb->read == read_end_if) && at_end(rest);
}

typedef struct {
    const Verb *verb; /* or NULL */
    const char *rest;
    bool lacks_colon;
    bool starts_as_command;
} Statement;

static Statement parse(const char *line)
{
    Statement statement = {0};
    for (const Verb *verb = verbs; verb < verbs + sizeof verbs / sizeof *verbs; verb++) {
        const char *rest = line;
        if (!take_word(&rest, verb->name)) {
            continue;
        }
        statement.starts_as_command = true;
        if (verb->read == read_filter) {
            /* Any label may follow, but then it takes ON or OFF to tell the line from a title. */
            const char *colon = strchr(rest, ':');
            rest = colon && is_switch(colon + 1) ? colon : rest + strspn(rest, " \t0123456789");
        }
        const bool has_colon = take_mark(&rest, ':');
        if (has_colon || needs_no_colon(verb, rest)) {
            return (Statement){verb, rest, !has_colon, true};
        }
    }
    return statement;
}

static bool is_rew_heading(const char *line)
{
    return text_equal(line, "Filter Settings file");
}

typedef enum { SIGNS_NONE, SIGNS_OF_PREAMP, SIGNS_OF_COMMANDS } Signs;

/* A table may have "Preamp:", "Channel:" or "Delay:" in its heading, but then rows follow. */
static Signs find_signs(const Text *text)
{
    Signs signs = SIGNS_NONE;
    size_t numbers = 0;
    Line line = {0};
    for (int seen = 0; seen < RECOGNISE_LINES && text_next_line(text, &line); seen++) {
        const Statement statement = parse(line.text);
        const Verb *verb = statement.verb;
        const bool filters = verb && (verb->read == read_graphic ||
                                      (verb->read == read_filter && is_switch(statement.rest)));
        if (filters || is_rew_heading(line.text)) {
            return SIGNS_OF_COMMANDS;
        }
        const char *at = line.text;
        double number = 0;
        const bool is_row = !verb && take_number(&at, &number);
        if (verb && verb->read != read_preamp) {
            signs = SIGNS_OF_COMMANDS;
        } else if (!signs && (verb || stray_is_mistyped(line.text))) {
            signs = SIGNS_OF_PREAMP;
        }
        numbers += is_row && !has_word(line.text, "Fc");
    }
    return numbers < 2 ? signs : SIGNS_NONE;
}

bool commands_or_table_recognise(const Text *text)
{
    if (find_signs(text)) {
        return true;
    }
    Verdict verdict;
    verdict_reach(text, COMMAS_UNKNOWN, &verdict);
    return verdict.kind != TABLE_TAPS;
}

/* Of the commands that may stand around a table, only Preamp is carried out. */
static bool read_around_table(Place *place)
{
    for (Line line = {0}; text_next_line(place->text, &line);) {
        place->line = line.number;
        double db = 0;
        const Verb *verb = text_is_digit(*line.text) ? NULL : parse(line.text).verb;
        if (table_has_preamp(line.text, &db)) {
            Command *command =
                script_check_gain(place, db) ? script_add(place, COMMAND_GAIN) : NULL;
            if (!command) {
                return false;
            }
            command->gain = pow(10, db / 20);
        } else if (verb || (is_letter(*line.text) && has_word(line.text, "preamp"))) {
            PLACE_WARNING(place, "\"%.*s\" is taken as a title of the table, and has no effect",
                          EXCERPT(line.text));
        }
    }
    return true;
}

static bool read_table(Place *place, const Verdict *verdict, bool must_be_eq)
{
    Report *report = place->script->report;
    const long line = verdict->outline.first_line.number;
    if (verdict->kind == TABLE_UNCLEAR && !must_be_eq) {
        return report_error_need(report, NEED_TABLE_KIND, place->text->path, line, "%s",
                                 verdict->doubt);
    }
    if (verdict->doubt && !must_be_eq) {
        report_warning(report, place->text->path, line, "%s", verdict->doubt);
    }
    return read_around_table(place) &&
           (verdict->kind == TABLE_FILTERS ? filter_table_read(place, &verdict->outline)
                                           : curve_table_read(place, verdict));
}

static bool obey(Place *place, Statement statement)
{
    const Verb *verb = statement.verb;
    if (!verb->read) {
        return PLACE_ERROR(place, "%s would change the sound, and is not supported", verb->name);
    }
    if (statement.lacks_colon && !place->colons_warned) {
        place->colons_warned = true;
        PLACE_WARNING(place, "lines such as this one lack a colon, and are read as if they had it; "
                             "Equalizer APO would leave them out");
    }
    if (verb->heeded != HEEDED_IF_TRUE || !strchr(statement.rest, '`')) {
        return verb->read(place, statement.rest);
    }
    char *expanded = expression_expand(place, statement.rest, verb->read == read_filter);
    const bool done = expanded && verb->read(place, expanded);
    free(expanded);
    return done;
}

static bool read_line(Place *place, const char *line)
{
    if (is_rew_heading(line)) {
        place->from_rew = place->in_rew_header = true;
        return true;
    }
    const Statement statement = parse(line);
    const Verb *verb = statement.verb;
    const Heeded needed = place->other_device                   ? HEEDED_ALWAYS
                          : !conditions_hold(place->conditions) ? HEEDED_FOR_DEVICE
                                                                : HEEDED_IF_TRUE;
    const bool skipped = (verb ? verb->heeded : HEEDED_IF_TRUE) < needed;
    place->in_rew_header &= !verb || verb->read != read_filter;
    place->script->skipped_some |= skipped && verb;
    place->script->other_lines += verb && (skipped || verb->read == read_eval);
    return skipped ||
           (verb ? obey(place, statement) : stray_read(place, line, statement.starts_as_command));
}

static bool read_file(const Place *outer, const Text *text)
{
    Script *script = outer->script;
    const Signs signs = find_signs(text);
    if (signs != SIGNS_OF_COMMANDS) {
        Verdict verdict;
        verdict_reach(text, COMMAS_UNKNOWN, &verdict);
        const bool must_be_eq = script->reader->format && !outer->text;
        const bool has_rows =
            verdict.kind != TABLE_TAPS || (must_be_eq && verdict.outline.first.count > 1);
        if (verdict.kind == TABLE_FILTERS || (!signs && has_rows)) {
            return read_table(&(Place){.script = script, .text = text}, &verdict, must_be_eq);
        }
    }
    Conditions conditions = {0};
    Place place = {.script = script,
                   .text = text,
                   .scope = outer->scope,
                   .devices = outer->devices,
                   .conditions = &conditions,
                   .pre_mix = outer->pre_mix};
    for (Line line = {0}; text_next_line(text, &line);) {
        place.line = line.number;
        if (!read_line(&place, line.text)) {
            return false;
        }
    }
    if (conditions.open) {
        report_warning(script->report, text->path, conditions.line,
                       "this If has no EndIf; is the file cut off?");
    }
    script->format = place.from_rew ? "REW filter settings" : "Equalizer APO text";
    return true;
}

bool commands_or_table_read(Script *script, const Text *text)
{
    Scope scope = {0};
    Devices devices = {.root = text};
    const bool read =
        read_file(&(Place){.script = script, .scope = &scope, .devices = &devices}, text);
    scope_free(&scope);
    devices_free(&devices);
    return read;
}
