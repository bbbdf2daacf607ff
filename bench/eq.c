/* The EQ designer: block-state recursion against the plain cascade, and the cost of a turned knob.
 */
#include <firtree/firtree.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bench/measure.h"
#include "bench/sections.h"
#include "filters/design/bands.h"
#include "filters/design/cascade.h"

enum { LENGTH = 1 << 15, ROUNDS = 25, MOST_SECTIONS = 32 };

static double cpu_ms(void)
{
    return clock_nanoseconds(CLOCK_THREAD_CPUTIME_ID) / 1e6;
}

/* Against direct form I in long double. */
static double round_off_db(const Section *sections, size_t count, const double *got)
{
    long double past[MOST_SECTIONS + 1][2] = {{0}};
    long double error = 0;
    long double energy = 0;
    for (size_t n = 0; n < LENGTH; n++) {
        long double x = n == 0;
        for (size_t i = 0; i <= count; i++) {
            const Section *s = &sections[i];
            const long double y = i == count ? x
                                             : s->b0 * x + s->b1 * past[i][0] + s->b2 * past[i][1] -
                                                   s->a1 * past[i + 1][0] - s->a2 * past[i + 1][1];
            past[i][1] = past[i][0];
            past[i][0] = x;
            x = y;
        }
        error += (got[n] - x) * (got[n] - x);
        energy += x * x;
    }
    return (double)(10 * log10l(error / energy));
}

static double time_cascade(Cascade *cascade, size_t count)
{
    static double samples[LENGTH];
    Section sections[MOST_SECTIONS];
    for (size_t i = 0; i < count; i++) {
        const double hz = 30 * pow(500, (double)i / count);
        sections[i] = section_design(SECTION_BELL, 2 * M_PI * hz / 48000, i % 2 ? -6 : 6, 2);
    }
    double best = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        memset(samples, 0, sizeof samples);
        samples[0] = 1;
        const double start = cpu_ms();
        cascade(sections, count, samples, LENGTH);
        best = fmin(best, cpu_ms() - start);
    }
    printf(" %5.2f ns, %4.0f dB |", 1e6 * best / LENGTH / count,
           round_off_db(sections, count, samples));
    return best;
}

static void compare_cascades(void)
{
    puts("Time a section and frame, and round-off\n\n"
         "| Sections | Plain cascade | Block state | Speed-up |\n|---|---|---|---|");
    for (size_t count = 1; count <= MOST_SECTIONS; count *= 2) {
        printf("| %2zu |", count);
        const double plain = time_cascade(cascade_plain, count);
        if (cascade_block_state()) {
            printf(" %.1f |\n", plain / time_cascade(cascade_block_state(), count));
        } else {
            puts(" not on this CPU | |");
        }
    }
}

/* Linear phase where `linear_seconds` is above 0. */
static void time_knob(const char *name, const Bands *bands, double rate, double linear_seconds)
{
    double design = INFINITY;
    double prepare = INFINITY;
    firtree_path path = {.length = (size_t)(linear_seconds * rate)};
    for (int round = 0; round < ROUNDS; round++) {
        const double start = cpu_ms();
        float *taps = linear_seconds > 0 ? bands_linear_phase(bands, rate, path.length)
                                         : bands_minimum_phase(bands, rate, &path.length);
        const double designed = cpu_ms();
        firtree_filter filter = FIRTREE_FILTER_INIT;
        firtree_prepared *prepared = NULL;
        path.taps = taps;
        filter.paths = &path;
        filter.path_count = 1;
        if (!taps || firtree_prepare(&filter, NULL, &prepared) != FIRTREE_OK) {
            abort();
        }
        prepare = fmin(prepare, cpu_ms() - designed);
        design = fmin(design, designed - start);
        firtree_discard(prepared);
        free(taps);
    }
    printf("| %-32s | %3.0f | %7zu | %6.2f | %6.2f |\n", name, rate / 1000, path.length, design,
           prepare);
}

int bench_eq(const BenchOptions *options)
{
    (void)options;
    compare_cascades();
    Bands usual = {{{BAND_HIGH_PASS, 30, 0, 0.7, 0}}, 0, false};
    for (int i = 1; i < BAND_COUNT; i++) {
        usual.band[i] = (Band){BAND_BELL, 60 * pow(2.4, i - 1), i % 2 ? 6 : -6, 2, 0};
    }
    Bands narrow = usual;
    narrow.band[1] = (Band){BAND_BELL, 20, 24, 20, 0};
    Bands steep = usual;
    steep.analogue = true;
    steep.band[0].slope = BAND_STEEPEST;
    puts("\n| Eight bands | kHz | Taps | Design, ms | Prepare, ms |\n|---|---|---|---|---|");
    for (int rate = 48000; rate <= 192000; rate *= 4) {
        time_knob("high-pass and bells of Q 2", &usual, rate, 0);
        time_knob("one of +24 dB, Q 20 at 20 Hz", &narrow, rate, 0);
        time_knob("linear phase, 200 ms", &usual, rate, 0.2);
        time_knob("analogue, high-pass of 96 dB", &steep, rate, 0);
        time_knob("the same in linear phase, 1 s", &steep, rate, 1);
    }
    return 0;
}
