/* firtree plan [FILTER] */
#include <stdlib.h>
#include <string.h>

#include "algorithms/quantise.h"
#include "cli/filter_options.h"
#include "cli/message.h"
#include "cli/plan/export.h"
#include "cli/plan/views.h"
#include "cli/ratio_options.h"
#include "cli/shared_options.h"

enum { NO_CRITERION = -1, USUAL_PERIOD = 64 };

/* Each level costs precision, so --bits goes deeper than this only where it is asked to. */
enum { USUAL_PORTED_BLOCK = 8 };

typedef struct {
    uint32_t taps;
    int criterion;
    bool cyclic;
    bool dot;
    uint32_t bits;
    const char *export_path;
    uint32_t rate;
    Ratio ratio;
    bool json;
    EngineSettings engine;
    FilterSettings filter;
} Settings;

const char *const criterion_names[] = {
    [CRITERION_MULTS] = "mults",
    [CRITERION_OPS] = "ops",
    [CRITERION_MACS] = "macs",
    NULL,
};

static const Option subject_options[] = {
    {"taps", "N", option_count, offsetof(Settings, taps),
     .help = "Plan for a filter of this length, in place of a FILTER", .least = 1,
     .most = FIRTREE_MAX_TAPS},
    {0},
};

static const Option porting_options[] = {
    {"criterion", "NAME", option_choice, offsetof(Settings, criterion),
     .help = "Find the nesting with the fewest multiplications, operations or "
             "multiply-accumulates; with --tree, count that one",
     .choices = criterion_names},
    {"cyclic", NULL, option_flag, offsetof(Settings, cyclic),
     .help = "Plan a cyclic convolution of --taps points, for the fewest multiplications unless "
             "--criterion says otherwise"},
    {"dot", NULL, option_flag, offsetof(Settings, dot),
     .help = "Print the tree's signal-flow graph, for Graphviz"},
    {"bits", "B", option_count, offsetof(Settings, bits),
     .help = "Show what subfilters of this word length do to FILTER", .least = QUANTISE_MIN_BITS,
     .most = QUANTISE_MAX_BITS},
    {"export", "FILE", option_text, offsetof(Settings, export_path),
     .help = "With --bits or --cyclic, write the structure's tables: as C if the name ends in .h "
             "or .c, and otherwise as JSON"},
    {0},
};

static int plan_run(int argc, char **argv);

const Command plan_command = {
    .name = "plan",
    .operands = "[FILTER]",
    .summary = "Show how a filter would run, or find a structure to port",
    .description =
        "Shows the tree and the spectral stages that the engine would use on this machine, their "
        "predicted cost, and how much CPU more delay would save. Give a FILTER, or its length with "
        "--taps. The period is 64 frames unless given.\n"
        "For a DSP or an FPGA, --criterion searches by operation counts. Its delay is the block "
        "less one frame, and has no limit unless --max-delay gives one.\n"
        "The modules for --tree are 2, 3 and 5; a1 to a9 and f5, and any of those with a t after "
        "it for its transpose; lm2a, lm2s, lm3a and lm3s; and tr3. With --cyclic, and in render "
        "--loop, there are also the short transforms c2, c3, c4, c5, c7, c8 and c9.",
    .examples =
        (const char *const[]){
            "firtree plan --taps 96000 --period 128 --max-delay 5ms",
            "firtree plan --taps 60 --criterion macs",
            "firtree plan --taps 60 --cyclic --criterion ops",
            "firtree plan --taps 2048 --up 3 --down 2",
            "firtree plan --taps 12 --tree 2x3 --dot | dot -Tsvg > tree.svg",
            "firtree plan lowpass.txt --bits 12 --tree 2x2 --export lowpass.h",
            NULL,
        },
    .groups =
        (const OptionGroup[]){
            {"Planning", subject_options, 0},
            {NULL, engine_options, offsetof(Settings, engine)},
            {NULL, rate_options, offsetof(Settings, rate)},
            {NULL, ratio_options, offsetof(Settings, ratio)},
            {NULL, json_options, offsetof(Settings, json)},
            {"Porting", porting_options, 0},
            FILTER_OPTION_GROUPS(offsetof(Settings, filter)),
            {0},
        },
    .run = plan_run,
};

/* Whether any option is given that needs real taps. */
static bool loads_or_shapes(char *const *words)
{
    const Option *const groups[] = {filter_options, shaping_options};
    for (; *words; words++) {
        for (size_t i = 0; strncmp(*words, "--", 2) == 0 && i < sizeof groups / sizeof groups[0];
             i++) {
            for (const Option *option = groups[i]; option->name; option++) {
                if (strncmp(*words + 2, option->name, strlen(option->name)) == 0 &&
                    strcmp(option->name, "matrix") != 0) {
                    return true;
                }
            }
        }
    }
    return false;
}

