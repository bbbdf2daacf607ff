/* firtree convert: a filter's taps, as audio, text or raw samples. */
#include <stdlib.h>
#include <string.h>

#include "cli/audio_writer.h"
#include "cli/filter_options.h"
#include "cli/message.h"
#include "cli/output_file.h"
#include "cli/shared_options.h"
#include "filters/formats/raw.h"
#include "filters/named_files.h"
#include "filters/path.h"

enum { PIECE_SAMPLES = 4 * FORMAT_MAX_CHANNELS };

typedef enum { TO_UNKNOWN, TO_AUDIO, TO_TEXT, TO_CSV, TO_MINIDSP, TO_RAW } TargetKind;

typedef struct {
    TargetKind kind;
    RawFormat raw;
} Target;

typedef struct {
    Target target;
    Encoding encoding;
    uint32_t rate;
    FilterSettings filter;
} Settings;

/* The channels of the output, in the order in which they would be routed again. */
typedef struct {
    const Impulse *impulses[TAPS_MAX_PATHS]; /* NULL is silent */
    uint32_t count;
    size_t length;
    uint32_t rate;
} Channels;

static TargetKind kind_named(const char *name)
{
    static const struct {
        const char *name;
        TargetKind kind;
    } names[] = {{"audio", TO_AUDIO}, {"wav", TO_AUDIO}, {"text", TO_TEXT},
                 {"txt", TO_TEXT},    {"csv", TO_CSV},   {"minidsp", TO_MINIDSP}};
    for (size_t index = 0; index < sizeof names / sizeof *names; index++) {
        if (text_equal(name, names[index].name)) {
            return names[index].kind;
        }
    }
    return TO_UNKNOWN;
}

static bool option_target(const Option *option, const char *text, void *field, Report *takes)
{
    (void)option;
    Target *target = field;
    target->kind = raw_format_named(text, &target->raw) ? TO_RAW : kind_named(text);
    return target->kind != TO_UNKNOWN ||
           report_error(takes, NULL, 0,
                        "audio, text, csv, minidsp, or a raw format such as S16_LE or FLOAT_LE");
}

static Target target_of_path(const char *path)
{
    Target target = {.kind = kind_named(path_extension(path))};
    if (raw_format_of_path(path, &target.raw)) {
        target.kind = TO_RAW;
    } else if (strcmp(path, "-") == 0) {
        target.kind = TO_TEXT;
    } else if (audio_path_has_type(path)) {
        target.kind = TO_AUDIO;
    }
    return target;
}

static void list_channels(const Taps *taps, Channels *channels)
{
    bool diagonal = taps->inputs == taps->outputs;
    for (size_t index = 0; index < taps->path_count; index++) {
        diagonal &= taps->paths[index].input == taps->paths[index].output;
    }
    channels->count = diagonal ? taps->outputs : taps->inputs * taps->outputs;
    channels->length = taps_length(taps);
    channels->rate = taps->rate;
    for (uint32_t index = 0; index < channels->count; index++) {
        channels->impulses[index] =
            taps_find(taps, diagonal ? index : index / taps->outputs, index % taps->outputs);
    }
}

static float tap_at(const Channels *channels, uint32_t channel, size_t frame)
{
    const Impulse *impulse = channels->impulses[channel];
    return impulse && frame < impulse->length ? impulse->taps[frame] : 0;
}

static bool write_audio(const Channels *channels, const char *path, Encoding encoding,
                        Report *report)
{
    const AudioLayout layout = {channels->rate, channels->count, channels->length,
                                .encoding = encoding};
    AudioWriter *writer = audio_writer_open(path, layout, report);
    float piece[PIECE_SAMPLES];
    bool good = writer;
    for (size_t frame = 0; good && frame < channels->length;) {
        const size_t first = frame;
        size_t used = 0;
        for (; frame < channels->length && used + channels->count <= PIECE_SAMPLES; frame++) {
            for (uint32_t channel = 0; channel < channels->count; channel++) {
                piece[used++] = tap_at(channels, channel, frame);
            }
        }
        good = audio_writer_write(writer, piece, frame - first);
    }
    return writer && audio_writer_finish(writer);
}

/* Always with a point and an exponent, so that no reader takes "1,0" for one number. */
static void print_text(const Channels *channels, TargetKind kind, FILE *stream)
{
    for (size_t frame = 0; frame < channels->length && !ferror(stream); frame++) {
        if (kind == TO_MINIDSP) {
            fprintf(stream, "b%zu = ", frame);
        }
        for (uint32_t channel = 0; channel < channels->count; channel++) {
            const char *before = channel == 0 ? "" : kind == TO_CSV ? "," : " ";
            fprintf(stream, "%s%.8e", before, tap_at(channels, channel, frame));
        }
        fputs(kind == TO_MINIDSP ? ",\n" : "\n", stream);
    }
}

