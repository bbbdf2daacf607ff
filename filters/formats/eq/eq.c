/* text -> script of commands -> flow of terms -> paths of taps */
#include "filters/formats/eq/eq.h"

#include "filters/formats/eq/commands.h"
#include "filters/formats/eq/layout.h"
#include "filters/formats/eq/paths.h"

bool eq_recognise(const Text *text)
{
    return commands_or_table_recognise(text);
}

static bool check_has_filters(const Script *script, const char *file)
{
    unsigned kinds = 0;
    for (size_t i = 0; i < script->count; i++) {
        kinds |= 1U << script->commands[i].kind;
    }
    if (kinds & (1U << COMMAND_SECTION | 1U << COMMAND_CURVE | 1U << COMMAND_TAPS |
                 1U << COMMAND_DELAY | 1U << COMMAND_COPY)) {
        return true;
    }
    if (script->by_device && script->reader->options->device_is_output) {
        return true;
    }
    if (kinds & 1U << COMMAND_GAIN) {
        report_warning(script->report, file, 0, "this EQ has no filters that are on, only a gain");
        return true;
    }
    if (script->skipped_some) {
        report_warning(script->report, file, 0,
                       "none of the filters is for this device, rate or number of channels");
        return true;
    }
    return report_error(script->report, file, 0, "this EQ has no filters that are on");
}

static Taps *design(const Script *script, const char *file)
{
    const LoadOptions *options = script->reader->options;
    uint32_t outputs = layout_needed(script);
    uint32_t inputs = outputs;
    if (outputs > 1) {
        outputs = options->outputs      ? options->outputs
                  : options->inputs > 1 ? options->inputs
                                        : outputs;
        inputs = options->inputs ? options->inputs : outputs;
    }
    Taps *taps = taps_new(inputs, outputs, script->rate, script->format, script->report);
    Flow flow = {0};
    if (taps && flow_follow(&flow, script, inputs, outputs) &&
        paths_design(script, &flow, file, taps)) {
        taps->rate_origin = RATE_DESIGNED;
        taps->part_assumed = script->part_assumed;
        taps->by_device = script->by_device;
    } else {
        taps_free(taps);
        taps = NULL;
    }
    flow_free(&flow);
    return taps;
}

Taps *eq_read(Reader *reader, const Text *text)
{
    Script script = {
        .reader = reader, .report = reader->report, .rate = reader_running_rate(reader)};
    const bool read = commands_or_table_read(&script, text);
    Taps *taps =
        read && check_has_filters(&script, text->path) ? design(&script, text->path) : NULL;
    script_free(&script);
    return taps;
}
