/* YAML -> tree -> script of commands, which is then designed as any EQ is. */
#include "filters/formats/camilla/camilla.h"

#include <string.h>

#include "filters/formats/camilla/steps.h"
#include "filters/formats/eq/paths.h"

/* S32LE became S32_LE in version 4. */
static bool has_old_format(const Node *device)
{
    const Node *format = node_value(device, "format");
    return format && strstr(format->text, "LE") && !strchr(format->text, '_');
}

static bool is_before_version_4(const Node *devices, const Node *steps)
{
    bool old = has_old_format(node_value(devices, "capture")) ||
               has_old_format(node_value(devices, "playback"));
    for (size_t index = 0; steps && index < steps->count; index++) {
        old |= node_value(steps->items[index].value, "channel") != NULL;
    }
    return old;
}

static size_t channels_named(Pipeline *pipeline, const Fields *step)
{
    const size_t last = FIRTREE_MAX_CHANNELS - 1;
    if (fields_find(step, "channel")) {
        return fields_whole(step, "channel", 0, last) + 1;
    }
    const Node *list = fields_optional(step, "channels", NODE_LIST);
    size_t needed = 0;
    for (size_t index = 0; list && index < list->count; index++) {
        const size_t channel = node_whole(pipeline, list->items[index].value, "channels", 0, last);
        needed = channel < needed ? needed : channel + 1;
    }
    return needed;
}

/* For a file without a capture device: those of its first mixer, or as many as it names and the
 * user has. */
static uint32_t infer_inputs(Pipeline *pipeline, const Node *steps)
{
    size_t inputs = pipeline->inputs;
    for (size_t index = 0; steps && index < steps->count && !pipeline->failed; index++) {
        const Fields step = fields_of(pipeline, steps->items[index].value, NULL, "a step");
        if (fields_flag(&step, "bypassed")) {
            continue;
        }
        if (text_equal(fields_type(&step), "Mixer")) {
            char name[PATH_MAX];
            pipeline_expand(pipeline, fields_find(&step, "name"), name);
            const Node *mixer = node_value(node_value(pipeline->root, "mixers"), name);
            const Node *in = node_value(node_value(mixer, "channels"), "in");
            return (uint32_t)(in ? node_whole(pipeline, in, "in", 1, FIRTREE_MAX_CHANNELS)
                                 : inputs);
        }
        const size_t named = channels_named(pipeline, &step);
        inputs = named > inputs ? named : inputs;
    }
    return (uint32_t)inputs;
}

/* Of the devices, only the rate and the count of inputs bear on the filter. */
static bool read_devices(Pipeline *pipeline, const Node *map, const Node *steps, bool at_own_rate)
{
    const LoadOptions *options = pipeline->script.reader->options;
    const Fields devices = fields_of(pipeline, map, NULL, "\"devices\"");
    pipeline->own_rate =
        fields_find(&devices, "samplerate")
            ? (uint32_t)fields_whole(&devices, "samplerate", FIRTREE_MIN_RATE, FIRTREE_MAX_RATE)
            : options->filter_rate;
    pipeline->script.rate = pipeline->own_rate && (at_own_rate || !options->rate)
                                ? pipeline->own_rate
                                : reader_running_rate(pipeline->script.reader);
    pipeline->before_version_4 = is_before_version_4(map, steps);
    const Fields capture = fields_of(pipeline, fields_find(&devices, "capture"), NULL, "a device");
    pipeline->inputs = options->inputs ? options->inputs : 2;
    pipeline->inputs = fields_find(&capture, "channels")
                           ? (uint32_t)fields_whole(&capture, "channels", 1, FIRTREE_MAX_CHANNELS)
                           : infer_inputs(pipeline, steps);
    pipeline->widest = pipeline->channels = pipeline->inputs;
    return !pipeline->failed;
}

static bool read_script(Pipeline *pipeline, bool at_own_rate)
{
    const Fields top = fields_of(pipeline, pipeline->root, NULL, "a configuration");
    const Node *devices = fields_optional(&top, "devices", NODE_MAP);
    const Node *steps = fields_optional(&top, "pipeline", NODE_LIST);
    fields_optional(&top, "filters", NODE_MAP);
    fields_optional(&top, "mixers", NODE_MAP);
    fields_optional(&top, "processors", NODE_MAP);
    fields_find(&top, "title");
    if (fields_end(&top) && !steps && !devices) {
        return pipeline_fail(pipeline, NULL,
                             "there is no \"pipeline\" to say which filters act on which channels");
    }
    if (!read_devices(pipeline, devices, steps, at_own_rate) ||
        !camilla_add_steps(pipeline, steps)) {
        return false;
    }
    if (pipeline->script.count == 0) {
        report_warning(pipeline->script.report, pipeline->text->path, 0,
                       "its pipeline has no steps that are on, so the sound passes unchanged");
    }
    return true;
}

static Taps *design(const Pipeline *pipeline)
{
    const Script *script = &pipeline->script;
    Taps *taps =
        taps_new(pipeline->inputs, pipeline->channels, script->rate, "CamillaDSP", script->report);
    Flow flow = {0};
    const bool designed = taps && flow_follow(&flow, script, pipeline->inputs, pipeline->widest) &&
                          paths_design(script, &flow, pipeline->text->path, taps);
    flow_free(&flow);
    if (designed) {
        const bool running = script->rate == reader_running_rate(script->reader);
        taps->rate_origin = running ? RATE_DESIGNED : RATE_STATED;
        taps->follows_rate = true;
    }
    return taps_kept_if(designed, taps);
}

/* Clears `*needs_own_rate`, or sets it where a second go would do better. */
static Taps *attempt(Reader *reader, const Text *text, Tree *tree, bool *needs_own_rate)
{
    Pipeline pipeline = {.script = {.reader = reader, .report = reader->report},
                         .text = text,
                         .root = tree->root,
                         .shelf.reader = reader};
    const bool read = read_script(&pipeline, *needs_own_rate);
    shelf_clear(&pipeline.shelf);
    Taps *taps = read ? design(&pipeline) : NULL;
    script_free(&pipeline.script);
    *needs_own_rate = pipeline.needs_own_rate;
    return taps;
}

/* Resampling only the parts that are tied to a rate would delay them against the others. So the
 * whole is made at the file's rate then, and is resampled as one. */
static Taps *read_tree(Reader *reader, const Text *text, Tree *tree)
{
    const Report report_before = *reader->report;
    const size_t files_before = reader->files.count;
    bool needs_own_rate = false;
    Taps *taps = attempt(reader, text, tree, &needs_own_rate);
    if (taps || !needs_own_rate) {
        return taps;
    }
    *reader->report = report_before;
    file_list_cut(&reader->files, files_before);
    for (Node *node = tree->newest; node; node = node->older) {
        node->seen = false;
    }
    return attempt(reader, text, tree, &needs_own_rate);
}

Taps *camilla_read(Reader *reader, const Input *input)
{
    if (input->size > YAML_MAX_BYTES) {
        report_error(reader->report, input->path, 0,
                     "the file is past the limit of %d MiB for YAML", YAML_MAX_BYTES >> 20);
        return NULL;
    }
    Text text;
    Tree tree = {0};
    const bool parsed =
        input_text_whole(input, &text, reader->report) && tree_parse(&tree, &text, reader->report);
    Taps *taps = parsed ? read_tree(reader, &text, &tree) : NULL;
    tree_free(&tree);
    text_free(&text);
    return taps;
}
