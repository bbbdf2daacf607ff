/* firtree info: what a filter is and does. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/filter_options.h"
#include "cli/json.h"
#include "cli/message.h"
#include "cli/output_file.h"
#include "cli/shared_options.h"
#include "draw/sheet.h"
#include "filters/path.h"
#include "filters/preset.h"

enum { MOST_PATHS_LISTED = 16 };

typedef struct {
    FilterSettings filter;
    uint32_t rate;
    bool json;
    bool presets;
    const char *plot;
} Settings;

extern const Command info_command;

static const char *const rate_origins[] = {[RATE_STATED] = "stated",
                                           [RATE_GIVEN] = "given",
                                           [RATE_ASSUMED] = "assumed",
                                           [RATE_DESIGNED] = "designed"};

static double milliseconds(const Taps *taps, size_t frames)
{
    return 1000.0 * (double)frames / taps->rate;
}

/* So that nothing is shown as -0.00. */
static double hundredths(double value)
{
    return round(value * 100) / 100 + 0.0;
}

static void presets_list(bool as_json)
{
    Json json = {.stream = stdout};
    if (as_json) {
        json_begin_object(&json, NULL);
        json_begin_array(&json, "presets");
    }
    const Preset *preset = NULL;
    for (size_t index = 0; (preset = preset_at(index)); index++) {
        if (as_json) {
            json_begin_object(&json, NULL);
            json_string(&json, "name", preset->name);
            json_string(&json, "description", preset->description);
            json_end_object(&json);
        } else {
            printf("%-24s %s\n", preset->name, preset->description);
        }
    }
    if (as_json) {
        json_end_array(&json);
        json_end_object(&json);
    }
}

static void rate_print(const Taps *taps)
{
    static const char *const notes[] = {
        [RATE_STATED] = "stated by the file",
        [RATE_GIVEN] = "given by --filter-rate",
        [RATE_ASSUMED] = "the running rate, as the file states none (see --filter-rate)",
        [RATE_DESIGNED] = "the running rate, for which it is designed"};
    printf("Rate       %u Hz, ", taps->rate);
    if (taps->file_rate && taps->file_rate != taps->rate) {
        printf("resampled from %u Hz ", taps->file_rate);
    }
    puts(notes[taps->rate_origin]);
    if (taps->part_assumed) {
        puts("           Taps that it names state no rate, and play at this one (see "
             "--filter-rate)");
    }
}

static void routing_print(const Taps *taps)
{
    printf("Routing    %u input%s, %u output%s:", taps->inputs, plural(taps->inputs), taps->outputs,
           plural(taps->outputs));
    for (size_t index = 0; index < taps->path_count && index < MOST_PATHS_LISTED; index++) {
        printf(" %u>%u", taps->paths[index].input + 1, taps->paths[index].output + 1);
    }
    if (taps->path_count > MOST_PATHS_LISTED) {
        printf(" and %zu more (see --json)", taps->path_count - MOST_PATHS_LISTED);
    }
    putchar('\n');
}

static void text_print(const char *name, const Taps *taps, const Response *response)
{
    printf("Filter     %s\n", name);
    for (size_t index = 1; index < taps->files.count; index++) {
        printf("%-10s %s\n", index == 1 ? "With" : "", taps->files.entries[index].path);
    }
    printf("Format     %s\n", taps->format);
    if (taps->file_channels) {
        printf("Channels   %u\n", taps->file_channels);
    }
    routing_print(taps);
    rate_print(taps);
    printf("Length     %u tap%s, %.2f ms\n", response->length, plural(response->length),
           milliseconds(taps, response->length));
    if (taps->latency) {
        printf("Latency    %zu frames, %.2f ms\n", taps->latency,
               milliseconds(taps, taps->latency));
    }
    if (response->peak_tap == 0) {
        puts("Peak       none: every tap is 0");
        return;
    }
    printf("Peak       %.4g at frame %u, %.2f ms\n", response->peak_tap, response->peak_frame,
           milliseconds(taps, response->peak_frame));
    printf("Peak gain  %+.2f dB at %.0f Hz\n", hundredths(response->peak_gain_db),
           response->peak_gain_hz);
    printf("Headroom   %+.2f dB for a full-scale sine, %+.2f dB for the worst signal\n",
           hundredths(-response->peak_gain_db), hundredths(-response->worst_gain_db));
}

static void count_print(Json *json, const char *key, uint32_t count)
{
    if (count) {
        json_integer(json, key, count);
    } else {
        json_null(json, key);
    }
}

