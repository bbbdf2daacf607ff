/* firtree render FILTER IN OUT */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/filter_options.h"
#include "cli/json.h"
#include "cli/message.h"
#include "cli/render/job.h"
#include "cli/render/mode.h"
#include "cli/shared_options.h"

typedef struct {
    MixSettings mix;
    bool no_tail;
    bool keep_latency;
    RenderMode mode;
    Encoding encoding;
    uint32_t rate;
    bool json;
    FilterSettings filter;
    EngineSettings engine;
} Settings;

static const Option output_options[] = {
    {"no-tail", NULL, option_flag, offsetof(Settings, no_tail),
     .help = "Make the output as long as the input"},
    {"keep-latency", NULL, option_flag, offsetof(Settings, keep_latency),
     .help = "Keep the filter's own delay, as of a linear-phase EQ, and what rings before it"},
    {0},
};

static int render_run(int argc, char **argv);

const Command render_command = {
    .name = "render",
    .operands = "FILTER IN OUT",
    .summary = "Filter an audio file",
    .description =
        "FILTER is a filter file or the name of a preset. It is brought to the rate of IN. The "
        "output is in time with the input, and goes on until the filter has rung out.\n"
        "The extension of OUT gives its type. OUT is replaced only once it is complete, and may "
        "be the same file as IN. '-' stands for standard input, or for WAV on standard output.",
    .examples =
        (const char *const[]){
            "firtree render cabinet.wav guitar.wav out.wav",
            "firtree render --dry 0 --wet -12 hall.wav voice.flac out.flac",
            "firtree render --no-tail --encoding pcm16 ParametricEQ.txt song.flac out.wav",
            NULL,
        },
    .groups =
        (const OptionGroup[]){
            {"Output", wet_dry_options, offsetof(Settings, mix)},
            {NULL, output_options, 0},
            {NULL, mode_options, offsetof(Settings, mode)},
            {NULL, encoding_options, offsetof(Settings, encoding)},
            {NULL, json_options, offsetof(Settings, json)},
            FILTER_OPTION_GROUPS(offsetof(Settings, filter)),
            {"Engine", engine_options, offsetof(Settings, engine)},
            {NULL, rate_options, offsetof(Settings, rate)},
            {0},
        },
    .run = render_run,
};

static void summary_print(const RenderJob *job, AudioLevels levels)
{
    Json json = {.stream = stdout};
    json_begin_object(&json, NULL);
    json_integer(&json, "rate", job->taps->rate);
    json_integer(&json, "inputs", job->taps->inputs);
    json_integer(&json, "outputs", job->taps->outputs);
    json_integer(&json, "taps", (int64_t)taps_length(job->taps));
    json_integer(&json, "input_frames", (int64_t)job->input.frames_read);
    json_integer(&json, "frames", (int64_t)job->frames_written);
    json_number(&json, "peak_db", 20 * log10(levels.peak));
    json_integer(&json, "clipped", (int64_t)levels.clipped);
    json_end_object(&json);
}

static void job_describe(RenderJob *job, const Settings *settings)
{
    const Taps *taps = job->taps;
    job->engine = engine_settings_resolve(&settings->engine, taps->rate, FIRTREE_OFFLINE_PERIOD);
    job->wet = pow(10, settings->mix.wet_db / 20);
    job->dry = pow(10, settings->mix.dry_db / 20);
    job->skip = settings->keep_latency ? 0 : taps->latency;
    const size_t length = taps_length(taps);
    const bool no_tail = settings->no_tail || settings->mode.loop;
    job->tail = no_tail || length <= job->skip ? 0 : length - 1 - job->skip;
}

static void tags_copy(const RenderJob *job)
{
    for (int kind = SF_STR_FIRST; kind <= SF_STR_LAST; kind++) {
        const char *text = sf_get_string(job->input.sound, kind);
        if (text && kind != SF_STR_SOFTWARE) {
            audio_writer_tag(job->writer, kind, text);
        }
    }
}

