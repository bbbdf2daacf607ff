#include "cli/live/budget.h"

#include <math.h>

enum { SHORTEST_PERIOD = 16, LONGEST_PERIOD = 8192 };

/* A guess at what it costs to wake up for a period, beside the engine's own work. */
static const double WAKE_NANOSECONDS = 10000;

static size_t least_delay(const Stream *stream, const firtree_filter *filter)
{
    return stream->device_delay + filter->latency;
}

/* Returns whether the least delay fits. */
static bool options_make(const EngineSettings *settings, const Stream *stream,
                         const firtree_filter *filter, firtree_options *options)
{
    *options = engine_settings_resolve(settings, stream->rate, 0);
    options->period = stream->period;
    const size_t least = least_delay(stream, filter);
    const bool fits = least <= options->max_delay;
    options->max_delay = fits ? options->max_delay - (uint32_t)least : 0;
    return fits || !settings->max_delay.given;
}

bool budget_options(const EngineSettings *settings, const Stream *stream,
                    const firtree_filter *filter, bool may_refuse, firtree_options *options,
                    Report *report)
{
    if (options_make(settings, stream, filter, options)) {
        return true;
    }
    const size_t least = least_delay(stream, filter);
    /* Rounded up, so that the figure fits when it is given back. */
    const double milliseconds = ceil(1e5 * (double)least / stream->rate) / 100;
    if (stream->backend->has_server) {
        report_warning(report, NULL, 0,
                       "the filter itself delays by %zu frames (%.2f ms), more than --max-delay",
                       least, milliseconds);
        return true;
    }
    if (!may_refuse) {
        report_warning(report, NULL, 0,
                       "the delay is now %zu frames (%.2f ms), more than --max-delay: %u in the "
                       "device '%s' and %zu in the filter",
                       least, milliseconds, stream->device_delay, stream->name, filter->latency);
        return true;
    }
    return report_error(report, NULL, 0,
                        "--max-delay is too short: the least possible is %zu frames (%.2f ms), "
                        "%u in the device '%s' and %zu in the filter",
                        least, milliseconds, stream->device_delay, stream->name, filter->latency);
}

/* Nanoseconds a frame at the stream's present period; infinite where it does not fit. */
static double period_cost(const EngineSettings *settings, const Stream *stream,
                          const firtree_filter *filter)
{
    firtree_options options;
    firtree_plan plan = FIRTREE_PLAN_INIT;
    if (!options_make(settings, stream, filter, &options) ||
        firtree_make_plan(filter, &options, &plan) != FIRTREE_OK) {
        return INFINITY;
    }
    return plan.cost + WAKE_NANOSECONDS / options.period;
}

/* Only the device knows what a period's delay comes to, so each is tried. 0 where none opens. */
static uint32_t period_choose(const EngineSettings *settings, Stream *stream,
                              const firtree_filter *filter, StreamLayout *layout)
{
    const uint32_t budget = duration_frames(settings->max_delay, stream->rate);
    uint32_t best = 0;
    uint32_t best_delay = UINT32_MAX;
    double best_cost = INFINITY;
    Report refusals = {0};
    for (uint32_t period = SHORTEST_PERIOD; period <= LONGEST_PERIOD && (!best || period <= budget);
         period *= 2) {
        layout->period = period;
        if (!stream->backend->configure(stream, layout, &refusals)) {
            continue;
        }
        const double cost = period_cost(settings, stream, filter);
        if (cost < best_cost || (isinf(best_cost) && stream->device_delay < best_delay)) {
            best = period;
            best_cost = cost;
            best_delay = stream->device_delay;
        }
    }
    return best;
}

bool budget_configure(const EngineSettings *settings, Stream *stream, const firtree_filter *filter,
                      StreamLayout *layout, Report *report)
{
    const bool choosing = stream->period_is_free && settings->max_delay.given && !settings->period;
    layout->period = choosing ? period_choose(settings, stream, filter, layout) : settings->period;
    return stream->backend->configure(stream, layout, report);
}
