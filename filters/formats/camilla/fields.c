#include "filters/formats/camilla/fields.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "filters/text/words.h"

/* A step can use a mixer or a filter again and again. */
enum { MOST_MAPS_READ = 1 << 17, CAUSE_BYTES = 1024 };

bool pipeline_fail(Pipeline *pipeline, const Node *node, const char *format, ...)
{
    if (!pipeline->failed) {
        char cause[CAUSE_BYTES];
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(cause, sizeof cause, format, arguments);
        va_end(arguments);
        report_error(pipeline->script.report, pipeline->text->path, node ? node->line : 0, "%s",
                     cause);
    }
    return pipeline_note(pipeline, false);
}

bool pipeline_note(Pipeline *pipeline, bool good)
{
    pipeline->failed |= !good;
    return !pipeline->failed;
}

bool pipeline_rate_differs(const Pipeline *pipeline)
{
    return pipeline->own_rate && pipeline->own_rate != pipeline->script.rate;
}

bool pipeline_holds_frames(Pipeline *pipeline)
{
    if (!pipeline->failed && pipeline_rate_differs(pipeline) && !pipeline->named_for_rate) {
        pipeline->needs_own_rate = pipeline->failed = true;
    }
    return !pipeline->failed;
}

bool pipeline_expand(Pipeline *pipeline, const Node *name, char expanded[PATH_MAX])
{
    static const char rate[] = "$samplerate$";
    static const char channels[] = "$channels$";
    enum { ROOM = PATH_MAX - sizeof "4294967295" };
    const char *at = name ? name->text : "";
    bool has_rate = false;
    size_t used = 0;
    while (*at && used < ROOM) {
        const bool is_rate = strncmp(at, rate, sizeof rate - 1) == 0;
        if (is_rate || strncmp(at, channels, sizeof channels - 1) == 0) {
            used += (size_t)snprintf(expanded + used, PATH_MAX - used, "%u",
                                     is_rate ? pipeline->script.rate : pipeline->inputs);
            at += (is_rate ? sizeof rate : sizeof channels) - 1;
            has_rate |= is_rate;
        } else {
            expanded[used++] = *at++;
        }
    }
    expanded[used] = '\0';
    if (*at) {
        pipeline_fail(pipeline, name, "this name is too long");
    }
    return has_rate;
}

double node_number(Pipeline *pipeline, const Node *node, const char *what)
{
    double number = 0;
    const char *rest = node ? text_number(node->text, false, &number) : "";
    if (!rest || *rest) {
        pipeline_fail(pipeline, node,
                      "\"%s\" takes a plain number, with a point and no unit, and not \"%.*s\"",
                      what, EXCERPT(node->text));
    }
    return pipeline->failed ? 0 : number;
}

size_t node_whole(Pipeline *pipeline, const Node *node, const char *what, size_t least, size_t most)
{
    const double number = node_number(pipeline, node, what);
    if (number != floor(number) || number < (double)least || number > (double)most) {
        pipeline_fail(pipeline, node, "\"%s\" must be a whole number from %zu to %zu here", what,
                      least, most);
    }
    return pipeline->failed ? 0 : (size_t)number;
}

Fields fields_of(Pipeline *pipeline, const Node *map, const Node *parent, const char *what)
{
    const Node *blamed = map ? map : parent;
    if (map && map->kind != NODE_MAP) {
        pipeline_fail(pipeline, map, "%s is made of lines such as \"name: value\"", what);
    }
    if (++pipeline->maps_read > MOST_MAPS_READ) {
        pipeline_fail(pipeline, blamed, "the pipeline has more parts than the limit of %d",
                      MOST_MAPS_READ);
    }
    const Place place = {
        .script = &pipeline->script, .text = pipeline->text, .line = blamed ? blamed->line : 0};
    return (Fields){pipeline, map, place, what};
}

Node *fields_find(const Fields *fields, const char *key)
{
    const Item *item = node_item(fields->map, key);
    if (item) {
        item->key->seen = true;
    }
    return item && item->value->kind != NODE_NULL && !fields->pipeline->failed ? item->value : NULL;
}

const Node *fields_optional(const Fields *fields, const char *key, NodeKind kind)
{
    static const char *const kinds[] = {[NODE_SCALAR] = "a single value",
                                        [NODE_LIST] = "a list",
                                        [NODE_MAP] = "indented lines such as \"name: value\""};
    const Node *node = fields_find(fields, key);
    if (node && node->kind != kind) {
        pipeline_fail(fields->pipeline, node, "\"%s\" takes %s", key, kinds[kind]);
        return NULL;
    }
    return node;
}

