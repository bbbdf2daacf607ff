#include "cli/filter_options.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "cli/message.h"
#include "filters/text/text.h"

/* Returns what follows a whole number from 0 to `most`, or NULL. */
static const char *take_count(const char *text, uint32_t most, uint32_t *count)
{
    double number = 0;
    const char *rest = text_is_digit(*text) ? text_number(text, false, &number) : NULL;
    if (!rest || number != floor(number) || number > most) {
        return NULL;
    }
    *count = (uint32_t)number;
    return rest;
}

static bool option_picks(const Option *option, const char *text, void *field, Report *takes)
{
    (void)option;
    Picks *picks = field;
    for (picks->count = 0; picks->count < FIRTREE_MAX_CHANNELS; text++) {
        text = take_count(text, TAPS_MAX_PATHS, &picks->channels[picks->count++]);
        if (text && !*text) {
            return true;
        }
        if (!text || *text != ',') {
            break;
        }
    }
    return report_error(takes, NULL, 0, "up to %d channel numbers, such as 1,4",
                        FIRTREE_MAX_CHANNELS);
}

static bool option_matrix(const Option *option, const char *text, void *field, Report *takes)
{
    (void)option;
    MatrixSize *size = field;
    text = take_count(text, FIRTREE_MAX_CHANNELS, &size->inputs);
    text = text ? text_after(text, "x") : NULL;
    text = text ? take_count(text, FIRTREE_MAX_CHANNELS, &size->outputs) : NULL;
    return (text && !*text && size->inputs && size->outputs) ||
           report_error(takes, NULL, 0, "inputs by outputs, from 1x1 to %dx%d",
                        FIRTREE_MAX_CHANNELS, FIRTREE_MAX_CHANNELS);
}

static bool option_format(const Option *option, const char *text, void *field, Report *takes)
{
    (void)option;
    *(const char **)field = text;
    char names[256] = "";
    for (size_t index = 0; filter_format_name(index); index++) {
        const size_t used = strlen(names);
        snprintf(names + used, sizeof names - used, "%s, ", filter_format_name(index));
    }
    return filter_format_known(text) ||
           report_error(
               takes, NULL, 0,
               "%sor a raw format: S8, S16_LE, S24_3_LE, S24_4_RJ_LE, S24_4_LJ_LE, S32_LE, "
               "FLOAT_LE or FLOAT64_LE, or one of those with BE",
               names);
}

static bool option_span(const Option *option, const char *text, void *field, Report *takes)
{
    Duration duration = {0};
    if (!option_duration(option, text, &duration, takes)) {
        return false;
    }
    *(Span *)field = duration.in_seconds ? (Span){.seconds = duration.amount}
                                         : (Span){.frames = duration_frames(duration, 0)};
    return true;
}

static bool option_shelves(const Option *option, const char *text, void *field, Report *takes)
{
    int choice = 0;
    const bool chosen =
        option_choice(option, text_equal(text, "center") ? "centre" : text, &choice, takes);
    *(Shelves *)field = choice ? SHELVES_CENTRE : SHELVES_CORNER;
    return chosen;
}

static const char *const shelves[] = {"corner", "centre", NULL};

static const char *const phases[] = {[PHASE_MINIMUM] = "minimum", [PHASE_LINEAR] = "linear", NULL};

static const char *const levels[] = {
    [NORMALISE_OFF] = "off", [NORMALISE_PEAK] = "peak", [NORMALISE_LOUDNESS] = "loudness", NULL};

