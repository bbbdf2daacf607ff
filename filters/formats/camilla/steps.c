#include "filters/formats/camilla/steps.h"

#include <stdio.h>

#include "filters/formats/camilla/filter.h"

static void name_channel(char name[CHANNEL_NAME], size_t channel)
{
    snprintf(name, CHANNEL_NAME, "%zu", channel + 1);
}

static Command *add_for_channel(const Fields *fields, CommandKind kind, size_t channel)
{
    Command *command = fields_add_command(fields, kind);
    if (command) {
        name_channel(command->channel, channel);
    }
    return command;
}

/* What `section` holds under a step's name. NULL on failure. */
static Node *find_definition(Pipeline *pipeline, const char *section, const Node *name,
                             char expanded[PATH_MAX])
{
    pipeline->named_for_rate = pipeline_expand(pipeline, name, expanded);
    Node *definition = node_value(node_value(pipeline->root, section), expanded);
    if (!definition && !pipeline->failed) {
        pipeline->needs_own_rate = pipeline->named_for_rate && pipeline_rate_differs(pipeline);
        pipeline_fail(pipeline, name, "there is no \"%.60s\" among the %s", expanded, section);
    }
    return pipeline->failed ? NULL : definition;
}

/* Versions 1 and 2 name one channel, and later ones a list, or none for all. */
static void select_channels(const Fields *step)
{
    Pipeline *pipeline = step->pipeline;
    const size_t last = pipeline->channels - 1;
    fields_add_command(step, COMMAND_SELECT_NONE);
    if (fields_find(step, "channel")) {
        add_for_channel(step, COMMAND_SELECT, fields_whole(step, "channel", 0, last));
        return;
    }
    const Node *list = fields_optional(step, "channels", NODE_LIST);
    const size_t count = list ? list->count : pipeline->channels;
    for (size_t index = 0; index < count && !pipeline->failed; index++) {
        add_for_channel(step, COMMAND_SELECT,
                        list ? node_whole(pipeline, list->items[index].value, "channels", 0, last)
                             : index);
    }
}

static void add_filters(const Fields *step)
{
    Pipeline *pipeline = step->pipeline;
    select_channels(step);
    const Node *names = fields_need(step, "names", NODE_LIST);
    fields_end(step);
    for (size_t index = 0; names && index < names->count && !pipeline->failed; index++) {
        char name[PATH_MAX];
        Node *definition = find_definition(pipeline, "filters", names->items[index].value, name);
        pipeline_note(pipeline, definition && camilla_add_filter(pipeline, name, definition));
    }
}

static void add_mapping(Pipeline *pipeline, const Node *node, size_t outputs)
{
    const Fields mapping = fields_of(pipeline, node, NULL, "a mapping");
    const size_t destination = fields_whole(&mapping, "dest", 0, outputs - 1);
    const bool muted = fields_flag(&mapping, "mute");
    const Node *sources = fields_need(&mapping, "sources", NODE_LIST);
    fields_end(&mapping);
    for (size_t index = 0; sources && index < sources->count && !pipeline->failed; index++) {
        const Fields source = fields_of(pipeline, sources->items[index].value, NULL, "a source");
        const size_t channel = fields_whole(&source, "channel", 0, pipeline->channels - 1);
        const double gain = fields_gain(&source);
        Command *term = fields_end(&source) && !muted && gain != 0
                            ? add_for_channel(&source, COMMAND_COPY_TERM, destination)
                            : NULL;
        if (term) {
            name_channel(term->source, channel);
            term->gain = gain;
        }
    }
}

static void add_mixer(const Fields *step)
{
    Pipeline *pipeline = step->pipeline;
    char name[PATH_MAX];
    const Node *named = fields_need(step, "name", NODE_SCALAR);
    fields_end(step);
    const Node *definition = find_definition(pipeline, "mixers", named, name);
    const Fields mixer = fields_of(pipeline, definition, NULL, "a mixer");
    const Fields size =
        fields_of(pipeline, fields_need(&mixer, "channels", NODE_MAP), NULL, "\"channels\"");
    const size_t inputs = fields_whole(&size, "in", 1, FIRTREE_MAX_CHANNELS);
    const size_t outputs = fields_whole(&size, "out", 1, FIRTREE_MAX_CHANNELS);
    const Node *mappings = fields_need(&mixer, "mapping", NODE_LIST);
    fields_find(&mixer, "labels");
    if (!mappings || !fields_end(&size) || !fields_end(&mixer)) {
        return;
    }
    if (inputs != pipeline->channels) {
        pipeline_fail(pipeline, named,
                      "the mixer \"%.60s\" takes %zu channels, and there are %u here", name, inputs,
                      pipeline->channels);
    }
    /* A term with no source silences an output that nothing is mapped to. */
    for (size_t output = 0; output < outputs; output++) {
        add_for_channel(step, COMMAND_COPY_TERM, output);
    }
    for (size_t index = 0; index < mappings->count && !pipeline->failed; index++) {
        add_mapping(pipeline, mappings->items[index].value, outputs);
    }
    fields_add_command(step, COMMAND_COPY);
    pipeline->channels = (uint32_t)outputs;
    pipeline->widest = outputs > pipeline->widest ? pipeline->channels : pipeline->widest;
}

static void refuse_processor(const Fields *step)
{
    Pipeline *pipeline = step->pipeline;
    char name[PATH_MAX];
    const Node *named = fields_need(step, "name", NODE_SCALAR);
    const Node *definition = find_definition(pipeline, "processors", named, name);
    const Fields processor = fields_of(pipeline, definition, NULL, "a processor");
    const char *type = fields_type(&processor);
    pipeline_fail(pipeline, named,
                  "\"%.60s\" is a %.40s processor, which %s; bypass this step, or take it out",
                  name, type,
                  text_equal(type, "RACE") ? "feeds back between channels and is not supported"
                                           : "is not linear, so no fixed filter can stand for it");
}

bool camilla_add_steps(Pipeline *pipeline, const Node *steps)
{
    for (size_t index = 0; steps && index < steps->count && !pipeline->failed; index++) {
        const Fields step = fields_of(pipeline, steps->items[index].value, NULL, "a step");
        if (fields_flag(&step, "bypassed")) {
            continue;
        }
        const char *type = fields_type(&step);
        if (text_equal(type, "Filter")) {
            add_filters(&step);
        } else if (text_equal(type, "Mixer")) {
            add_mixer(&step);
        } else if (text_equal(type, "Processor")) {
            refuse_processor(&step);
        } else {
            fields_unknown_type(&step);
        }
    }
    return !pipeline->failed;
}
