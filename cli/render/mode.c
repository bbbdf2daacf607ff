#include "cli/render/mode.h"

#include <math.h>

#include "algorithms/levels.h"
#include "cli/message.h"
#include "cli/render/exact.h"
#include "cli/render/loop.h"

static const char *const overlaps[] = {[OVERLAP_SAVE] = "save", [OVERLAP_ADD] = "add", NULL};

const Option mode_options[] = {
    {"loop", NULL, option_flag, offsetof(RenderMode, loop),
     .help = "Wrap the tail round to the start, so that a loop stays seamless"},
    {"exact", NULL, option_flag, offsetof(RenderMode, exact),
     .help = "Convolve integer audio with integer taps, rounding only the output: the same bits "
             "on every machine"},
    {"overlap", "NAME", option_choice, offsetof(RenderMode, overlap),
     .help = "How --exact joins its blocks, with the same result", .choices = overlaps},
    {0},
};

const char *mode_check(const RenderMode *mode, const MixSettings *mix, const EngineSettings *engine)
{
    if (mode->exact && mode->loop) {
        return "--exact and --loop do not go together";
    }
    if (ratio_given(mode->ratio) && (mode->exact || mode->loop || isfinite(mix->dry_db))) {
        return "--up and --down go with none of --exact, --loop and --dry";
    }
    if (mode->exact && (mix->wet_db != 0 || isfinite(mix->dry_db))) {
        return "--exact allows neither --wet nor --dry, as a gain would round";
    }
    if (!mode->exact && mode->overlap != OVERLAP_NOT_GIVEN) {
        return "--overlap needs --exact";
    }
    Levels levels;
    if (mode->loop && engine->tree && !levels_parse(&levels, engine->tree)) {
        return BAD_CYCLIC_TREE;
    }
    const bool tuned = engine->max_delay.given || engine->period || engine->method;
    if (mode->exact && (tuned || engine->tree)) {
        message_warning("--max-delay, --period, --method and --tree have no effect on --exact");
    } else if (mode->loop && tuned) {
        message_warning("--max-delay, --period and --method have no effect on --loop");
    } else if (ratio_given(mode->ratio) && engine->max_delay.given) {
        message_warning("--max-delay has no effect with --up or --down");
    }
    return NULL;
}

bool mode_render(const RenderMode *mode, RenderJob *job, Encoding encoding)
{
    if (mode->exact) {
        return render_exact(job, mode->overlap == OVERLAP_ADD ? OVERLAP_ADD : OVERLAP_SAVE,
                            encoding);
    }
    return mode->loop ? render_loop(job) : render_stream(job);
}
