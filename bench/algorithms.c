/* The figures of docs/algorithms.md. */
#include "algorithms/counts.h"
#include "algorithms/cyclic.h"
#include "algorithms/exact.h"
#include "bench/measure.h"
#include "bench/sections.h"
#include "tests/support/reference.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* A period that blocks of 2 and of 3 both divide, and the taps at which round-off is measured. */
enum { PERIOD = 960, ROUND_OFF_TAPS = 1080, ROUND_OFF_FRAMES = 16 * PERIOD };

/* At this period no tree is strided, so all the modules are compared in one form. */
enum { BY_LANES = 4 };

static Setup tree_setup(const char *tree, size_t taps, uint32_t period)
{
    return (Setup){.taps = taps, .period = period, .method = FIRTREE_METHOD_TREE, .tree = tree};
}

static void lin_and_mitra_tables(void)
{
    static const struct {
        size_t taps;
        double ratios[2];
    } papers[] = {{30, {0.877, 0.748}},  {60, {0.812, 0.654}},  {90, {0.796, 0.612}},
                  {120, {0.792, 0.596}}, {240, {0.763, 0.575}}, {360, {0.740, 0.558}},
                  {480, {0.750, 0.551}}};
    static const char *const trees[] = {"1", "lm2a", "lm2s", "lm3a", "lm3s", NULL};
    printf("\nLin and Mitra's Tables I and II on the %s kernels: time against the direct form\n",
           setup_plan(tree_setup(NULL, 1, PERIOD)).cpu);
    puts(" taps  direct ns |  paper   lm2a   lm2s |  paper   lm3a   lm3s | planner");
    for (size_t row = 0; row < COUNT(papers); row++) {
        Subject subjects[COUNT(trees)];
        for (size_t i = 0; i < COUNT(trees); i++) {
            subjects[i] = subject_open(tree_setup(trees[i], papers[row].taps, PERIOD));
        }
        measure_costs(subjects, COUNT(trees));
        const double direct = subjects[0].cost;
        printf("%5zu %10.2f", papers[row].taps, direct);
        for (size_t table = 0; table < 2; table++) {
            printf(" | %6.2f %6.2f %6.2f", papers[row].ratios[table],
                   subjects[1 + 2 * table].cost / direct, subjects[2 + 2 * table].cost / direct);
        }
        printf(" | %6.2f %s\n", subjects[5].cost / direct, subjects[5].plan.tree);
        for (size_t i = 0; i < COUNT(trees); i++) {
            subject_close(&subjects[i]);
        }
    }
}

/* The nearest thing to the paper's workstation. */
static void with_scalar_kernels(void (*table)(void))
{
    const char *level = setup_plan(tree_setup(NULL, 1, PERIOD)).cpu;
    setenv("FIRTREE_CPU", "c", 1);
    table();
    setenv("FIRTREE_CPU", level, 1);
}

/* `memory` is the pole of a low-pass on the noise: 0 leaves it white. */
static double round_off(const char *tree, size_t taps, uint32_t period, float memory)
{
    Subject subject = subject_open(tree_setup(tree, taps, period));
    float *signal = make_noise(ROUND_OFF_FRAMES, 3);
    for (size_t i = 1; i < ROUND_OFF_FRAMES; i++) {
        signal[i] += memory * signal[i - 1];
    }
    double *right = must_calloc(ROUND_OFF_FRAMES, sizeof *right);
    reference_convolve(signal, ROUND_OFF_FRAMES, subject.taps, taps, 0, right, ROUND_OFF_FRAMES);
    firtree_reset(subject.engines[0]);
    for (float *block = signal; block < signal + ROUND_OFF_FRAMES; block += period) {
        firtree_process(subject.engines[0], &(const float *){block}, &(float *){block}, period);
    }
    const double error = error_db(signal, right, ROUND_OFF_FRAMES);
    subject_close(&subject);
    free(signal);
    free(right);
    return error;
}

