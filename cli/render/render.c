/* firtree render FILTER IN OUT, and firtree render --into FOLDER FILTER IN... */
#include <sched.h>
#include <stdlib.h>
#include <string.h>

#include "cli/render/batch.h"

static const Option output_options[] = {
    {"into", "FOLDER", option_text, offsetof(RenderSettings, folder),
     .help = "Filter any number of inputs into this folder, under their own names"},
    {"no-tail", NULL, option_flag, offsetof(RenderSettings, no_tail),
     .help = "Make the output as long as the input"},
    {"keep-latency", NULL, option_flag, offsetof(RenderSettings, keep_latency),
     .help = "Keep the filter's own delay, as of a linear-phase EQ, and what rings before it"},
    {0},
};

static int render_run(int argc, char **argv);

const Command render_command = {
    .name = "render",
    .operands = "FILTER IN OUT",
    .many_form = "--into FOLDER FILTER IN...",
    .summary = "Filter an audio file",
    .description =
        "FILTER is a filter file or the name of a preset. It is brought to the rate of IN. The "
        "output is in time with the input, and goes on until the filter has rung out.\n"
        "The extension of OUT gives its type. OUT is replaced only once it is complete, and may "
        "be the same file as IN. '-' stands for standard input, or for WAV on standard output.\n"
        "With --into, the inputs are filtered on all cores. A bad one is reported and the rest go "
        "on. No input is replaced, and no two outputs share a name.",
    .examples =
        (const char *const[]){
            "firtree render cabinet.wav guitar.wav out.wav",
            "firtree render --dry 0 --wet -12 hall.wav voice.flac out.flac",
            "firtree render --no-tail --encoding pcm16 ParametricEQ.txt song.flac out.wav",
            "firtree render --into corrected ParametricEQ.txt *.flac",
            NULL,
        },
    .groups =
        (const OptionGroup[]){
            {"Output", wet_dry_options, offsetof(RenderSettings, mix)},
            {NULL, output_options, 0},
            {NULL, mode_options, offsetof(RenderSettings, mode)},
            {NULL, ratio_options, offsetof(RenderSettings, mode.ratio)},
            {NULL, encoding_options, offsetof(RenderSettings, encoding)},
            {NULL, json_options, offsetof(RenderSettings, json)},
            FILTER_OPTION_GROUPS(offsetof(RenderSettings, filter)),
            {"Engine", engine_options, offsetof(RenderSettings, engine)},
            {NULL, rate_options, offsetof(RenderSettings, rate)},
            {0},
        },
    .run = render_run,
};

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

static unsigned cores_allowed(void)
{
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? (unsigned)CPU_COUNT(&allowed) : 1;
}

static const char *operands_check(const RenderSettings *settings, const Arguments *arguments)
{
    for (size_t index = 1; settings->folder && index < arguments->count; index++) {
        if (strcmp(arguments->all[index], "-") == 0) {
            return "--into needs files, as standard input has no name to give its output";
        }
    }
    return !settings->folder && settings->json && strcmp(arguments->operands[2], "-") == 0
               ? "--json and the audio cannot share standard output"
               : NULL;
}

static int render_run(int argc, char **argv)
{
    RenderSettings settings = {
        .mix = MIX_DEFAULT, .mode.overlap = OVERLAP_NOT_GIVEN, .mode.ratio = RATIO_DEFAULT};
    Arguments arguments;
    if (!command_parse(&render_command, argc, argv, &settings, &arguments)) {
        return arguments.status;
    }
    const char *fault = operands_check(&settings, &arguments);
    fault = fault ? fault : mode_check(&settings.mode, &settings.mix, &settings.engine);
    if (fault) {
        return usage_error(&render_command, "%s", fault);
    }
    const firtree_status planned = engine_settings_check(&settings.engine);
    if (planned != FIRTREE_OK && !settings.mode.loop) {
        return engine_error(&render_command, planned);
    }
    const char *const *inputs = arguments.all + 1;
    Renderer renderer = {
        .settings = &settings,
        .cache = FILTER_CACHE_OF(&settings.filter, settings.mode.ratio, arguments.operands[0]),
        .progress = progress_start(),
        .cores = cores_allowed()};
    const bool done = settings.folder ? render_batch(&renderer, inputs, arguments.count - 1)
                                      : render_file(&renderer, inputs[0], inputs[1], 1);
    progress_end(&renderer.progress);
    filter_cache_clear(&renderer.cache);
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}
