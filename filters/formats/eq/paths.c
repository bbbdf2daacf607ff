#include "filters/formats/eq/paths.h"

#include <math.h>
#include <string.h>

#include "filters/formats/eq/chain.h"
#include "filters/memory.h"

enum { DELAY_WORK = 10 };

/* The terms of an output that come from one input. */
typedef struct {
    Term terms[FLOW_TERMS];
    size_t count;
    size_t longest_delay;
} Route;

static void find_route(const Flow *flow, uint32_t input, uint32_t output, Route *route)
{
    const Sum *sum = &flow->channels[output];
    route->count = route->longest_delay = 0;
    for (size_t t = 0; t < sum->count; t++) {
        if (sum->terms[t].input == input && sum->terms[t].gain != 0) {
            route->terms[route->count++] = sum->terms[t];
            if (sum->terms[t].delay > route->longest_delay) {
                route->longest_delay = sum->terms[t].delay;
            }
        }
    }
}

static bool same_route(const Route *one, const Route *other)
{
    bool same = one->count == other->count;
    for (size_t t = 0; same && t < one->count; t++) {
        const Term *a = &one->terms[t];
        const Term *b = &other->terms[t];
        same = a->gain == b->gain && a->delay == b->delay && a->chain == b->chain;
    }
    return same;
}

/* Whether an input reaches an output by ways that are filtered differently. */
static bool phases_interfere(const Flow *flow, uint32_t outputs)
{
    for (const Sum *sum = flow->channels; sum < flow->channels + outputs; sum++) {
        const Term *first[FIRTREE_MAX_CHANNELS] = {0};
        for (size_t t = 0; t < sum->count; t++) {
            const Term *term = &sum->terms[t];
            if (first[term->input] && first[term->input]->chain != term->chain) {
                return true;
            }
            first[term->input] = term;
        }
    }
    return false;
}

static bool lengthen(Designer *designer, Taps *taps, size_t impulse, size_t length)
{
    Report *report = designer->script->report;
    if (length > FIRTREE_MAX_TAPS) {
        return report_error(report, designer->path, 0,
                            "with its delays the filter passes the limit of %u taps",
                            FIRTREE_MAX_TAPS);
    }
    return length <= taps->impulses[impulse].length ||
           (designer_afford(designer, (double)DELAY_WORK * length) &&
            taps_resize_impulse(taps, impulse, length, report));
}

static bool add_response(Designer *designer, const Term *term, const Signal *signal, Taps *taps,
                         size_t impulse)
{
    if (!lengthen(designer, taps, impulse, term->delay + signal->length)) {
        return false;
    }
    float *delayed = taps->impulses[impulse].taps + term->delay;
    for (size_t n = 0; n < signal->length; n++) {
        const double tap = delayed[n] + term->gain * signal->samples[n];
        if (!(fabs(tap) < 1e30)) {
            return report_error(designer->script->report, designer->path, 0,
                                "the gains add up to more than %d dB", SCRIPT_MAX_DB);
        }
        delayed[n] = (float)tap;
    }
    return true;
}

/* In linear phase a route's terms have one chain, and so one centre. */
static bool design_path(Designer *designer, const TapsPath *path, Taps *taps, size_t *centre)
{
    Route route;
    find_route(designer->flow, path->input, path->output, &route);
    bool going = true;
    ChainResponse response = {0};
    for (size_t t = 0; going && t < route.count; t++) {
        const Term *term = &route.terms[t];
        if (t == 0 || term->chain != term[-1].chain) {
            free(response.signal.samples);
            response = (ChainResponse){0};
            going = chain_design(designer, term, route.count > 1, &response);
        }
        going = going && add_response(designer, term, &response.signal, taps, path->impulse);
    }
    *centre = response.centre;
    free(response.signal.samples);
    return going;
}

/* Routes that are the same have the same print. */
static double route_print(const Route *route)
{
    double print = 0;
    for (const Term *term = route->terms; term < route->terms + route->count; term++) {
        print += term->gain + M_PI * (double)term->delay + M_E * (double)term->chain;
    }
    return print;
}

/* The index of an earlier path's impulse that serves this route too, or that of the next one. */
static size_t impulse_for(const Flow *flow, const Taps *taps, const double *prints,
                          const Route *route)
{
    for (size_t i = 0; i < taps->path_count; i++) {
        if (prints[i] != prints[taps->path_count]) {
            continue;
        }
        Route earlier;
        find_route(flow, taps->paths[i].input, taps->paths[i].output, &earlier);
        if (same_route(route, &earlier)) {
            return taps->paths[i].impulse;
        }
    }
    return taps->impulse_count;
}

/* Gives each route an impulse of one tap. Its delays alone may show that it will be too long. */
static bool connect_paths(const Designer *designer, Taps *taps)
{
    Report *report = designer->script->report;
    double prints[TAPS_MAX_PATHS];
    size_t delays = 0;
    for (uint32_t pair = 0; pair < taps->inputs * taps->outputs; pair++) {
        const uint32_t input = pair / taps->outputs;
        const uint32_t output = pair % taps->outputs;
        Route route;
        find_route(designer->flow, input, output, &route);
        if (!route.count) {
            continue;
        }
        prints[taps->path_count] = route_print(&route);
        const size_t impulse = impulse_for(designer->flow, taps, prints, &route);
        const bool is_new = impulse == taps->impulse_count;
        delays += is_new ? route.longest_delay : 0;
        if ((is_new && !taps_add_impulse(taps, 1, report)) ||
            !taps_connect(taps, input, output, impulse, report)) {
            return false;
        }
    }
    if (delays > FIRTREE_MAX_STORED_TAPS) {
        return report_error(report, designer->path, 0,
                            "the delays pass the limit of %u taps in all", FIRTREE_MAX_STORED_TAPS);
    }
    return taps->path_count ||
           report_error(report, designer->path, 0, "this EQ leaves every channel silent");
}

/* Delays each impulse so that all have their centre where the latest has. */
static bool align_centres(Designer *designer, const size_t *centres, Taps *taps)
{
    for (size_t i = 0; i < taps->impulse_count; i++) {
        taps->latency = centres[i] > taps->latency ? centres[i] : taps->latency;
    }
    for (size_t i = 0; i < taps->impulse_count; i++) {
        const size_t length = taps->impulses[i].length;
        const size_t shift = taps->latency - centres[i];
        if (!lengthen(designer, taps, i, length + shift)) {
            return false;
        }
        memmove(taps->impulses[i].taps + shift, taps->impulses[i].taps, length * sizeof(float));
        memset(taps->impulses[i].taps, 0, shift * sizeof(float));
    }
    return true;
}

bool paths_design(const Script *script, const Flow *flow, const char *file, Taps *taps)
{
    Designer designer = {script, flow, file, script->reader->options->phase == PHASE_LINEAR, 0};
    if (designer.linear && phases_interfere(flow, taps->outputs)) {
        designer.linear = false;
        report_warning(script->report, file, 0,
                       "the phase is not made linear: Copy adds filtered signals, and their phases "
                       "shape the sum");
    }
    if (!connect_paths(&designer, taps)) {
        return false;
    }
    size_t *centres = memory_take(taps->impulse_count, sizeof(size_t), script->report);
    bool going = centres;
    for (size_t i = 0, designed = 0; going && i < taps->path_count; i++) {
        if (taps->paths[i].impulse == designed) {
            going = design_path(&designer, &taps->paths[i], taps, &centres[designed++]);
        }
    }
    going = going && align_centres(&designer, centres, taps);
    taps->latency_is_lead = taps->latency == 0;
    taps->latency += flow->lead;
    free(centres);
    return going;
}