static const char *usage_fault(const Settings *settings, const char *path, char *const *words)
{
    if (settings->cyclic && (!settings->taps || path || settings->bits)) {
        return "--cyclic needs --taps N, and goes with neither a FILTER nor --bits";
    }
    if (!path == !settings->taps) {
        return path ? "give a FILTER or --taps, not both" : "give a FILTER, or --taps N";
    }
    if (!path && loads_or_shapes(words)) {
        return "the options that load and shape need a FILTER; only --matrix goes with --taps";
    }
    if (ratio_given(settings->ratio) && (settings->criterion != NO_CRITERION || settings->dot ||
                                         settings->bits || settings->cyclic)) {
        return "--up and --down go with none of the options for porting";
    }
    if (settings->dot && (settings->json || settings->bits)) {
        return "--dot goes with neither --json nor --bits";
    }
    if (settings->bits && !path) {
        return "--bits needs the taps of a FILTER";
    }
    if (settings->export_path && !settings->bits && !settings->cyclic) {
        return "--export needs --bits or --cyclic";
    }
    return NULL;
}

static Search search_for(const Subject *subject, const Settings *settings)
{
    const uint64_t delay =
        settings->engine.max_delay.given ? subject->options.max_delay : UINT32_MAX;
    return (Search){
        .taps = subject->length,
        .criterion = settings->criterion == NO_CRITERION ? CRITERION_MACS : settings->criterion,
        .max_block = settings->engine.method == FIRTREE_METHOD_DIRECT ? 1 : delay + 1,
    };
}

static int show_bits(const Subject *subject, const Settings *settings, Search search)
{
    search.may_pad = true;
    const bool asked = settings->criterion != NO_CRITERION || settings->engine.max_delay.given;
    const uint64_t most = asked ? QUANTISE_MAX_BLOCK : USUAL_PORTED_BLOCK;
    search.max_block = search.max_block < most ? search.max_block : most;
    const Counts best = counts_search(&search);
    return view_bits(subject, settings->engine.tree ? settings->engine.tree : best.tree,
                     (int)settings->bits, settings->export_path);
}

static int show_structure(const Subject *subject, const Settings *settings)
{
    Search search = search_for(subject, settings);
    Counts counts;
    if (!settings->engine.tree) {
        counts = counts_search(&search);
    } else if (!counts_of_tree(settings->engine.tree, subject->length, &counts)) {
        return engine_error(&plan_command, FIRTREE_BAD_TREE);
    } else if (counts.block > search.max_block) {
        return usage_error(&plan_command, "--tree: its block of %u frames is more than %s allows",
                           (unsigned)counts.block,
                           settings->engine.max_delay.given ? "--max-delay" : "--method direct");
    }
    if (settings->bits) {
        return show_bits(subject, settings, search);
    }
    if (settings->dot) {
        if (!counts_of_tree(counts.tree, subject->length, &(Counts){0})) {
            return message_error("the tree %s is too large to draw; limit it with --max-delay",
                                 counts.tree);
        }
        view_dot(counts.tree, subject->length);
        return EXIT_SUCCESS;
    }
    search.may_pad = true;
    const Counts padded = counts_search(&search);
    const bool pays = !settings->engine.tree && counts_per_output(&padded, search.criterion) <
                                                    counts_per_output(&counts, search.criterion);
    view_operations(subject, search.criterion, &counts, pays ? &padded : NULL);
    return EXIT_SUCCESS;
}

/* The period is that of render, as nothing else runs it. */
static int show_multirate(Subject *subject, const Settings *settings)
{
    Report report = {0};
    subject->rate = settings->rate ? settings->rate : DEFAULT_RATE;
    subject->options =
        engine_settings_resolve(&settings->engine, subject->rate, FIRTREE_OFFLINE_PERIOD);
    if ((settings->rate && !ratio_apply(settings->ratio, settings->rate, NULL, &report)) ||
        !ratio_fits(settings->ratio, subject->filter->path_count, &report)) {
        return message_report(&report);
    }
    const firtree_status status = view_multirate(subject, settings->ratio);
    return status == FIRTREE_OK ? EXIT_SUCCESS : engine_error(&plan_command, status);
}

static int show(Subject subject, const Settings *settings)
{
    subject.options = engine_settings_resolve(&settings->engine, subject.rate, USUAL_PERIOD);
    subject.json = settings->json;
    if (ratio_given(settings->ratio)) {
        return show_multirate(&subject, settings);
    }
    if (settings->criterion != NO_CRITERION || settings->bits ||
        (settings->dot && settings->engine.tree)) {
        return show_structure(&subject, settings);
    }
    firtree_plan plan = FIRTREE_PLAN_INIT;
    firtree_status status = firtree_make_plan(subject.filter, &subject.options, &plan);
    if (status == FIRTREE_OK && !settings->dot) {
        status = view_engine_plan(&subject, &plan);
    } else if (status == FIRTREE_OK && plan.head_taps == 0) {
        return message_error("this plan has no tree to draw; try --method tree");
    } else if (status == FIRTREE_OK) {
        view_dot(plan.tree, plan.head_taps);
    }
    return status == FIRTREE_OK ? EXIT_SUCCESS : engine_error(&plan_command, status);
}

