#include "filters/formats/convolver/matrix.h"

#include <math.h>
#include <stdlib.h>

#include "filters/formats/convolver/cfg.h"

/* Taps that are added, over all paths: about a second's work. */
static const uint64_t most_work = 4ULL * FIRTREE_MAX_STORED_TAPS;

/* The way from one input to one output. */
typedef struct {
    uint32_t input;
    uint32_t output;
    size_t delay;
    size_t length; /* with the delay; 0 where no path goes this way */
    uint64_t work;
} Way;

static double weight_of(const CfgPath *path, const Way *way)
{
    return path->input_weights[way->input] * path->output_weights[way->output];
}

static Way way_at(const Cfg *cfg, uint32_t index)
{
    Way way = {.input = index / cfg->heading.outputs, .output = index % cfg->heading.outputs};
    const double per_ms = cfg->heading.rate / 1000.0;
    way.delay = (size_t)(round(cfg->input_delays[way.input] * per_ms) +
                         round(cfg->output_delays[way.output] * per_ms));
    for (const CfgPath *path = cfg->paths; path < cfg->paths + cfg->path_count; path++) {
        if (weight_of(path, &way) != 0) {
            const size_t length = way.delay + path->impulse.length;
            way.length = length > way.length ? length : way.length;
            way.work += path->impulse.length;
        }
    }
    return way;
}

static bool check_size(const Cfg *cfg, const char *file, Report *report)
{
    uint64_t stored = 0;
    uint64_t work = 0;
    for (uint32_t index = 0; index < cfg->heading.inputs * cfg->heading.outputs; index++) {
        const Way way = way_at(cfg, index);
        stored += way.length;
        work += way.work;
        if (!taps_within_limits(way.length, stored, file, 0, report)) {
            return false;
        }
    }
    if (work > most_work) {
        return report_error(report, file, 0, "its paths add up more taps than the limit of %llu",
                            (unsigned long long)most_work);
    }
    return stored || report_error(report, file, 0, "its weights leave every channel silent");
}

static bool add_way(const Cfg *cfg, const Way *way, Taps *taps, Report *report)
{
    float *sum = taps_add_impulse(taps, way->length, report);
    for (const CfgPath *path = cfg->paths; sum && path < cfg->paths + cfg->path_count; path++) {
        const float weight = (float)weight_of(path, way);
        for (size_t tap = 0; weight != 0 && tap < path->impulse.length; tap++) {
            sum[way->delay + tap] += weight * path->impulse.taps[tap];
        }
    }
    return sum && taps_connect(taps, way->input, way->output, taps->impulse_count - 1, report);
}

static Taps *add_up(const Cfg *cfg, Report *report)
{
    const CfgHeading *heading = &cfg->heading;
    Taps *taps = taps_new(heading->inputs, heading->outputs, heading->rate, "Convolver", report);
    bool going = taps;
    for (uint32_t index = 0; going && index < heading->inputs * heading->outputs; index++) {
        const Way way = way_at(cfg, index);
        going = !way.length || add_way(cfg, &way, taps, report);
    }
    return taps_kept_if(going, taps);
}

Taps *cfg_matrix(const Text *text, Shelf *shelf)
{
    Report *report = shelf->reader->report;
    Cfg cfg;
    const bool sound = cfg_parse(text, shelf, &cfg) && check_size(&cfg, text->path, report);
    Taps *taps = sound ? add_up(&cfg, report) : NULL;
    free(cfg.paths);
    shelf_clear(shelf);
    return taps;
}
