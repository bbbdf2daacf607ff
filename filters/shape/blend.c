#include "filters/blend.h"

#include "filters/load.h"

bool taps_match_latency(Taps *first, Taps *second, Report *report)
{
    Taps *early = first->latency < second->latency ? first : second;
    const Taps *late = early == first ? second : first;
    early->latency_is_lead = early->latency ? early->latency_is_lead : late->latency_is_lead;
    return taps_add_latency(early, late->latency - early->latency, report);
}

bool taps_match_length(Taps *first, Taps *second, Report *report)
{
    Taps *shorter = taps_length(first) < taps_length(second) ? first : second;
    const size_t wanted = taps_length(shorter == first ? second : first);
    const size_t length = taps_length(shorter);
    for (size_t index = 0; index < shorter->impulse_count; index++) {
        if (shorter->impulses[index].length == length) {
            return taps_resize_impulse(shorter, index, wanted, report);
        }
    }
    return true;
}

/* Either may be NULL, for a path that only one of the filters has. */
typedef struct {
    const Impulse *first;
    const Impulse *second;
} Pair;

static Pair pair_on(const Taps *first, const Taps *second, uint32_t input, uint32_t output)
{
    return (Pair){taps_find(first, input, output), taps_find(second, input, output)};
}

static void add_scaled(float *sum, const Impulse *impulse, double gain)
{
    for (size_t tap = 0; impulse && tap < impulse->length; tap++) {
        sum[tap] += (float)gain * impulse->taps[tap];
    }
}

static bool add_blended(Taps *blend, Pair pair, double share, Report *report)
{
    const size_t one = pair.first ? pair.first->length : 0;
    const size_t other = pair.second ? pair.second->length : 0;
    float *sum = taps_add_impulse(blend, one > other ? one : other, report);
    if (sum) {
        add_scaled(sum, pair.first, 1 - share);
        add_scaled(sum, pair.second, share);
    }
    return sum;
}

/* Paths that share an impulse in both filters share one in the blend. */
static bool blend_path(Taps *blend, const Taps *first, const Taps *second, TapsPath path,
                       double share, Report *report)
{
    const Pair pair = pair_on(first, second, path.input, path.output);
    if (!pair.first && !pair.second) {
        return true;
    }
    for (size_t index = 0; index < blend->path_count; index++) {
        const TapsPath done = blend->paths[index];
        const Pair known = pair_on(first, second, done.input, done.output);
        if (known.first == pair.first && known.second == pair.second) {
            return taps_connect(blend, path.input, path.output, done.impulse, report);
        }
    }
    return add_blended(blend, pair, share, report) &&
           taps_connect(blend, path.input, path.output, blend->impulse_count - 1, report);
}

Taps *taps_blend(const Taps *first, const Taps *second, double share, Report *report)
{
    Taps *blend = taps_new_like(first, report);
    if (!blend) {
        return NULL;
    }
    bool good = true;
    for (uint32_t index = 0; good && index < first->inputs * first->outputs; index++) {
        const TapsPath path = {index / first->outputs, index % first->outputs, 0};
        good = blend_path(blend, first, second, path, share, report);
    }
    return taps_kept_if(good, blend);
}
