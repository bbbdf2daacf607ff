/* This engine beside an earlier build of it. The targets are set against the first release. */
#include "bench/measure.h"
#include "bench/sections.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const size_t lengths[] = {256, 2048, 16384, 96000, 480000};

enum { LENGTHS = sizeof lengths / sizeof *lengths };

static double speed_up(const Library *earlier, Setup setup)
{
    Setup old = setup;
    old.library = earlier;
    Subject both[] = {subject_open(old), subject_open(setup)};
    const double ratio = measure_ratio(both);
    subject_close(&both[0]);
    subject_close(&both[1]);
    return ratio;
}

static int measure_targets(const Library *earlier)
{
    int missed = at_least("64 mono filters of 96000 taps, period 64",
                          speed_up(earlier, (Setup){96000, 64, .copies = 64}), 1.5, "x");
    missed += at_least("32 true-stereo filters of 96000 taps, period 256",
                       speed_up(earlier, (Setup){96000, 256, .side = 2, .copies = 32}), 1.5, "x");
    missed += at_least("16 by 16 paths of 65536 taps, period 256",
                       speed_up(earlier, (Setup){65536, 256, .side = 16}), 1.8, "x");
    const bool capped = getenv("FIRTREE_CPU") != NULL;
    setenv("FIRTREE_CPU", "avx2", false);
    missed += at_least("2048 taps, period 64, AVX2 at most",
                       speed_up(earlier, (Setup){.taps = 2048, .period = 64}), 1.2, "x");
    missed += at_least("96000 taps, period 64, AVX2 at most",
                       speed_up(earlier, (Setup){.taps = 96000, .period = 64}), 1.2, "x");
    if (!capped) {
        unsetenv("FIRTREE_CPU");
    }
    return missed;
}

/* Prints a row for each length, and returns the least ratio. */
static double measure_table(const Library *earlier, const char *heading, const Setup *columns,
                            size_t count)
{
    double least = INFINITY;
    puts(heading);
    for (size_t row = 0; row < LENGTHS; row++) {
        printf("%7zu", lengths[row]);
        for (size_t i = 0; i < count; i++) {
            Setup setup = columns[i];
            setup.taps = lengths[row];
            const double ratio = speed_up(earlier, setup);
            printf(" %6.2f", ratio);
            least = fmin(least, ratio);
        }
        putchar('\n');
    }
    return least;
}

static double measure_time_domain(const Library *earlier)
{
    static const Setup rows[] = {{.taps = 256, .period = 64},
                                 {.taps = 1024, .period = 64},
                                 {.taps = 1024, .period = 48},
                                 {.taps = 1024, .period = 96}};
    double least = INFINITY;
    puts("\nIn the time domain\n   taps period direct   tree");
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        Setup setup = rows[i];
        setup.method = FIRTREE_METHOD_DIRECT;
        const double direct = speed_up(earlier, setup);
        setup.method = FIRTREE_METHOD_TREE;
        const double tree = speed_up(earlier, setup);
        printf("%7zu %6u %6.2f %6.2f\n", setup.taps, setup.period, direct, tree);
        least = fmin(least, fmin(direct, tree));
    }
    return least;
}

static double memory_ratio(const Library *earlier)
{
    double most = 0;
    for (size_t taps = 96000; taps <= 480000; taps *= 5) {
        Subject old = subject_open((Setup){taps, 64, .library = earlier});
        Subject new = subject_open((Setup){.taps = taps, .period = 64});
        most = fmax(most, measure_preparation(&new).bytes / measure_preparation(&old).bytes);
        subject_close(&old);
        subject_close(&new);
    }
    return most;
}

int bench_against(const BenchOptions *options)
{
    static const Setup periods[] = {
        {.period = 16},  {.period = 48},  {.period = 64},   {.period = 96},
        {.period = 128}, {.period = 192}, {.period = 256},  {.period = 441},
        {.period = 480}, {.period = 512}, {.period = 1024}, {.period = 64, .side = 2},
    };
    static const Setup budgets[] = {
        {.period = 64, .max_delay = 128},   {.period = 64, .max_delay = 480},
        {.period = 64, .max_delay = 2400},  {.period = 64, .max_delay = 48000},
        {.period = FIRTREE_OFFLINE_PERIOD},
    };
    const Library earlier = library_open(options->library);
    printf("\nTimes as quick as %s, on %s\n", options->library,
           setup_plan((Setup){.taps = 1, .period = 1}).cpu);
    int missed = measure_targets(&earlier);
    missed += at_most("memory a tap", memory_ratio(&earlier), 1.1, "x");
    double least =
        measure_table(&earlier,
                      "\nBy period\n   taps     16     48     64     96    128    192    "
                      "256    441    480    512   1024 2 by 2",
                      periods, sizeof periods / sizeof *periods);
    least = fmin(least, measure_table(&earlier,
                                      "\nPeriod 64, by delay budget\n   taps    128    480   2400  "
                                      "48000 offline",
                                      budgets, sizeof budgets / sizeof *budgets));
    least = fmin(least, measure_time_domain(&earlier));
    return missed + at_least("every other cell, least", least, 1, "x");
}
