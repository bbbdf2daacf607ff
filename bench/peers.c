/* The plugin beside the other LV2 convolvers that are installed, in one host and on the same work.
 */
#include "bench/measure.h"
#include "bench/plot.h"
#include "bench/plugins.h"
#include "bench/sections.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DIRECT_CURVE = PLUGINS, TREE_CURVE, CURVES };

static void add_point(Curve *curve, size_t taps, double cost)
{
    curve->taps[curve->count] = (double)taps;
    curve->costs[curve->count++] = cost;
}

static void draw(const char *path, Curve *curves)
{
    for (size_t taps = 32; taps <= 16384; taps *= 2) {
        Subject both[] = {subject_open((Setup){taps, 64, .method = FIRTREE_METHOD_DIRECT}),
                          subject_open((Setup){taps, 64, .method = FIRTREE_METHOD_TREE})};
        measure_costs(both, 2);
        for (size_t i = 0; i < 2; i++) {
            add_point(&curves[DIRECT_CURVE + i], taps, both[i].cost);
            subject_close(&both[i]);
        }
    }
    if (!plot_costs(path, "Nanoseconds a frame: mono, period 64, no delay", curves, CURVES)) {
        perror(path);
        exit(EXIT_FAILURE);
    }
}

int bench_peers(const BenchOptions *options)
{
    static const size_t lengths[] = {256, 2048, 16384, 96000, 480000};
    Curve curves[CURVES] = {
        {.name = plugin_names[OURS], .colour = "#13795b"},
        {.name = plugin_names[LSP], .colour = "#b3541e"},
        {.name = plugin_names[ZCONVO], .colour = "#7a4ba8"},
        {.name = "direct form alone", .colour = "#777", .dashed = true},
        {.name = "tree alone", .colour = "#2a6fbb", .dashed = true},
    };
    double short_lead = INFINITY;
    double long_lead = INFINITY;
    double call_lead = INFINITY;
    double error = -INFINITY;
    plugins_print_heading("Plugins", options->paced);
    for (size_t i = 0; i < sizeof lengths / sizeof *lengths; i++) {
        for (uint32_t period = 64; period <= 1024; period *= 4) {
            Score scores[PLUGINS];
            const Match match = {lengths[i], period, 1};
            plugins_compare(match, options->paced, scores);
            const Score lead = plugins_print_row(match, scores);
            error = fmax(error, scores[OURS].ran ? scores[OURS].error : 0);
            short_lead = i == 0 ? fmin(short_lead, lead.cost) : short_lead;
            long_lead = i > 0 ? fmin(long_lead, lead.cost) : long_lead;
            call_lead = i > 0 && period == 64 ? fmin(call_lead, lead.slow_call) : call_lead;
            for (int plugin = 0; period == 64 && plugin < PLUGINS; plugin++) {
                if (scores[plugin].ran) {
                    add_point(&curves[plugin], lengths[i], scores[plugin].cost);
                }
            }
        }
    }
    if (options->plot) {
        draw(options->plot, curves);
    }
    const int missed = at_most("error, worst", error, -125, " dB");
    if (!isfinite(long_lead)) {
        puts("No peer ran. Debian has them in lsp-plugins-lv2 and x42-plugins.");
        return missed;
    }
    if (options->paced) {
        return missed + at_least("CPU lead from 2048 taps, least", long_lead, 3, "x");
    }
    const bool widest = strcmp(setup_plan((Setup){.taps = 1, .period = 1}).cpu, "avx512") == 0;
    const double share = widest ? 1 : 2.0 / 3;
    return missed + at_least("CPU lead at 256 taps, least", short_lead, 3 * share, "x") +
           at_least("CPU lead from 2048 taps, least", long_lead, 6 * share, "x") +
           at_least("99.9% call lead at period 64, least", call_lead, 8 * share, "x");
}