static void output_render(RenderJob *job, const Settings *settings, const char *path)
{
    const uint64_t frames = job->input.frames;
    const AudioLayout layout = {job->taps->rate, job->taps->outputs,
                                frames == AUDIO_LENGTH_UNKNOWN ? frames : frames + job->tail,
                                settings->encoding};
    job->writer = audio_writer_open(path, layout, job->report);
    if (!job->writer) {
        return;
    }
    tags_copy(job);
    job->progress = progress_start(layout);
    const bool rendered = mode_render(&settings->mode, job, settings->encoding);
    progress_end(&job->progress);
    const AudioLevels levels = audio_writer_levels(job->writer);
    if (!rendered) {
        audio_writer_abandon(job->writer);
    } else if (audio_writer_finish(job->writer) && settings->json) {
        summary_print(job, levels);
    }
}

/* Returns an exit status for what it has printed. Other failures are in the job's report. */
static int input_render(RenderJob *job, const Settings *settings, const Arguments *arguments)
{
    const uint32_t rate = (uint32_t)job->input.info.samplerate;
    const uint32_t channels = (uint32_t)job->input.info.channels;
    if (settings->rate && settings->rate != rate) {
        return message_error("%s: its rate is %u Hz, not %u. Only the filter is resampled; "
                             "--filter-rate gives the rate of one that states none",
                             job->input.path, rate, settings->rate);
    }
    Taps *taps = filter_settings_load(&settings->filter, arguments->operands[0], rate, channels);
    if (!taps) {
        return EXIT_FAILURE;
    }
    if (taps->inputs == channels) {
        job->taps = taps;
        job_describe(job, settings);
        output_render(job, settings, arguments->operands[2]);
    } else {
        report_error(job->report, job->input.path, 0,
                     "it has %u channel%s, but the filter takes %u", channels,
                     channels == 1 ? "" : "s", taps->inputs);
    }
    taps_free(taps);
    return EXIT_SUCCESS;
}

/* Tells of a bad --tree before any file is opened. */
static firtree_status engine_settings_check(const EngineSettings *settings)
{
    firtree_filter filter = FIRTREE_FILTER_INIT;
    filter.paths = &(firtree_path){.length = FIRTREE_OFFLINE_PERIOD};
    filter.path_count = 1;
    const firtree_options options =
        engine_settings_resolve(settings, DEFAULT_RATE, FIRTREE_OFFLINE_PERIOD);
    firtree_plan plan = FIRTREE_PLAN_INIT;
    return firtree_make_plan(&filter, &options, &plan);
}

static bool loads_as_filter(const char *path)
{
    Report unshown = {0};
    Taps *taps = filter_load(path, &(LoadOptions){.rate = DEFAULT_RATE}, &unshown);
    const bool loaded = taps != NULL;
    taps_free(taps);
    return loaded;
}

static int render_run(int argc, char **argv)
{
    Settings settings = {.mix = MIX_DEFAULT, .mode.overlap = OVERLAP_NOT_GIVEN};
    Arguments arguments;
    if (!command_parse(&render_command, argc, argv, &settings, &arguments)) {
        return arguments.status;
    }
    if (settings.json && strcmp(arguments.operands[2], "-") == 0) {
        return usage_error(&render_command, "--json and the audio cannot share standard output");
    }
    const char *fault = mode_check(&settings.mode, &settings.mix, &settings.engine);
    if (fault) {
        return usage_error(&render_command, "%s", fault);
    }
    const firtree_status planned = engine_settings_check(&settings.engine);
    if (planned != FIRTREE_OK) {
        return engine_error(&render_command, planned);
    }
    Report report = {0};
    RenderJob job = {.report = &report};
    int status = EXIT_SUCCESS;
    if (render_input_open(&job.input, arguments.operands[1], &report)) {
        status = input_render(&job, &settings, &arguments);
    }
    const bool input_is_audio = job.input.sound != NULL;
    render_input_close(&job.input);
    if (message_report(&report) == EXIT_SUCCESS) {
        return status;
    }
    if (!input_is_audio && loads_as_filter(arguments.operands[1])) {
        message_error("if %s is the filter, it comes first: firtree render FILTER IN OUT",
                      arguments.operands[1]);
    }
    return EXIT_FAILURE;
}
