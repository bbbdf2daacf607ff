#include "cli/shared_options.h"

#include <strings.h>

#include "cli/message.h"

static const char *const methods[] = {
    [FIRTREE_METHOD_AUTO] = "auto",
    [FIRTREE_METHOD_TREE] = "tree",
    [FIRTREE_METHOD_DIRECT] = "direct",
    NULL,
};

const Option engine_options[] = {
    {"max-delay", "TIME", option_duration, offsetof(EngineSettings, max_delay),
     .help = "Delay that may be spent to save CPU, as 5ms or in frames"},
    {"period", "FRAMES", option_count, offsetof(EngineSettings, period),
     .help = "Frames in each call to the engine", .least = 1, .most = FIRTREE_OFFLINE_PERIOD},
    {"method", "NAME", option_choice, offsetof(EngineSettings, method),
     .help = "How to filter; all but auto stay in the time domain", .choices = methods},
    {"tree", "NESTING", option_text, offsetof(EngineSettings, tree),
     .help = "The tree's modules from the outside in, as 2x2x3 or a3xa6"},
    {0},
};

static bool decibels_read(const Option *option, const char *text, void *field, Report *takes)
{
    if (strcasecmp(text, "-inf") == 0) {
        *(double *)field = -INFINITY;
        return true;
    }
    Report number = {0};
    return option_decibels(option, text, field, &number) ||
           report_error(takes, NULL, 0, "%s, or -inf", number.error);
}

const Option wet_dry_options[] = {
    {"wet", "DB", decibels_read, offsetof(MixSettings, wet_db),
     .help = "Gain of the filtered signal", .least = -200, .most = 60},
    {"dry", "DB", decibels_read, offsetof(MixSettings, dry_db),
     .help = "Mix in the input at this gain", .least = -200, .most = 60},
    {0},
};

const Option rate_options[] = {
    {"rate", "HZ", option_count, 0, .help = "The sample rate to work at", .least = FIRTREE_MIN_RATE,
     .most = FIRTREE_MAX_RATE},
    {0},
};

const Option json_options[] = {
    {"json", NULL, option_flag, 0, .help = "Print JSON"},
    {0},
};

firtree_options engine_settings_resolve(const EngineSettings *settings, double rate,
                                        uint32_t usual_period)
{
    firtree_options options = FIRTREE_OPTIONS_INIT;
    options.period = settings->period ? settings->period : usual_period;
    options.max_delay = duration_frames(settings->max_delay, rate);
    options.method = settings->method;
    options.tree = settings->tree;
    return options;
}

int engine_error(const Command *command, firtree_status status)
{
    if (status == FIRTREE_BAD_TREE) {
        return usage_error(command, "--tree: %s", firtree_strerror(status));
    }
    return message_error("%s", firtree_strerror(status));
}