static void json_print(const char *name, const Taps *taps, const Response *response)
{
    Json json = {.stream = stdout};
    json_begin_object(&json, NULL);
    json_string(&json, "filter", name);
    json_begin_array(&json, "files");
    for (size_t index = 0; index < taps->files.count; index++) {
        json_string(&json, NULL, taps->files.entries[index].path);
    }
    json_end_array(&json);
    json_string(&json, "format", taps->format);
    count_print(&json, "channels", taps->file_channels);
    json_integer(&json, "inputs", taps->inputs);
    json_integer(&json, "outputs", taps->outputs);
    json_begin_array(&json, "paths");
    for (const TapsPath *path = taps->paths; path < taps->paths + taps->path_count; path++) {
        json_begin_object(&json, NULL);
        json_integer(&json, "input", path->input + 1);
        json_integer(&json, "output", path->output + 1);
        json_integer(&json, "taps", (int64_t)taps->impulses[path->impulse].length);
        json_end_object(&json);
    }
    json_end_array(&json);
    json_integer(&json, "rate", taps->rate);
    const bool own_rate = taps->rate_origin == RATE_STATED || taps->rate_origin == RATE_GIVEN;
    count_print(&json, "file_rate", own_rate ? taps->file_rate : 0);
    json_string(&json, "rate_origin", rate_origins[taps->rate_origin]);
    json_integer(&json, "taps", response->length);
    json_number(&json, "seconds", (double)response->length / taps->rate);
    json_integer(&json, "latency", (int64_t)taps->latency);
    json_integer(&json, "peak_frame", response->peak_frame);
    json_number(&json, "peak_tap", response->peak_tap);
    const double unless_silent = response->peak_tap == 0 ? NAN : 0;
    json_number(&json, "peak_gain_db", unless_silent + response->peak_gain_db);
    json_number(&json, "peak_gain_hz", unless_silent + response->peak_gain_hz);
    json_number(&json, "headroom_db", unless_silent - response->peak_gain_db);
    json_number(&json, "worst_headroom_db", unless_silent - response->worst_gain_db);
    json_end_object(&json);
}

static bool plot_write(const char *path, const char *name, const Taps *taps,
                       const Response *response, Report *report)
{
#ifdef FIRTREE_PLOTS
    char subtitle[256];
    const int length = snprintf(
        subtitle, sizeof subtitle, "%s  ·  %u Hz  ·  %u tap%s  ·  peak gain %+.1f dB", taps->format,
        taps->rate, response->length, plural(response->length), hundredths(response->peak_gain_db));
    if (response->route_count > response->trace_count) {
        snprintf(subtitle + length, sizeof subtitle - (size_t)length,
                 "  ·  the first %u of %u paths", response->trace_count, response->route_count);
    }
    OutputFile file;
    if (!output_file_open(&file, path, report)) {
        return false;
    }
    const char *const failure =
        sheet_write(file.stream, path_has_extension(path, "png") ? SHEET_PNG : SHEET_SVG,
                    path_name(name), subtitle, response);
    if (failure) {
        output_file_abandon(&file);
        return report_error(report, path, 0, "cannot draw the plot: %s", failure);
    }
    return output_file_commit(&file, report);
#else
    (void)name;
    (void)taps;
    (void)response;
    return report_error(report, path, 0, "--plot is not built in: it needs cairo");
#endif
}

static int filter_describe(const Settings *settings, const char *name, const Taps *taps)
{
    Report report = {.error = ""};
    Response response;
    firtree_filter *const filter = taps_view(taps, &report);
    if (!filter || !response_measure(filter, taps->rate, &response)) {
        report_error(&report, name, 0, "there is not enough memory to measure it");
    } else if (!settings->plot || plot_write(settings->plot, name, taps, &response, &report)) {
        (settings->json ? json_print : text_print)(name, taps, &response);
    }
    free(filter);
    return message_report(&report);
}

static int info_run(int argc, char **argv)
{
    Settings settings = {.rate = 0};
    Arguments arguments;
    if (!command_parse(&info_command, argc, argv, &settings, &arguments)) {
        return arguments.status;
    }
    const char *const name = arguments.operands[0];
    if (settings.presets && (name || settings.plot)) {
        return usage_error(&info_command, "--presets takes no FILTER and no --plot");
    }
    if (settings.presets) {
        presets_list(settings.json);
        return EXIT_SUCCESS;
    }
    if (!name) {
        return usage_error(&info_command, "give a FILTER, or --presets");
    }
    if (settings.plot && !path_has_extension(settings.plot, "svg") &&
        !path_has_extension(settings.plot, "png")) {
        return usage_error(&info_command, "--plot takes a name that ends in .svg or .png, not '%s'",
                           settings.plot);
    }
    Taps *const taps = filter_settings_load(&settings.filter, name, settings.rate, 0);
    const int status = taps ? filter_describe(&settings, name, taps) : EXIT_FAILURE;
    taps_free(taps);
    return status;
}

static const Option info_options[] = {
    {.name = "plot",
     .value = "FILE",
     .read = option_text,
     .offset = offsetof(Settings, plot),
     .help = "Draw the impulse, magnitude and phase in a .svg or .png file"},
    {.name = "presets",
     .read = option_flag,
     .offset = offsetof(Settings, presets),
     .help = "List the presets, any of which can stand for a FILTER"},
    {0},
};

const Command info_command = {
    .name = "info",
    .operands = "[FILTER]",
    .summary = "Describe or plot a filter, or list the presets",
    .description =
        "Loads FILTER as the other commands would, and gives its format, channels and routing, "
        "rate, length, peak and gain.\n"
        "Headroom is the gain that can be added before a full-scale input clips. Where it is "
        "negative, turn the level down by that much. It is given for a sine, and for the "
        "worst signal there can be.",
    .examples = (const char *const[]){"firtree info hall.wav",
                                      "firtree info headphones.txt --plot curve.png",
                                      "firtree info --presets", NULL},
    .groups = (const OptionGroup[]){{"Options", info_options, 0},
                                    {NULL, rate_options, offsetof(Settings, rate)},
                                    {NULL, json_options, offsetof(Settings, json)},
                                    FILTER_OPTION_GROUPS(offsetof(Settings, filter)),
                                    {0}},
    .run = info_run,
};
