#include "plugin/convolver/parts.h"

#include "filters/load.h"
#include "plugin/cures.h"

#include <math.h>

enum { HESUVI_CHANNELS = 14 };

static Shaping shaping_of(const Recipe *recipe)
{
    const float *values = recipe->values;
    return (Shaping){.minimum_phase = values[CONVOLVER_MINIMUM_PHASE] > 0,
                     .trim = values[CONVOLVER_TRIM] > 0,
                     .length = {.seconds = values[CONVOLVER_LENGTH] / 1000.0},
                     .reverse = values[CONVOLVER_REVERSE] > 0,
                     .peak_latency = values[CONVOLVER_PEAK_LATENCY] > 0,
                     .pre_delay = {.seconds = values[CONVOLVER_PRE_DELAY] / 1000.0},
                     .normalise = (Normalise)values[CONVOLVER_NORMALISE],
                     .abandoned = recipe->abandoned};
}

/* 0 leaves them to the file. An EQ that names no channel is for all of them. */
static uint32_t matrix_inputs(const Taps *file, const Variant *variant, Report *report)
{
    const uint32_t channels = file->inputs ? 0 : (uint32_t)file->impulse_count;
    const uint32_t side = (uint32_t)lround(sqrt(channels));
    const bool single = channels == 1 || (file->inputs == 1 && file->outputs == 1);
    if (channels == HESUVI_CHANNELS || (single && file->rate_origin == RATE_DESIGNED)) {
        return variant->inputs;
    }
    if (single) {
        report_warning(report, taps_path(file), 0,
                       "it has one channel, so it plays only from the first input to the first "
                       "output; a jconvolver file can put it on more");
    }
    if (channels <= variant->outputs || side * side != channels) {
        return 0;
    }
    report_warning(report, taps_path(file), 0,
                   "its %u channels are taken as a matrix of %u by %u, input by input", channels,
                   side, side);
    return side;
}

static bool take_first_ports(Taps *taps, const Variant *variant, Report *report)
{
    if (taps->inputs > variant->inputs || taps->outputs > variant->outputs) {
        return report_error(
            report, taps_path(taps), 0,
            "the filter is a matrix of %u by %u (inputs by outputs), and the plugin "
            "has only %u by %u; a jconvolver file can route a part of it",
            taps->inputs, taps->outputs, variant->inputs, variant->outputs);
    }
    taps->inputs = variant->inputs;
    taps->outputs = variant->outputs;
    return true;
}

static Taps *derive(const Taps *file, const Recipe *recipe, Shaping shaping, bool more_follows,
                    Report *report)
{
    const Variant *variant = recipe->variant;
    const bool matrix = variant_is_matrix(variant);
    const LoadOptions options = {
        .rate = recipe->rate,
        .inputs = matrix ? matrix_inputs(file, variant, report) : variant->inputs,
        .outputs = matrix ? 0 : variant->outputs,
        .shaping = shaping,
        .more_shaping_follows = more_follows,
        .cures = &window_cures,
    };
    Taps *taps = filter_derive(file, &options, report);
    return taps_kept_if(taps && take_first_ports(taps, variant, report), taps);
}

/* Aligning never delays the first, unless the second needs the lead that resampling gave it. */
static bool match_timing(Taps *first, Taps *second, const Recipe *recipe, Alignment *alignment,
                         Report *report)
{
    if (recipe->values[CONVOLVER_ALIGN] == 0) {
        return taps_match_latency(first, second, report);
    }
    return (!second->latency_is_lead || taps_match_latency(first, second, report)) &&
           taps_align(first, second, alignment, report);
}

/* The two are brought together after the steps that move a filter's start, and before those that
 * cut it or turn it round. */
static bool make_pair(Parts *parts, const Taps *const files[FILE_COUNT], const Recipe *recipe,
                      Report *report)
{
    Shaping rest = shaping_of(recipe);
    const Shaping start = {.minimum_phase = rest.minimum_phase,
                           .trim = rest.trim,
                           .peak_latency = rest.peak_latency,
                           .abandoned = rest.abandoned};
    rest.minimum_phase = rest.trim = false;
    Taps *first = derive(files[FILE_A], recipe, start, true, report);
    Taps *second = first ? derive(files[FILE_B], recipe, start, true, report) : NULL;
    if (second && match_timing(first, second, recipe, &parts->alignment, report) &&
        taps_match_length(first, second, report)) {
        parts->first = derive(first, recipe, rest, false, report);
        parts->second = parts->first ? derive(second, recipe, rest, false, report) : NULL;
    }
    taps_free(first);
    taps_free(second);
    return parts->second;
}

bool parts_make(Parts *parts, const Taps *const files[FILE_COUNT], const Recipe *recipe,
                Report *report)
{
    *parts = (Parts){.first = NULL};
    if (!files[FILE_A] || !files[FILE_B]) {
        const Taps *only = files[FILE_A] ? files[FILE_A] : files[FILE_B];
        parts->first = derive(only, recipe, shaping_of(recipe), false, report);
    } else if (!make_pair(parts, files, recipe, report)) {
        parts_clear(parts);
    }
    return parts->first;
}

void parts_clear(Parts *parts)
{
    taps_free(parts->first);
    taps_free(parts->second);
    *parts = (Parts){.first = NULL};
}

bool parts_are_worth_keeping(const Parts *parts, const float *values)
{
    return parts->second || convolver_cut(values, CONVOLVER_LOW_CUT) > 0 ||
           convolver_cut(values, CONVOLVER_HIGH_CUT) > 0;
}

static firtree_path first_path(const Taps *taps, uint32_t output)
{
    static const float silence = 0;
    const Impulse *impulse = taps->path_count ? &taps->impulses[taps->paths[0].impulse] : NULL;
    return (firtree_path){0, output, impulse ? impulse->taps : &silence,
                          impulse ? impulse->length : 1};
}

void parts_measure(const Parts *parts, Response *response)
{
    response->trace_count = 0;
    if (!parts->second) {
        return;
    }
    const firtree_path paths[] = {first_path(parts->first, 0), first_path(parts->second, 1)};
    const firtree_filter filter = {sizeof filter, 1, FILE_COUNT, paths, FILE_COUNT, 0};
    if (!response_measure(&filter, parts->first->rate, response)) {
        response->trace_count = 0;
    }
}
