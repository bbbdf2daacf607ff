/* The plugin beside the other LV2 convolvers that are installed, in one host and on the same work.
 */
#include "bench/measure.h"
#include "bench/plot.h"
#include "bench/plugins.h"
#include "bench/sections.h"
#include "tests/support/reference.h"
#include "tests/support/scratch.h"

#include <math.h>
#include <sndfile.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ROUNDS = 3, RIGHT_ENOUGH_DB = -80, DIRECT_CURVE = PLUGINS, TREE_CURVE, CURVES };

static void write_taps(const char *path, const float *taps, size_t count)
{
    SF_INFO info = {
        .samplerate = BENCH_RATE, .channels = 1, .format = SF_FORMAT_WAV | SF_FORMAT_FLOAT};
    SNDFILE *file = sf_open(path, SFM_WRITE, &info);
    if (!file || sf_writef_float(file, taps, (sf_count_t)count) != (sf_count_t)count ||
        sf_close(file) != 0) {
        fprintf(stderr, "bench: %s: %s\n", path, sf_strerror(NULL));
        exit(EXIT_FAILURE);
    }
}

/* Each one's best figures and worst error. */
static void compare(size_t taps, uint32_t period, bool paced, Score best[PLUGINS])
{
    const size_t frames = (paced ? 3 : 20) * (size_t)BENCH_RATE / period * period;
    float *room = make_room(taps, 1);
    float *in = make_noise(frames, 2);
    double *right = must_calloc(frames, sizeof *right);
    reference_convolve(in, frames, room, taps, 0, right, frames);
    const Trial trial = {scratch_path("room.wav"), in, right, frames, period, paced};
    write_taps(trial.file, room, taps);
    for (int turn = 0; turn < ROUNDS * PLUGINS; turn++) {
        Score *old = &best[turn % PLUGINS];
        const Score score = plugin_score(turn % PLUGINS, &trial);
        *old = turn < PLUGINS
                   ? score
                   : (Score){old->ran && score.ran, fmin(old->cost, score.cost),
                             fmin(old->slow_call, score.slow_call), fmax(old->error, score.error)};
    }
    free(room);
    free(in);
    free(right);
}

/* Prints a row, and returns the better peer's figures over ours; infinite if none was right. */
static Score print_row(size_t taps, uint32_t period, const Score scores[PLUGINS])
{
    Score lead = {true, INFINITY, INFINITY, 0};
    printf("%7zu %6u", taps, period);
    for (int plugin = 0; plugin < PLUGINS; plugin++) {
        const Score *score = &scores[plugin];
        if (!score->ran) {
            printf(" | %20s", "not installed");
            continue;
        }
        printf(" | %6.1f %7.1f %5.0f", score->cost, score->slow_call / 1000, score->error);
        if (plugin != OURS && score->error < RIGHT_ENOUGH_DB) {
            lead.cost = fmin(lead.cost, score->cost / scores[OURS].cost);
            lead.slow_call = fmin(lead.slow_call, score->slow_call / scores[OURS].slow_call);
        }
    }
    printf(isfinite(lead.cost) ? " | %5.1fx %6.1fx\n" : "\n", lead.cost, lead.slow_call);
    return lead;
}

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
    printf(
        "\nPlugins%s: ns a frame, 99.9%% call in us, error in dB\n   taps period | %20s | %20s | "
        "%20s |    CPU   99.9%%\n",
        options->paced ? " on the sample clock" : "", plugin_names[OURS], plugin_names[LSP],
        plugin_names[ZCONVO]);
    for (size_t i = 0; i < sizeof lengths / sizeof *lengths; i++) {
        for (uint32_t period = 64; period <= 1024; period *= 4) {
            Score scores[PLUGINS];
            compare(lengths[i], period, options->paced, scores);
            const Score lead = print_row(lengths[i], period, scores);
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
    const bool widest = strcmp(setup_plan((Setup){.taps = 1, .period = 1}).cpu, "avx512") == 0;
    const double share = widest ? 1 : 2.0 / 3;
    return missed + at_least("CPU lead at 256 taps, least", short_lead, 3 * share, "x") +
           at_least("CPU lead from 2048 taps, least", long_lead, 6 * share, "x") +
           at_least("99.9% call lead at period 64, least", call_lead, 8 * share, "x");
}
