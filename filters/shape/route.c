/* From a file's channels, or from a matrix of another size, to the matrix that is wanted. */
#include "filters/load.h"

enum { TRUE_STEREO_CHANNELS = 4 };

static void clear_paths(Taps *taps, uint32_t inputs, uint32_t outputs)
{
    taps->inputs = inputs;
    taps->outputs = outputs;
    taps->path_count = 0;
}

/* Output n gets impulse n, or the only one, from input n, or the only one. */
static bool connect_each(Taps *taps, uint32_t inputs, uint32_t outputs, Report *report)
{
    clear_paths(taps, inputs, outputs);
    for (uint32_t output = 0; output < outputs; output++) {
        if (!taps_connect(taps, output % inputs, output, output % taps->impulse_count, report)) {
            return false;
        }
    }
    return true;
}

static bool is_silent(Impulse impulse)
{
    size_t tap = 0;
    while (tap < impulse.length && impulse.taps[tap] == 0) {
        tap++;
    }
    return tap == impulse.length;
}

static bool connect_all(Taps *taps, uint32_t inputs, uint32_t outputs, Report *report)
{
    clear_paths(taps, inputs, outputs);
    for (uint32_t index = 0; index < inputs * outputs; index++) {
        const bool needed = index == 0 || !is_silent(taps->impulses[index]);
        if (needed && !taps_connect(taps, index / outputs, index % outputs, index, report)) {
            return false;
        }
    }
    return true;
}

/* Feeds one signal to both inputs of a 2 by 2 matrix. */
static bool join_inputs(Taps *taps, Report *report)
{
    TapsPath joined[2];
    size_t count = 0;
    for (uint32_t output = 0; output < 2; output++) {
        const Impulse *left = taps_find(taps, 0, output);
        const Impulse *right = taps_find(taps, 1, output);
        if (left && right) {
            const Impulse longer = left->length > right->length ? *left : *right;
            const Impulse shorter = left->length > right->length ? *right : *left;
            if (!taps_add_copy(taps, longer, report)) {
                return false;
            }
            left = &taps->impulses[taps->impulse_count - 1];
            for (size_t tap = 0; tap < shorter.length; tap++) {
                left->taps[tap] += shorter.taps[tap];
            }
        }
        if (left || right) {
            joined[count++] =
                (TapsPath){0, output, (uint32_t)((left ? left : right) - taps->impulses)};
        }
    }
    clear_paths(taps, 1, 2);
    while (taps->path_count < count) {
        taps->paths[taps->path_count] = joined[taps->path_count];
        taps->path_count++;
    }
    return true;
}

static void keep_left(Taps *taps, Report *report)
{
    const Impulse *left = taps_find(taps, 0, 0);
    clear_paths(taps, 1, 1);
    if (left) {
        taps->paths[taps->path_count++] = (TapsPath){0, 0, (uint32_t)(left - taps->impulses)};
    }
    report_warning(report, taps_path(taps), 0,
                   "the filter is stereo and there is one output, so only its left side is used");
}

static void split_input(Taps *taps, Report *report)
{
    taps->inputs = 2;
    for (size_t index = 0; index < taps->path_count; index++) {
        taps->paths[index].input = taps->paths[index].output;
    }
    report_warning(report, taps_path(taps), 0,
                   "the filter has one input and there are two, so each feeds its own output");
}

static bool fits_stereo(uint32_t inputs, uint32_t outputs)
{
    return outputs <= 2 && inputs <= outputs;
}

static bool refit(Taps *taps, uint32_t inputs, uint32_t outputs, Report *report)
{
    if (inputs == taps->inputs && outputs == taps->outputs) {
        return true;
    }
    if (taps->inputs == 1 && taps->outputs == 1 && (inputs == 1 || inputs == outputs)) {
        taps_drop_unused(taps);
        const bool silent = taps->path_count == 0;
        clear_paths(taps, inputs, outputs);
        return silent || connect_each(taps, inputs, outputs, report);
    }
    if (taps->outputs != 2 || taps->inputs > 2 || !fits_stereo(inputs, outputs)) {
        return report_error(report, taps_path(taps), 0,
                            "the filter is a matrix of %u by %u (inputs by outputs), which does "
                            "not fit %u by %u",
                            taps->inputs, taps->outputs, inputs, outputs);
    }
    if (outputs == 1) {
        keep_left(taps, report);
    } else if (inputs == 2) {
        split_input(taps, report);
    } else {
        return join_inputs(taps, report);
    }
    return true;
}

static bool route_matrix(Taps *taps, uint32_t inputs, uint32_t outputs, Report *report)
{
    const bool single = taps->inputs == 1 && taps->outputs == 1;
    inputs = inputs ? inputs : single && outputs ? outputs : taps->inputs;
    outputs = outputs ? outputs : single ? inputs : taps->outputs;
    return refit(taps, inputs, outputs, report);
}

static bool too_many_channels(const Taps *taps, Report *report)
{
    return report_error(report, taps_path(taps), 0,
                        "there are more channels than the limit of %d inputs and outputs",
                        FIRTREE_MAX_CHANNELS);
}

static uint32_t suitable_outputs(uint32_t channels, uint32_t inputs)
{
    if (channels == TRUE_STEREO_CHANNELS && inputs <= 2) {
        return 2;
    }
    if (inputs == 0) {
        return channels;
    }
    return channels % inputs == 0 && channels != inputs ? channels / inputs : inputs;
}

static bool route_channels(Taps *taps, uint32_t inputs, uint32_t outputs, Report *report)
{
    const uint32_t channels = (uint32_t)taps->impulse_count;
    outputs = outputs ? outputs : suitable_outputs(channels, inputs);
    if (inputs == 0) {
        inputs = channels > outputs && channels % outputs == 0 ? channels / outputs : outputs;
    }
    if (inputs > FIRTREE_MAX_CHANNELS || outputs > FIRTREE_MAX_CHANNELS) {
        return too_many_channels(taps, report);
    }
    if ((channels == 1 || channels == outputs) && (inputs == 1 || inputs == outputs)) {
        return connect_each(taps, inputs, outputs, report);
    }
    if (channels == inputs * outputs) {
        return connect_all(taps, inputs, outputs, report);
    }
    if ((channels == 2 || channels == TRUE_STEREO_CHANNELS) && fits_stereo(inputs, outputs)) {
        return (channels == 2 ? connect_each : connect_all)(taps, 2, 2, report) &&
               refit(taps, inputs, outputs, report);
    }
    return report_error(report, taps_path(taps), 0,
                        "%u channel%s no routing of %u by %u (inputs by outputs); a filter needs "
                        "one channel, one for each output, or one for each path",
                        channels, channels == 1 ? " fits" : "s fit", inputs, outputs);
}

bool taps_route(Taps *taps, uint32_t inputs, uint32_t outputs, Report *report)
{
    if (inputs > FIRTREE_MAX_CHANNELS || outputs > FIRTREE_MAX_CHANNELS) {
        return too_many_channels(taps, report);
    }
    const bool routed =
        (taps->inputs ? route_matrix : route_channels)(taps, inputs, outputs, report);
    taps_drop_unused(taps);
    return routed;
}