static int show_cyclic(const Settings *settings)
{
    const EngineSettings *engine = &settings->engine;
    if (engine->max_delay.given || engine->period || engine->method ||
        settings->filter.matrix.inputs) {
        message_warning("--max-delay, --period, --method and --matrix have no effect on --cyclic");
    }
    const Criterion criterion =
        settings->criterion == NO_CRITERION ? CRITERION_MULTS : settings->criterion;
    Counts counts;
    Counts padded;
    if (engine->tree) {
        Levels levels;
        Label why;
        if (!levels_parse(&levels, engine->tree)) {
            return usage_error(&plan_command, BAD_CYCLIC_TREE);
        }
        if (!levels_fit(&levels, settings->taps, &why)) {
            return usage_error(&plan_command, "--taps %u does not suit --tree %s: %s",
                               settings->taps, engine->tree, why.text);
        }
        counts = padded = counts_of_levels(&levels, settings->taps);
    } else if (!counts_search_cyclic(settings->taps, criterion, &counts, &padded)) {
        return engine_error(&plan_command, FIRTREE_NO_MEMORY);
    }
    if (settings->dot && counts.subfilters > MAX_TREE_LEAVES) {
        return message_error("the tree %s is too large to draw; give fewer of its levels to --tree",
                             counts.tree);
    }
    Report report = {0};
    if (settings->export_path && !cyclic_export(&counts, settings->export_path, &report)) {
        return message_report(&report);
    }
    if (settings->export_path && strcmp(settings->export_path, "-") == 0) {
        return EXIT_SUCCESS;
    }
    if (settings->dot) {
        view_dot(counts.tree, settings->taps);
    } else {
        const Subject subject = {.length = settings->taps, .json = settings->json, .cyclic = true};
        view_operations(&subject, criterion, &counts, padded.taps > counts.taps ? &padded : NULL);
    }
    return EXIT_SUCCESS;
}

/* With --matrix, every input reaches every output. */
static int show_length(const Settings *settings)
{
    const MatrixSize matrix = settings->filter.matrix;
    firtree_filter filter = FIRTREE_FILTER_INIT;
    filter.inputs = matrix.inputs ? matrix.inputs : 1;
    filter.outputs = matrix.outputs ? matrix.outputs : 1;
    filter.path_count = (size_t)filter.inputs * filter.outputs;
    firtree_path *paths = calloc(filter.path_count, sizeof *paths);
    if (!paths) {
        return engine_error(&plan_command, FIRTREE_NO_MEMORY);
    }
    for (uint32_t i = 0; i < filter.path_count; i++) {
        paths[i] = (firtree_path){i / filter.outputs, i % filter.outputs, NULL, settings->taps};
    }
    filter.paths = paths;
    const Subject subject = {.filter = &filter,
                             .length = settings->taps,
                             .rate = settings->rate ? settings->rate : DEFAULT_RATE};
    const int status = show(subject, settings);
    free(paths);
    return status;
}

static int show_file(const Settings *settings, const char *path)
{
    const uint32_t rate =
        !settings->rate && ratio_given(settings->ratio) ? DEFAULT_RATE : settings->rate;
    Report loading = {0};
    Taps *taps = ratio_filter_load(settings->ratio, path,
                                   filter_settings_resolve(&settings->filter, rate, 0), &loading);
    message_report(&loading);
    if (!taps) {
        return EXIT_FAILURE;
    }
    Report report = {0};
    firtree_filter *filter = taps_view(taps, &report);
    const Subject subject = {
        .taps = taps, .filter = filter, .length = taps_length(taps), .rate = taps->rate};
    if (filter && subject.length == 0) {
        report_error(&report, path, 0, "it has no taps to plan for");
    }
    const int status =
        !filter || report.error[0] ? message_report(&report) : show(subject, settings);
    free(filter);
    taps_free(taps);
    return status;
}

static int plan_run(int argc, char **argv)
{
    Settings settings = {.criterion = NO_CRITERION, .ratio = RATIO_DEFAULT};
    Arguments arguments;
    if (!command_parse(&plan_command, argc, argv, &settings, &arguments)) {
        return arguments.status;
    }
    const char *path = arguments.operands[0];
    const char *fault = usage_fault(&settings, path, argv);
    if (fault) {
        return usage_error(&plan_command, "%s", fault);
    }
    if (settings.cyclic) {
        return show_cyclic(&settings);
    }
    return path ? show_file(&settings, path) : show_length(&settings);
}
