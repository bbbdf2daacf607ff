/* Every tree of F(2,2) and F(3,3) against the direct form, and the planner's choice against them.
 */
#include "bench/measure.h"
#include "bench/peak.h"
#include "bench/sections.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const others[] = {"2x5", "2x2x5", "2x5x2", "2xlm3s", "2xlm3sx2"};

enum {
    DEEPEST = 5,
    USUAL_TREES = (2 << DEEPEST) - 1,
    TREES = USUAL_TREES + sizeof others / sizeof *others,
    CHOSEN = TREES,
    AUTOMATIC,
    SUBJECTS
};

typedef struct {
    double direct;
    double chosen;
    double best;
} Row;

static void name_tree(char *name, unsigned index)
{
    *name = '\0';
    for (unsigned left = index + 1; left > 1; left /= 2) { /* a 1, then a bit for each level */
        name += sprintf(name, left > 3 ? "%ux" : "%u", 2 + left % 2);
    }
}

static const Subject *cheapest(const Subject *subjects, size_t count, const char *with)
{
    const Subject *best = NULL;
    for (const Subject *subject = subjects; subject < subjects + count; subject++) {
        if (strstr(subject->plan.tree, with) && (!best || subject->cost < best->cost)) {
            best = subject;
        }
    }
    return best;
}

static void print_tree(const Subject *subject)
{
    printf(" %6.2f %-10s", subject->cost, subject->plan.tree[0] ? subject->plan.tree : "direct");
}

static Row measure_row(size_t taps, uint32_t period)
{
    Subject subjects[SUBJECTS];
    for (unsigned i = 0; i < SUBJECTS; i++) {
        char name[2 * DEEPEST + 2];
        name_tree(name, i % USUAL_TREES);
        subjects[i] = subject_open((Setup){
            .taps = taps,
            .period = period,
            .method = i == AUTOMATIC ? FIRTREE_METHOD_AUTO : FIRTREE_METHOD_TREE,
            .tree = i < USUAL_TREES ? name
                    : i < TREES     ? others[i - USUAL_TREES]
                                    : NULL,
        });
    }
    measure_costs(subjects, SUBJECTS);
    for (size_t i = 0; i < TREES; i++) { /* The same tree twice would differ only by chance. */
        if (strcmp(subjects[i].plan.tree, subjects[CHOSEN].plan.tree) == 0) {
            subjects[CHOSEN].cost = subjects[i].cost;
        }
    }
    const Row row = {subjects[0].cost, subjects[CHOSEN].cost, cheapest(subjects, TREES, "")->cost};
    printf("%6u %5zu %7.2f", period, taps, row.direct);
    print_tree(cheapest(subjects, TREES, ""));
    print_tree(cheapest(subjects, USUAL_TREES, "3"));
    print_tree(&subjects[CHOSEN]);
    printf(" %5.2fx %6.2f ", row.direct / row.chosen, subjects[AUTOMATIC].cost);
    print_plan(&subjects[AUTOMATIC].plan);
    putchar('\n');
    for (size_t i = 0; i < SUBJECTS; i++) {
        subject_close(&subjects[i]);
    }
    return row;
}

static int measure_level(const char *level, bool widest)
{
    static const uint32_t periods[] = {64, 48, 96};
    const double peak = measure_peak(level);
    printf("\nTime domain on %s, mono, ns a frame", level);
    printf(peak > 0 ? "; the peak is %.1f multiply-adds a ns\n" : "\n", peak);
    puts("period  taps  direct   best tree         best with F(3,3)  planner's tree    "
         "lead   any method");
    Row short_row = {0};
    Row long_row = {0};
    double worst_choice = 0;
    for (size_t i = 0; i < sizeof periods / sizeof *periods; i++) {
        for (size_t taps = 64; taps <= 1024; taps *= 2) {
            const Row row = measure_row(taps, periods[i]);
            worst_choice = fmax(worst_choice, row.chosen / row.best);
            short_row = i == 0 && taps == 256 ? row : short_row;
            long_row = i == 0 && taps == 1024 ? row : long_row;
        }
    }
    int missed = at_most("planner's tree over the best, worst row", worst_choice, 1.1, "x");
    if (widest) {
        missed += at_least("tree's lead, 256 taps", short_row.direct / short_row.chosen, 1.3, "x");
        missed += at_least("tree's lead, 1024 taps", long_row.direct / long_row.chosen, 1.75, "x");
    }
    if (widest && peak > 0) {
        missed += at_least("direct form's share of the peak, 1024 taps",
                           100 * 1024 / long_row.direct / peak, 80, "%");
    }
    return missed;
}

int bench_trees(const BenchOptions *options)
{
    (void)options;
    const char *widest = setup_plan((Setup){.taps = 1, .period = 1}).cpu;
    int missed = measure_level(widest, true);
    if (strcmp(widest, "avx512") == 0) {
        setenv("FIRTREE_CPU", "avx2", 1);
        missed += measure_level("avx2", false);
        unsetenv("FIRTREE_CPU");
    }
    return missed;
}