static void print_raw(const Channels *channels, const RawFormat *format, const OutputFile *file,
                      Report *report)
{
    size_t clipped = 0;
    for (size_t frame = 0; frame < channels->length && !ferror(file->stream); frame++) {
        unsigned char bytes[RAW_MAX_BYTES];
        clipped += !raw_encode(format, tap_at(channels, 0, frame), bytes);
        fwrite(bytes, format->bytes, 1, file->stream);
    }
    if (clipped) {
        report_warning(report, file->path, 0,
                       "taps clipped: %zu; write floats, or use --normalise peak", clipped);
    }
}

static bool write_channels(const Channels *channels, const char *path, const Settings *settings,
                           Report *report)
{
    const TargetKind kind = settings->target.kind;
    if (channels->count > 1 && (kind == TO_RAW || kind == TO_MINIDSP)) {
        return report_error(report, path, 0,
                            "this format holds one channel, and the filter has %u; write a WAV or "
                            "text file, or choose one with --pick",
                            channels->count);
    }
    if (channels->count > FORMAT_MAX_CHANNELS) {
        return report_error(report, path, 0, "%u channels is past the limit of %d in a file",
                            channels->count, FORMAT_MAX_CHANNELS);
    }
    if (kind == TO_AUDIO) {
        return write_audio(channels, path, settings->encoding, report);
    }
    OutputFile file;
    if (!output_file_open(&file, path, report)) {
        return false;
    }
    if (kind == TO_RAW) {
        print_raw(channels, &settings->target.raw, &file, report);
    } else {
        print_text(channels, kind, file.stream);
    }
    return output_file_commit(&file, report);
}

static void warn_of_routing(const Taps *taps, uint32_t channels, const char *path, Report *report)
{
    const uint32_t usual = channels == 4 ? 2 : channels;
    if (channels > 2 && (taps->inputs != usual || taps->outputs != usual)) {
        report_warning(report, path, 0, "load it with --matrix %ux%u to get the same routing",
                       taps->inputs, taps->outputs);
    }
}

extern const Command convert_command;

static int run(int argc, char **argv)
{
    Settings settings = {.filter.keep_channels = true};
    Arguments arguments;
    if (!command_parse(&convert_command, argc, argv, &settings, &arguments)) {
        return arguments.status;
    }
    const char *path = arguments.operands[1];
    if (settings.target.kind == TO_UNKNOWN) {
        settings.target = target_of_path(path);
    }
    if (settings.target.kind == TO_UNKNOWN) {
        return usage_error(&convert_command,
                           "the name \"%s\" does not tell what to write: end it in .wav, .txt, "
                           ".csv, .pcm or .dbl, or use --to",
                           path);
    }
    if (settings.target.kind != TO_AUDIO && settings.encoding != ENCODING_AUTO) {
        return usage_error(&convert_command, "--encoding is for audio files; use --to for others");
    }
    Taps *taps = filter_settings_load(&settings.filter, arguments.operands[0], settings.rate, 0);
    if (!taps) {
        return EXIT_FAILURE;
    }
    Report report = {0};
    Channels channels = {0};
    list_channels(taps, &channels);
    /* Changing a filter in place is what its name, given twice, asks for. */
    const FileRelation relation = filter_file_relation(&taps->files, path);
    if ((relation == FILE_IS_FILTER || file_relation_admit(relation, path, &report)) &&
        write_channels(&channels, path, &settings, &report)) {
        warn_of_routing(taps, channels.count, path, &report);
    }
    taps_free(taps);
    return message_report(&report);
}

static const Option target_options[] = {
    {"to", "FORMAT", option_target, 0,
     .help = "What to write, where the extension does not tell: audio, text, csv, minidsp, or raw "
             "samples such as S32_LE"},
    {0},
};

const Command convert_command = {
    .name = "convert",
    .operands = "FILTER OUT",
    .summary = "Write a filter's taps as audio, text or raw samples",
    .description = "Loads any filter, and writes its taps for another convolver. The extension of "
                   "OUT gives the format: .wav and other audio, .txt, .csv, .pcm (32-bit floats) "
                   "or .dbl (64-bit floats). \"-\" prints text.\n"
                   "There is a channel for each output. A filter with cross paths gets one for "
                   "each path, input by input: LL LR RL RR.",
    .examples = (const char *const[]){"firtree convert ParametricEQ.txt eq.wav --rate 44100",
                                      "firtree convert room.wav left.pcm --pick 1", NULL},
    .groups = (const OptionGroup[]){{"Output", target_options, offsetof(Settings, target)},
                                    {NULL, encoding_options, offsetof(Settings, encoding)},
                                    {NULL, rate_options, offsetof(Settings, rate)},
                                    FILTER_OPTION_GROUPS(offsetof(Settings, filter)),
                                    {0}},
    .run = run,
};
