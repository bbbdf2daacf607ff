#include "plugin/handover.h"

#include "filters/load.h"
#include "filters/status.h"
#include "plugin/outcome.h"

#include <stdlib.h>

static firtree_options engine_options(const Builder *builder)
{
    const Request *served = &builder->served;
    firtree_options options = FIRTREE_OPTIONS_INIT;
    options.period = served->period;
    options.max_delay = builder->family->max_delay(served->settings.values, served->rate);
    return options;
}

static bool make_plan(const Taps *taps, const firtree_options *options, firtree_plan *plan,
                      Report *report)
{
    firtree_filter *filter = taps_view(taps, report);
    const bool made =
        filter && report_status(report, taps_path(taps), firtree_make_plan(filter, options, plan));
    free(filter);
    return made;
}

static bool hand_over(Builder *builder, const Taps *taps, const firtree_options *options,
                      Report *report)
{
    firtree_plan plan = FIRTREE_PLAN_INIT;
    if (!make_plan(taps, options, &plan, report)) {
        return false;
    }
    firtree_prepared *prepared = taps_prepare(taps, options, report);
    if (!prepared ||
        !report_status(report, taps_path(taps), firtree_swap(builder->engine, prepared))) {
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

/* It takes them over. */
static void keep_parts(Builder *builder, Parts *parts, const Report *warnings)
{
    if (!parts_are_worth_keeping(parts, builder->served.settings.values)) {
        parts_clear(parts);
    }
    parts_clear(&builder->parts);
    builder->parts = *parts;
    builder->parts_are_stale = false;
    builder->parts_report = *warnings;
    builder->outcome.status.lag = parts->alignment.lag;
    builder->outcome.status.inverted = parts->alignment.inverted;
}

static bool pass_through(Builder *builder, Report *report)
{
    if (builder->playing) {
        if (!report_status(report, taps_path(builder->playing),
                           firtree_swap(builder->engine, NULL))) {
            return false;
        }
        link_call(builder->link, CALL_COLLECT);
    }
    keep_playing_taps(builder, NULL);
    keep_parts(builder, &(Parts){.first = NULL}, &(Report){.warning_count = 0});
    outcome_describe(&builder->outcome, NULL, NULL);
    return true;
}

static bool play(Builder *builder, const Recipe *recipe, Report *report)
{
    Taps *taps = builder->abandoned ? NULL : builder->family->make_taps(recipe, report);
    const firtree_options options = engine_options(builder);
    if (!taps || builder->abandoned || !hand_over(builder, taps, &options, report)) {
        taps_free(taps);
        return false;
    }
    keep_playing_taps(builder, taps);
    return true;
}

static bool play_new_parts(Builder *builder, Recipe recipe, Report *report)
{
    const Taps *const files[] = {builder->slots[FILE_A].source.taps,
                                 builder->slots[FILE_B].source.taps};
    Report shaping = {.warning_count = 0};
    Parts parts = {.first = NULL};
    recipe.parts = &parts;
    if (builder->abandoned || !parts_make(&parts, files, &recipe, &shaping) ||
        !play(builder, &recipe, &shaping)) {
        parts_clear(&parts);
        return report_error(report, NULL, 0, "%s", shaping.error);
    }
    keep_parts(builder, &parts, &shaping);
    return true;
}

bool handover_play(Builder *builder, Report *report)
{
    if (!builder_has_filter(builder)) {
        return pass_through(builder, report);
    }
    const Recipe recipe = {builder->variant, builder->served.settings.values, &builder->parts,
                           builder->served.rate, &builder->abandoned};
    const bool needs_parts =
        builder->family->plays_file && (builder->parts_are_stale || !builder->parts.first);
    return needs_parts ? play_new_parts(builder, recipe, report) : play(builder, &recipe, report);
}

void handover_replan(Builder *builder)
{
    const firtree_options options = engine_options(builder);
    hand_over(builder, builder->playing, &options, &builder->report);
}

static Taps *with_more_latency(const Taps *taps, uint32_t frames, Report *report)
{
    Taps *later = taps_copy(taps, report);
    return taps_kept_if(later && taps_add_latency(later, frames, report), later);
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
        settled = !taps || !make_plan(taps, &options, &plan, &builder->report);
        if (!settled && plan.delay == options.max_delay) {
            hand_over(builder, taps, &options, &builder->report);
            settled = true;
        }
        taps_free(taps);
    }
}