static void round_off_table(void)
{
    static const char *const pairs[][2] = {
        {"1", "1"},
        {"a1", "a3"},
        {"a2", "a4"},
        {"a8", "a8t"},
        {"a9", "a9t"},
        {"a5", "a6"},
        {"tr3", "tr3t"},
        {"lm3a", "lm3s"},
        {"f5", "f5t"},
        {"a7t", "a7"},
        {"a1xa1xa1", "2x2x2"},
        {"a2xa2xa2", "a4xa4xa4"},
        {"a5xa5xa5", "3x3x3"},
        {"lm3axlm3axlm3a", "lm3sxlm3sxlm3s"},
        {"f5xa1xa5", "5x2x3"},
    };
    printf("\nRound-off in dB at %d taps, plain and then transposed\n", ROUND_OFF_TAPS);
    printf("%-30s %7s %7s %15s %15s\n", "", "mults", "adds", "white noise", "bass-heavy");
    for (size_t row = 0; row < COUNT(pairs); row++) {
        Counts counts;
        counts_of_tree(pairs[row][0], ROUND_OFF_TAPS, &counts);
        printf("%-15s%-15s %7.1f %7.1f", pairs[row][0], pairs[row][1],
               (double)counts.multiplications / ROUND_OFF_TAPS,
               (double)counts.outer_additions / ROUND_OFF_TAPS);
        for (size_t i = 0; i < 4; i++) {
            printf(" %7.1f",
                   round_off(pairs[row][i % 2], ROUND_OFF_TAPS, BY_LANES, i < 2 ? 0 : 0.99F));
        }
        putchar('\n');
    }
}

enum { RACE_DEPTH = 4, FINALISTS = 4 };

/* Sorted by predicted cost. */
typedef struct {
    firtree_plan plans[FINALISTS + 1];
    size_t count;
} Finalists;

static void finalists_offer(Finalists *finalists, firtree_plan plan)
{
    size_t place = finalists->count;
    for (; place > 0 && finalists->plans[place - 1].cost > plan.cost; place--) {
        finalists->plans[place] = finalists->plans[place - 1];
    }
    finalists->plans[place] = plan;
    finalists->count += finalists->count < FINALISTS;
}

/* Offers every nesting of 2, 3 and at most one `guest` that goes on from `setup.tree`. */
static void finalists_find(Finalists *finalists, Setup setup, const char *guest, int depth)
{
    if (!guest) {
        finalists_offer(finalists, setup_plan(setup));
    }
    const char *const outer = setup.tree;
    const char *const modules[] = {"2", "3", guest};
    for (size_t i = 0; depth < RACE_DEPTH && i < COUNT(modules) && modules[i]; i++) {
        char tree[COUNTS_TREE_TEXT];
        snprintf(tree, sizeof tree, "%s%s%s", outer, depth ? "x" : "", modules[i]);
        setup.tree = tree;
        finalists_find(finalists, setup, i == 2 ? NULL : guest, depth + 1);
    }
}

static void race(size_t taps, uint32_t period)
{
    static const char *const guests[] = {NULL, "5", "lm3s", "a7"};
    Finalists finalists[COUNT(guests)] = {0};
    Subject subjects[COUNT(guests) * FINALISTS];
    for (size_t i = 0; i < COUNT(subjects); i++) {
        Finalists *own = &finalists[i / FINALISTS];
        if (own->count == 0) {
            finalists_find(own, tree_setup("", taps, period), guests[i / FINALISTS], 0);
        }
        subjects[i] = subject_open(tree_setup(own->plans[i % FINALISTS].tree, taps, period));
    }
    measure_costs(subjects, COUNT(subjects));
    printf("%6u %5zu", period, taps);
    for (const Subject *first = subjects; first < subjects + COUNT(subjects); first += FINALISTS) {
        const Subject *best = first;
        for (const Subject *other = first; other < first + FINALISTS; other++) {
            best = other->cost < best->cost ? other : best;
        }
        const char *tree = best->plan.tree[0] ? best->plan.tree : "1";
        printf(" | %-11s %5.2f %4.0f", tree, best->cost, round_off(tree, taps, period, 0));
    }
    putchar('\n');
    for (size_t i = 0; i < COUNT(subjects); i++) {
        subject_close(&subjects[i]);
    }
}

static void races(void)
{
    static const uint32_t periods[] = {48, 64, 80, 96, 160, 480};
    static const size_t lengths[] = {128, 256, 1024};
    puts("\nThe fastest nesting (ns a frame, round-off in dB): of 2 and 3, and with one other "
         "module");
    puts("period  taps");
    for (size_t i = 0; i < COUNT(periods) * COUNT(lengths); i++) {
        race(lengths[i % COUNT(lengths)], periods[i / COUNT(lengths)]);
    }
}

enum { OFFLINE_ROUNDS = 7 };

