/* Many filters in turn, and a large matrix, whose spectra fit no cache. */
#include "bench/measure.h"
#include "bench/plugins.h"
#include "bench/sections.h"
#include "bench/zita.h"
#include "tests/support/reference.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { ROUNDS = 5, ROUND_FRAMES = 1 << 17 };

/* The 99.9th-percentile period over the median one, in the quietest round. */
static double unevenness(const Subject *subject)
{
    const size_t calls = 2 * ROUND_FRAMES / subject->setup.period;
    double *took = make_times(calls);
    double least = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        for (size_t call = 0; call < calls; call++) {
            const double start = nanoseconds();
            subject_call(subject);
            took[call] = nanoseconds() - start;
        }
        least = fmin(least, percentile(took, calls, 0.999) / percentile(took, calls, 0.5));
    }
    free(took);
    return least;
}

#ifdef HAVE_ZITA
/* On all of its threads. NAN unless its last period is ours, as its input has long repeated. */
static double zita_cost(const Subject *ours)
{
    const Setup *setup = &ours->setup;
    Zita *zitas[MOST_COPIES];
    size_t count = 0;
    while (count < setup->copies &&
           (zitas[count] = zita_open(setup->side, ours->taps, setup->taps, setup->period))) {
        count++;
    }
    usleep(200000); /* its threads must be waiting before the first call */
    const size_t calls = setup->taps / setup->period + 1;
    double best = INFINITY;
    const float *out = NULL;
    for (int round = 0; count == setup->copies && round < 3; round++) {
        const double start = clock_nanoseconds(CLOCK_PROCESS_CPUTIME_ID);
        for (size_t call = 0; call < calls * count; call++) {
            out = zita_call(zitas[call % count], ours->in);
        }
        best = fmin(best, clock_nanoseconds(CLOCK_PROCESS_CPUTIME_ID) - start);
    }
    double *right = must_calloc(setup->period, sizeof *right);
    for (size_t i = 0; i < setup->period; i++) {
        right[i] = ours->out[i];
    }
    const bool agrees = out && error_db(out, right, setup->period) < RIGHT_ENOUGH_DB;
    free(right);
    for (size_t i = 0; i < count; i++) {
        zita_close(zitas[i]);
    }
    return agrees ? best / (double)(calls * count * setup->period) : NAN;
}
#else
static double zita_cost(const Subject *ours)
{
    (void)ours;
    return NAN;
}
#endif

static int measure_engines(void)
{
    static const Setup mixes[] = {
        {2048, 64, .copies = 64},
        {96000, 64, .copies = 64},
        {24000, 128, .copies = 40},
        {96000, 256, .side = 2, .copies = 32},
        {200000, 512, .side = 2, .copies = 12},
        {65536, 256, .side = 16},
    };
    double worst = 0;
    puts("\nFilters in turn, no delay: ns a frame for each; the 99.9% period over the median one\n"
         "copies matrix    taps period |   alone  in turn  99.9% | zita-convolver   lead");
    for (const Setup *mix = mixes; mix < mixes + sizeof mixes / sizeof *mixes; mix++) {
        Setup one = *mix;
        one.copies = 1;
        Subject both[] = {subject_open(*mix), subject_open(one)};
        const Setup *setup = &both[0].setup;
        measure_costs(both, 2);
        const double uneven = unevenness(&both[0]);
        worst = fmax(worst, uneven);
        printf("%6u %3ux%-2u %7zu %6u | %7.1f %8.1f %5.2fx", setup->copies, setup->side,
               setup->side, setup->taps, setup->period, both[1].cost, both[0].cost, uneven);
        const double zita = zita_cost(&both[0]);
        printf(isnan(zita) ? " | did not run\n" : " | %14.1f %5.1fx\n", zita, zita / both[0].cost);
        subject_close(&both[0]);
        subject_close(&both[1]);
    }
#ifndef HAVE_ZITA
    puts("Debian has that peer in libzita-convolver-dev.");
#endif
    return at_most("a mix's 99.9% period over its median one, worst", worst, 1.5, "x");
}

int bench_mix(const BenchOptions *options)
{
    static const Match matches[] = {{2048, 64, 32}, {96000, 64, 32}, {96000, 256, 32}};
    const int missed = measure_engines();
    plugins_print_heading("32 plugins in turn", options->paced);
    double error = -INFINITY;
    for (size_t i = 0; i < sizeof matches / sizeof *matches; i++) {
        Score scores[PLUGINS];
        plugins_compare(matches[i], options->paced, scores);
        plugins_print_row(matches[i], scores);
        error = fmax(error, scores[OURS].ran ? scores[OURS].error : 0);
    }
    return missed + at_most("error, worst", error, -125, " dB");
}