const Option filter_options[] = {
    {"filter-rate", "HZ", option_count, offsetof(FilterSettings, filter_rate),
     .help = "The rate of a filter file that states none", .least = FIRTREE_MIN_RATE,
     .most = FIRTREE_MAX_RATE},
    {"format", "NAME", option_format, offsetof(FilterSettings, format),
     .help = "What the filter file holds, where its content cannot tell: raw samples such as "
             "S16_LE or FLOAT_LE, or text, csv, decimal-comma or eq"},
    {"phase", "KIND", option_choice, offsetof(FilterSettings, phase),
     .help = "The phase in which to design an EQ", .choices = phases},
    {"shelves", "FC", option_shelves, offsetof(FilterSettings, shelves),
     .help = "What an EQ's LS and HS mean by Fc; old AutoEq files mean the centre",
     .choices = shelves},
    {"for-device", "TEXT", option_text, offsetof(FilterSettings, device),
     .help = "Use the Device sections of an Equalizer APO file that have this in their name"},
    {"add-file", "FILE", option_list, offsetof(FilterSettings, more_files),
     .help = "Another file, whose channels follow the filter's; repeat it for one file a path"},
    {"pick", "LIST", option_picks, offsetof(FilterSettings, picks),
     .help = "The filter's channels to use, as 1,4; 0 is a silent one"},
    {"matrix", "INxOUT", option_matrix, offsetof(FilterSettings, matrix),
     .help = "The inputs and outputs to route the filter to, as 1x2"},
    {0},
};

const Option shaping_options[] = {
    {"minimum-phase", NULL, option_flag, offsetof(FilterSettings, shaping.minimum_phase),
     .help = "Keep the filter's gain, with the least delay"},
    {"trim", NULL, option_flag, offsetof(FilterSettings, shaping.trim),
     .help = "Drop the silence at its start"},
    {"length", "TIME", option_span, offsetof(FilterSettings, shaping.length),
     .help = "Cut it to this length, with a fade-out, as 1.5s or in frames"},
    {"fade-out", "TIME", option_span, offsetof(FilterSettings, shaping.fade),
     .help = "The length of that fade, if not a tenth"},
    {"reverse", NULL, option_flag, offsetof(FilterSettings, shaping.reverse),
     .help = "Play it backwards"},
    {"peak-latency", NULL, option_flag, offsetof(FilterSettings, shaping.peak_latency),
     .help = "Count the delay of its peak as latency"},
    {"pre-delay", "TIME", option_span, offsetof(FilterSettings, shaping.pre_delay),
     .help = "Put silence before it"},
    {"normalise", "BY", option_choice, offsetof(FilterSettings, shaping.normalise),
     .help = "Bring its peak gain, or its gain for pink noise, to 0 dB", .choices = levels},
    {0},
};

static const Cures cures = {{
    [NEED_PRESET_NAME] = "see firtree info --presets",
    [NEED_RAW_FORMAT] = "--format names the format of raw samples, such as FLOAT_LE or S16_LE",
    [NEED_COMMA_MEANING] = "write decimal points, or use --format decimal-comma or --format csv",
    [NEED_MATRIX_SIZE] = "for a plain matrix, give its size, as with --matrix 2x7",
    [NEED_TABLE_KIND] = "or use --format text for taps, or --format eq for a curve",
    [NEED_FILTER_RATE] = "--filter-rate gives the right one",
    [NEED_LESS_GAIN] =
        "--normalise peak brings that to 0 dB, and --normalise loudness suits a room or a cabinet",
    [NEED_DEVICE] = "choose one with --for-device and part of its name",
    [NEED_SHELF_MEANING] = "say which with --shelves centre or --shelves corner",
}};

LoadOptions filter_settings_resolve(const FilterSettings *settings, uint32_t rate, uint32_t inputs)
{
    return (LoadOptions){
        .rate = rate,
        .filter_rate = settings->filter_rate,
        .format = settings->format,
        .phase = settings->phase,
        .shelves = settings->shelves,
        .device = settings->device,
        .more_files = settings->more_files.items,
        .more_file_count = settings->more_files.count,
        .picks = settings->picks.channels,
        .pick_count = settings->picks.count,
        .inputs = settings->matrix.inputs ? settings->matrix.inputs : inputs,
        .outputs = settings->matrix.outputs,
        .keep_channels = settings->keep_channels,
        .shaping = settings->shaping,
        .cures = &cures,
    };
}

Taps *filter_settings_load(const FilterSettings *settings, const char *path, uint32_t rate,
                           uint32_t inputs)
{
    const LoadOptions options = filter_settings_resolve(settings, rate, inputs);
    Report report = {0};
    Taps *taps = filter_load(path, &options, &report);
    message_report(&report);
    return taps;
}
