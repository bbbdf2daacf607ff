#include <math.h>
#include <stdio.h>
#include <string.h>

#include "filters/formats/jconvolver/config.h"

enum { SHORTEST_HILBERT = 64, LONGEST_HILBERT = 65536 };

typedef struct {
    uint32_t input; /* from 0 */
    uint32_t output;
} Pair;

/* How read, dirac and hilbert all begin. */
typedef struct {
    Pair pair;
    double gain;
    size_t delay;
} Placing;

static Pair take_pair(Config *config)
{
    const uint32_t input = arguments_count(&config->arguments, "input", 1, config->taps->inputs);
    return (Pair){input - 1,
                  arguments_count(&config->arguments, "output", 1, config->taps->outputs) - 1};
}

static Placing take_placing(Config *config)
{
    const Pair pair = take_pair(config);
    const double gain = arguments_gain(&config->arguments);
    return (Placing){pair, gain, arguments_count(&config->arguments, "delay", 0, FIRTREE_MAX_TAPS)};
}

/* The pair's impulse, made to reach `end` as far as the maximum length allows. NULL on failure. */
static const Impulse *reach(Config *config, Pair pair, size_t end)
{
    Taps *taps = config->taps;
    Report *report = config->arguments.report;
    if (config->copies[pair.input] >> pair.output & 1) {
        CONFIG_ERROR(config, "this path is a copy, so nothing can be added to it");
        return NULL;
    }
    if (end > config->most_taps) {
        CONFIG_WARNING(config, "this is cut at %u taps, the maximum length in /convolver/new",
                       config->most_taps);
        end = config->most_taps;
    }
    const Impulse *impulse = taps_find(taps, pair.input, pair.output);
    const size_t length = impulse ? impulse->length : 0;
    if (end <= length) {
        return impulse;
    }
    if (!taps_within_limits(end, (uint64_t)taps_stored(taps) + end - length, config->arguments.path,
                            config->arguments.line, report)) {
        return NULL;
    }
    const bool made =
        impulse ? taps_resize_impulse(taps, (size_t)(impulse - taps->impulses), end, report)
                : taps_add_impulse(taps, end, report) &&
                      taps_connect(taps, pair.input, pair.output, taps->impulse_count - 1, report);
    return made ? taps_find(taps, pair.input, pair.output) : NULL;
}

static void add_tap(const Impulse *impulse, size_t tap, double value)
{
    if (tap < impulse->length) {
        impulse->taps[tap] += (float)value;
    }
}

static bool open_sound(Config *config, const char *name)
{
    const bool in_folder = name[0] != '/' && config->folder[0];
    char full[2 * PATH_MAX];
    snprintf(full, sizeof full, "%s%s%s", in_folder ? config->folder : "", in_folder ? "/" : "",
             name);
    char path[PATH_MAX];
    if (!reader_locate(config->reader, config->text, config->arguments.line, full, path)) {
        return false;
    }
    if (!config->sound || strcmp(path, config->sound_path) != 0) {
        taps_free(config->sound);
        config->sound = reader_channels(config->reader, path);
        memcpy(config->sound_path, path, strlen(path) + 1);
    }
    if (!config->sound) {
        return false;
    }
    Taps *taps = config->taps;
    if (taps->rate == 0) {
        taps->rate = config->sound->rate;
        taps->rate_origin = config->sound->rate_origin;
    }
    /* Delays and offsets count frames, so there is no telling what two rates should mean. */
    return taps->rate == config->sound->rate ||
           CONFIG_ERROR(config, "\"%.300s\" is at %u Hz, but the files before it are at %u Hz",
                        name, config->sound->rate, taps->rate);
}

bool jconvolver_impulse_read(Config *config)
{
    Arguments *arguments = &config->arguments;
    const Placing placing = take_placing(config);
    const size_t offset = arguments_count(arguments, "offset", 0, FIRTREE_MAX_TAPS);
    size_t length = arguments_count(arguments, "length", 0, FIRTREE_MAX_TAPS);
    const uint32_t channel = arguments_count(arguments, "channel", 1, FORMAT_MAX_CHANNELS);
    char name[PATH_MAX];
    arguments_name(arguments, "file's name", name, sizeof name);
    if (arguments->failed || !open_sound(config, name)) {
        return false;
    }
    if (channel > config->sound->impulse_count) {
        return CONFIG_ERROR(config, "there is no channel %u, as \"%.300s\" has %zu", channel, name,
                            config->sound->impulse_count);
    }
    const Impulse source = config->sound->impulses[channel - 1];
    if (offset >= source.length) {
        return CONFIG_ERROR(config, "the offset is past the %zu frames of \"%.300s\"",
                            source.length, name);
    }
    if (length == 0 || length > source.length - offset) {
        length = source.length - offset;
    }
    const Impulse *impulse = reach(config, placing.pair, placing.delay + length);
    for (size_t tap = 0; impulse && tap < length; tap++) {
        add_tap(impulse, placing.delay + tap, placing.gain * source.taps[offset + tap]);
    }
    return impulse;
}

bool jconvolver_impulse_dirac(Config *config)
{
    const Placing placing = take_placing(config);
    const Impulse *impulse =
        config->arguments.failed ? NULL : reach(config, placing.pair, placing.delay + 1);
    if (impulse) {
        add_tap(impulse, placing.delay, placing.gain);
    }
    return impulse;
}

bool jconvolver_impulse_hilbert(Config *config)
{
    const Placing placing = take_placing(config);
    const size_t half =
        arguments_count(&config->arguments, "length", SHORTEST_HILBERT, LONGEST_HILBERT) / 2;
    if (config->arguments.failed) {
        return false;
    }
    if (placing.delay < half) {
        CONFIG_WARNING(config, "the delay is under half the length, so this is left out, as in "
                               "jconvolver");
        return true;
    }
    const Impulse *impulse = reach(config, placing.pair, placing.delay + half);
    for (size_t tap = 1; impulse && tap < half; tap += 2) {
        const double window = 0.43 + 0.57 * cos(M_PI * (double)tap / (double)half);
        const double value = placing.gain * 2 / (M_PI * (double)tap) * window;
        add_tap(impulse, placing.delay - tap, value);
        add_tap(impulse, placing.delay + tap, -value);
    }
    return impulse;
}

/* A link, not a snapshot: what is later added to the source is heard in the copy too. */
bool jconvolver_impulse_copy(Config *config)
{
    Taps *taps = config->taps;
    const Pair to = take_pair(config);
    const Pair from = take_pair(config);
    if (config->arguments.failed) {
        return false;
    }
    const Impulse *source = taps_find(taps, from.input, from.output);
    if (!source) {
        return CONFIG_ERROR(config,
                            "there is nothing yet from input %u to output %u to copy; the "
                            "destination is named first",
                            from.input + 1, from.output + 1);
    }
    if (taps_find(taps, to.input, to.output)) {
        return CONFIG_ERROR(config, "the path from input %u to output %u has an impulse already",
                            to.input + 1, to.output + 1);
    }
    config->copies[to.input] |= UINT64_C(1) << to.output;
    return taps_connect(taps, to.input, to.output, (size_t)(source - taps->impulses),
                        config->arguments.report);
}