const Node *fields_need(const Fields *fields, const char *key, NodeKind kind)
{
    const Node *node = fields_optional(fields, key, kind);
    if (!node && !fields->pipeline->failed) {
        fields->pipeline->failed = true;
        (void)PLACE_ERROR(&fields->place, "%s needs \"%s\"", fields->what, key);
    }
    return node;
}

double fields_number(const Fields *fields, const char *key)
{
    return node_number(fields->pipeline, fields_need(fields, key, NODE_SCALAR), key);
}

double fields_positive(const Fields *fields, const char *key)
{
    const double number = fields_number(fields, key);
    if (number <= 0) {
        pipeline_fail(fields->pipeline, fields_find(fields, key), "\"%s\" must be above 0", key);
    }
    return number;
}

size_t fields_whole(const Fields *fields, const char *key, size_t least, size_t most)
{
    return node_whole(fields->pipeline, fields_need(fields, key, NODE_SCALAR), key, least, most);
}

double fields_number_or(const Fields *fields, const char *key, double otherwise)
{
    return fields_find(fields, key) ? fields_number(fields, key) : otherwise;
}

size_t fields_whole_or_0(const Fields *fields, const char *key, size_t most)
{
    return fields_find(fields, key) ? fields_whole(fields, key, 0, most) : 0;
}

size_t fields_choice(const Fields *fields, const char *key, const char *const *choices)
{
    const Node *node = fields_optional(fields, key, NODE_SCALAR);
    char listed[CAUSE_BYTES / 8] = "";
    for (size_t index = 0; node && choices[index]; index++) {
        if (text_equal(node->text, choices[index])) {
            return index;
        }
        const size_t used = strlen(listed);
        const char *joint = choices[index + 1] ? ", " : " or ";
        snprintf(listed + used, sizeof listed - used, "%s%s", index ? joint : "", choices[index]);
    }
    if (node) {
        pipeline_fail(fields->pipeline, node, "\"%s\" takes %s, and not \"%.*s\"", key, listed,
                      EXCERPT(node->text));
    }
    return 0;
}

bool fields_flag(const Fields *fields, const char *key)
{
    return fields_choice(fields, key, (const char *const[]){"false", "true", NULL});
}

double fields_gain(const Fields *fields)
{
    const bool linear = fields_choice(fields, "scale", (const char *const[]){"dB", "linear", NULL});
    const double stated = fields_number_or(fields, "gain", 0);
    const double gain = linear ? stated : pow(10, stated / 20);
    const bool inverted = fields_flag(fields, "inverted");
    const bool muted = fields_flag(fields, "mute");
    if (!fields->pipeline->failed) {
        pipeline_note(fields->pipeline,
                      script_check_gain(&fields->place, 20 * log10(fmax(fabs(gain), 1))));
    }
    return muted ? 0 : inverted ? -gain : gain;
}

Command *fields_add_command(const Fields *fields, CommandKind kind)
{
    Command *command = fields->pipeline->failed ? NULL : script_add(&fields->place, kind);
    pipeline_note(fields->pipeline, command);
    return command;
}

const char *fields_type(const Fields *fields)
{
    const Node *type = fields_need(fields, "type", NODE_SCALAR);
    return type ? type->text : "";
}

bool fields_unknown_type(const Fields *fields)
{
    const char *type = fields_type(fields);
    return pipeline_fail(fields->pipeline, fields_find(fields, "type"),
                         "\"%.*s\" is not a type that %s has in CamillaDSP 1 to 4", EXCERPT(type),
                         fields->what);
}

bool fields_end(const Fields *fields)
{
    fields_find(fields, "description");
    const size_t count = fields->map && !fields->pipeline->failed ? fields->map->count : 0;
    for (size_t index = 0; index < count; index++) {
        const Node *key = fields->map->items[index].key;
        if (!key->seen) {
            return pipeline_fail(fields->pipeline, key,
                                 "\"%.*s\" has no meaning in %s of this kind; check its spelling "
                                 "and its indentation",
                                 EXCERPT(key->text), fields->what);
        }
    }
    return !fields->pipeline->failed;
}
