#include "cli/ratio_options.h"

#include <inttypes.h>

#include "algorithms/multirate.h"

const Option ratio_options[] = {
    {"up", "L", option_count, offsetof(Ratio, up),
     .help = "Raise the rate L times before the filter, by putting zeros between the frames",
     .least = 1, .most = RATIO_MOST},
    {"down", "M", option_count, offsetof(Ratio, down),
     .help = "Keep only every Mth frame after the filter", .least = 1, .most = RATIO_MOST},
    {0},
};

uint32_t ratio_apply(Ratio ratio, uint32_t rate, const char *input, Report *report)
{
    const uint64_t raised = (uint64_t)rate * ratio.up;
    if (raised % ratio.down != 0) {
        report_error(report, input, 0, "%u Hz times %u/%u is %.3f Hz, which is no whole rate", rate,
                     ratio.up, ratio.down, (double)raised / ratio.down);
        return 0;
    }
    if (raised / ratio.down > FIRTREE_MAX_RATE) {
        report_error(report, input, 0,
                     "%u Hz times %u/%u is %" PRIu64 " Hz, and the limit is %d Hz", rate, ratio.up,
                     ratio.down, raised / ratio.down, FIRTREE_MAX_RATE);
        return 0;
    }
    return (uint32_t)(raised / ratio.down);
}

/* The loader knows no such rate, so the taps pass through it at its default one. */
static Taps *bare_taps_load(uint64_t rate, const char *path, LoadOptions options, Report *report)
{
    Span *const times[] = {&options.shaping.length, &options.shaping.fade,
                           &options.shaping.pre_delay};
    for (size_t index = 0; index < sizeof times / sizeof times[0]; index++) {
        times[index]->seconds *= (double)rate / LOAD_DEFAULT_RATE;
    }
    options.rate = 0;
    Taps *taps = filter_load(path, &options, report);
    return taps_kept_if(
        taps && (taps->rate_origin == RATE_ASSUMED ||
                 report_error(report, path, 0,
                              "with --up it would run at %" PRIu64 " Hz. Above %d Hz, the filter "
                              "must be taps that state no rate, as in a text file",
                              rate, FIRTREE_MAX_RATE)),
        taps);
}

Taps *ratio_filter_load(Ratio ratio, const char *path, LoadOptions options, Report *report)
{
    const uint64_t raised = (uint64_t)options.rate * ratio.up;
    options.upsampling = ratio.up;
    if (raised > FIRTREE_MAX_RATE) {
        return bare_taps_load(raised, path, options, report);
    }
    options.rate = (uint32_t)raised;
    return filter_load(path, &options, report);
}

bool ratio_fits(Ratio ratio, size_t paths, Report *report)
{
    const Polyphase polyphase = polyphase_of(ratio, 0);
    const uint64_t count = (uint64_t)paths * polyphase.inputs * polyphase.outputs;
    return count <= MULTIRATE_MOST_SUBFILTERS ||
           report_error(report, NULL, 0,
                        "%u/%u makes %" PRIu64
                        " subfilters of the filter's %zu paths, and the limit "
                        "is %d",
                        ratio.up, ratio.down, count, paths, MULTIRATE_MOST_SUBFILTERS);
}