/* Of all threads. These rounds are too long to escape other programs, so the clock would not do. */
static double cpu_nanoseconds(void)
{
    return (double)clock() * 1e9 / CLOCKS_PER_SEC;
}

static void exact_row(size_t length)
{
    int32_t *taps = must_calloc(length, sizeof *taps);
    printf("%7zu", length);
    for (Overlap overlap = OVERLAP_SAVE; overlap <= OVERLAP_ADD; overlap++) {
        Exact *exact =
            exact_new(&(ExactFilter){1, 1, &(ExactPath){0, 0, taps, length}, 1}, overlap);
        if (!exact) {
            abort();
        }
        const size_t block = exact_block(exact);
        int32_t *in = must_calloc(block, sizeof *in);
        int64_t *out = must_calloc(block, sizeof *out);
        uint64_t seed = 1;
        for (size_t i = 0; i < block; i++) {
            in[i] = (int16_t)random_next(&seed);
        }
        double best = INFINITY;
        for (int round = 0; round < OFFLINE_ROUNDS; round++) {
            const double start = cpu_nanoseconds();
            exact_process(exact, in, out);
            best = fmin(best, cpu_nanoseconds() - start);
        }
        printf(" %13.1f", best / (double)block);
        exact_free(exact);
        free(in);
        free(out);
    }
    putchar('\n');
    free(taps);
}

enum { CHECKED = 2000 };

/* Only the start, where the tail wraps round, is held to the slow reference. */
static void cyclic_row(const char *tree, size_t frames, size_t length)
{
    const size_t checked = frames < CHECKED ? frames : CHECKED;
    float *taps = make_room(length, 1);
    float *noise = make_noise(frames, 2);
    double *samples = must_calloc(frames, sizeof *samples);
    Levels levels;
    levels_parse(&levels, tree);
    const Counts counts = counts_of_levels(&levels, frames);
    printf("%-28s %7zu %6zu", tree, frames, length);
    for (unsigned threads = 1; threads <= 2; threads++) {
        double (*const timer)(void) = threads == 1 ? cpu_nanoseconds : nanoseconds;
        double best = INFINITY;
        for (int round = 0; round < OFFLINE_ROUNDS; round++) {
            for (size_t i = 0; i < frames; i++) {
                samples[i] = noise[i];
            }
            const double start = timer();
            if (cyclic_convolve(&(CyclicFilter){taps, length, tree, threads}, samples, frames)) {
                abort();
            }
            best = fmin(best, timer() - start);
        }
        printf(" %11.1f", best / frames);
    }
    float got[CHECKED] = {0};
    double right[CHECKED] = {0};
    for (size_t n = 0; n < checked; n++) {
        got[n] = (float)samples[n];
        for (size_t k = 0; k < length; k++) {
            right[n] += (double)taps[k] * noise[k <= n ? n - k : frames + n - k];
        }
    }
    printf(" %10.1f %10.1f\n", error_db(got, right, checked),
           counts_per_output(&counts, CRITERION_MULTS));
    free(taps);
    free(noise);
    free(samples);
}

static void cyclic_table(void)
{
    puts("\nLoops, in ns a frame; multiplications a frame are for direct sections of full length");
    printf("%-28s  frames   taps    CPU time   2 threads  round-off      mults\n", "tree");
    static const char *const trees[] = {"1", "a1", "tr3", "a1xa1", "a1xtr3"};
    for (size_t i = 0; i < COUNT(trees); i++) {
        cyclic_row(trees[i], 480000, 96000);
    }
    static const size_t lengths[] = {60, 2520, 48000};
    for (size_t i = 0; i < COUNT(lengths); i++) {
        Counts best;
        if (!counts_search_cyclic(lengths[i], CRITERION_MULTS, &best, &(Counts){0})) {
            abort();
        }
        cyclic_row("1", lengths[i], lengths[i]);
        cyclic_row(best.tree, lengths[i], lengths[i]);
    }
    cyclic_row("c3", 48000, 48000);
}

int bench_algorithms(const BenchOptions *options)
{
    (void)options;
    lin_and_mitra_tables();
    with_scalar_kernels(lin_and_mitra_tables);
    round_off_table();
    races();
    puts("\nExact convolution, ns a frame\n   taps  overlap-save   overlap-add");
    exact_row(1024);
    exact_row(96000);
    cyclic_table();
    return 0;
}
