#include "plugin/handover.h"

#include "filters/load.h"
#include "plugin/outcome.h"

#include <stdlib.h>

#include "filters/status.h"

static firtree_options engine_options(const Builder *builder)
{
    const Request *served = &builder->served;
    firtree_options options = FIRTREE_OPTIONS_INIT;
    options.period = served->period;
    options.max_delay = builder->family->max_delay(served->settings.values, served->rate);
    return options;
}

static bool engine_agrees(Builder *builder, const Taps *taps, firtree_status status)
{
    return report_status(&builder->report, taps_path(taps), status);
}

static bool make_plan(Builder *builder, const Taps *taps, const firtree_options *options,
                      firtree_plan *plan)
{
    firtree_filter *filter = taps_view(taps, &builder->report);
    const bool made =
        filter && engine_agrees(builder, taps, firtree_make_plan(filter, options, plan));
    free(filter);
    return made;
}

static bool hand_over(Builder *builder, const Taps *taps, const firtree_options *options)
{
    firtree_plan plan = FIRTREE_PLAN_INIT;
    if (!make_plan(builder, taps, options, &plan)) {
        return false;
    }
    firtree_prepared *prepared = taps_prepare(taps, options, &builder->report);
    if (!prepared || !engine_agrees(builder, taps, firtree_swap(builder->engine, prepared))) {
        return false;
    }
    outcome_describe(&builder->outcome, taps, &plan);
    link_call(builder->link, CALL_COLLECT);
    return true;
}

static void keep_playing_taps(Builder *builder, Taps *taps)
{
    taps_free(builder->playing);
    builder->playing = taps;
    builder->response_is_stale = true;
}

bool handover_play(Builder *builder, const Source *source)
{
    const Recipe recipe = {builder->variant, builder->served.settings.values, source->taps,
                           builder->served.rate, &builder->abandoned};
    Taps *taps = builder->abandoned ? NULL : builder->family->make_taps(&recipe, &builder->report);
    const firtree_options options = engine_options(builder);
    if (!taps || builder->abandoned || !hand_over(builder, taps, &options)) {
        taps_free(taps);
        return false;
    }
    keep_playing_taps(builder, taps);
    return true;
}

void handover_pass_through(Builder *builder)
{
    if (builder->playing) {
        const firtree_status status = firtree_swap(builder->engine, NULL);
        engine_agrees(builder, builder->playing, status);
        link_call(builder->link, CALL_COLLECT);
    }
    keep_playing_taps(builder, NULL);
    outcome_describe(&builder->outcome, NULL, NULL);
}

void handover_replan(Builder *builder)
{
    const firtree_options options = engine_options(builder);
    hand_over(builder, builder->playing, &options);
}

static Taps *with_more_latency(const Taps *taps, uint32_t frames, Report *report)
{
    Taps *later = taps_copy(taps, report);
    const Shaping shaping = {.pre_delay = {.frames = frames}};
    later = taps_kept_if(later && taps_shape(later, &shaping, report), later);
    if (later) {
        later->latency = taps->latency + frames;
    }
    return later;
}

/* A host cannot realign in mid-stream without a jump. So where the plan for a new period has less
 * delay than the old one, zeros in front of the taps make up the rest. */
void handover_replan_with_same_latency(Builder *builder)
{
    const uint32_t delay = builder->outcome.status.latency - (uint32_t)builder->playing->latency;
    firtree_options options = engine_options(builder);
    firtree_plan plan = FIRTREE_PLAN_INIT;
    plan.delay = delay;
    for (bool settled = false; !settled;) {
        options.max_delay = plan.delay;
        Taps *taps = with_more_latency(builder->playing, delay - plan.delay, &builder->report);
        settled = !taps || !make_plan(builder, taps, &options, &plan);
        if (!settled && plan.delay == options.max_delay) {
            hand_over(builder, taps, &options);
            settled = true;
        }
        taps_free(taps);
    }
}
