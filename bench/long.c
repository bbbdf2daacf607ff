/* Long filters on the engine alone: periods, matrices, budgets, memory and preparation. */
#include "bench/measure.h"
#include "bench/sections.h"

#include <math.h>
#include <stdio.h>

static const size_t lengths[] = {256, 2048, 16384, 96000, 480000};

enum { LENGTHS = sizeof lengths / sizeof *lengths, MOST_SUBJECTS = 12 };

/* Prints a row of costs, and leaves them in `costs`. */
static void measure_row(const Setup *setups, size_t count, double *costs)
{
    Subject subjects[MOST_SUBJECTS];
    for (size_t i = 0; i < count; i++) {
        subjects[i] = subject_open(setups[i]);
    }
    measure_costs(subjects, count);
    printf("%7zu", setups[0].taps);
    for (size_t i = 0; i < count; i++) {
        costs[i] = subjects[i].cost;
        printf(" %6.2f", costs[i]);
    }
    fputs("  ", stdout);
    print_plan(&subjects[0].plan);
    putchar('\n');
    for (size_t i = 0; i < count; i++) {
        subject_close(&subjects[i]);
    }
}

static int measure_periods(void)
{
    /* 48 and 96 lie halfway between two powers of two, and are held to the cheaper one. */
    static const uint32_t periods[] = {64, 48, 128, 96, 512, 441, 512, 480, 16, 256, 1024};
    enum { PERIODS = sizeof periods / sizeof *periods, PAIRS = 4 };
    printf("\nNo delay, ns a frame, by period\n   taps");
    for (size_t i = 0; i < PERIODS; i++) {
        printf(" %6u", periods[i]);
    }
    puts("  2 by 2  plan at 64");
    double worst_period = 0;
    double worst_stereo = 0;
    for (size_t row = 0; row < LENGTHS; row++) {
        Setup setups[PERIODS + 1];
        double costs[PERIODS + 1];
        for (size_t i = 0; i <= PERIODS; i++) {
            setups[i] = (Setup){lengths[row], periods[i % PERIODS], .side = i == PERIODS ? 2 : 1};
        }
        measure_row(setups, PERIODS + 1, costs);
        for (size_t pair = 0; pair < PAIRS; pair++) {
            worst_period = fmax(worst_period, costs[2 * pair + 1] / costs[2 * pair]);
        }
        worst_stereo = fmax(worst_stereo, costs[PERIODS] / costs[0]);
    }
    return at_most("odd period over its power of two, worst", worst_period, 1.5, "x") +
           at_most("true stereo over mono, worst", worst_stereo, 3.5, "x");
}

static void measure_budgets(void)
{
    static const uint32_t budgets[] = {0, 128, 480, 2400, 48000};
    enum { BUDGETS = sizeof budgets / sizeof *budgets };
    printf("\nPeriod 64, ns a frame, by delay budget in frames\n   taps");
    for (size_t i = 0; i < BUDGETS; i++) {
        printf(" %6u", budgets[i]);
    }
    puts(" offline");
    for (size_t row = 0; row < LENGTHS; row++) {
        Setup setups[BUDGETS + 1];
        double costs[BUDGETS + 1];
        for (size_t i = 0; i < BUDGETS; i++) {
            setups[i] = (Setup){.taps = lengths[row], .period = 64, .max_delay = budgets[i]};
        }
        setups[BUDGETS] = (Setup){.taps = lengths[row], .period = FIRTREE_OFFLINE_PERIOD};
        measure_row(setups, BUDGETS + 1, costs);
    }
}

static int measure_growth(void)
{
    static const size_t sizes[] = {96000, 480000, 960000};
    Subject subjects[3];
    Preparation made[3];
    for (size_t i = 0; i < 3; i++) {
        subjects[i] = subject_open((Setup){.taps = sizes[i], .period = 64});
        made[i] = measure_preparation(&subjects[i]);
    }
    measure_costs(subjects, 3);
    puts("\nPeriod 64, no delay\n   taps  ns a frame  bytes a tap  ms to prepare");
    for (size_t i = 0; i < 3; i++) {
        printf("%7zu %11.2f %12.1f %14.2f\n", sizes[i], subjects[i].cost,
               made[i].bytes / (double)sizes[i], made[i].milliseconds);
        subject_close(&subjects[i]);
    }
    return at_most("CPU for ten times the taps", subjects[2].cost / subjects[0].cost, 2.5, "x") +
           at_most("memory for ten times the taps", made[2].bytes / made[0].bytes, 11, "x") +
           at_most("memory a tap, 480000 taps", made[1].bytes / (double)sizes[1], 40, " bytes") +
           at_most("preparing 480000 taps", made[1].milliseconds, 20, " ms");
}

int bench_long(const BenchOptions *options)
{
    (void)options;
    const int missed = measure_periods();
    measure_budgets();
    return missed + measure_growth();
}
