/* How flat the load is, how long a swap takes, and what its calls cost. */
#include "bench/measure.h"
#include "bench/sections.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { PERIOD = 64, CALLS = 16384, SWAPS = 15 };

static double timed_call(const Subject *subject)
{
    const double start = nanoseconds();
    subject_call(subject);
    return nanoseconds() - start;
}

typedef struct {
    double mean;
    double longest;
    double milliseconds; /* of audio, from the last hand-over */
} Swap;

/* The worst case: a filter that must wait for another's fade, and then catch up. */
static Swap time_swap(const Subject *subject)
{
    firtree_swap(subject->engines[0], subject_prepare(subject));
    subject_call(subject);
    firtree_swap(subject->engines[0], subject_prepare(subject));
    subject_call(subject); /* preparing has emptied the caches, which another core would not */
    Swap swap = {0};
    size_t calls = 0;
    for (; firtree_swapping(subject->engines[0]); calls++) {
        const double took = timed_call(subject);
        swap.mean += took;
        swap.longest = fmax(swap.longest, took);
    }
    swap.mean /= (double)calls;
    swap.milliseconds = 1000.0 * (double)((calls + 1) * PERIOD) / BENCH_RATE;
    return swap;
}

int bench_swaps(const BenchOptions *options)
{
    (void)options;
    static const size_t lengths[] = {256, 2048, 32768, 96000, 480000, 960000};
    double *took = make_times(CALLS);
    double worst_mean = 0;
    double worst_longest = 0;
    double slowest = 0;
    puts("\nCalls at period 64, in ns; and two swaps in a row, the median of 15\n"
         "   taps   median    99.9% |  swap mean  longest  ms to complete");
    for (size_t i = 0; i < sizeof lengths / sizeof *lengths; i++) {
        Subject subject = subject_open((Setup){.taps = lengths[i], .period = PERIOD});
        double means[SWAPS];
        double longest[SWAPS];
        double medians[SWAPS];
        double tails[SWAPS];
        double milliseconds = 0;
        for (size_t round = 0; round < SWAPS; round++) {
            for (size_t call = 0; call < CALLS; call++) {
                took[call] = timed_call(&subject);
            }
            medians[round] = percentile(took, CALLS, 0.5);
            tails[round] = percentile(took, CALLS, 0.999);
            const Swap swap = time_swap(&subject);
            means[round] = swap.mean;
            longest[round] = swap.longest;
            milliseconds = fmax(milliseconds, swap.milliseconds);
        }
        const double median = percentile(medians, SWAPS, 0.5);
        const double tail = percentile(tails, SWAPS, 0.5);
        const Swap swap = {percentile(means, SWAPS, 0.5), percentile(longest, SWAPS, 0.5), 0};
        printf("%7zu %8.0f %8.0f | %10.0f %8.0f %15.0f\n", lengths[i], median, tail, swap.mean,
               swap.longest, milliseconds);
        worst_mean = fmax(worst_mean, swap.mean / median);
        worst_longest = fmax(worst_longest, swap.longest / tail);
        slowest = fmax(slowest, milliseconds);
        subject_close(&subject);
    }
    free(took);
    return at_most("a swap's mean call over the median one, worst", worst_mean, 3, "x") +
           at_most("a swap's longest call over the 99.9% one, worst", worst_longest, 3, "x") +
           at_most("a swap's time, worst", slowest, 100, " ms");
}
