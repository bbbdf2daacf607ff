#include "bench/sections.h"

#include <stdio.h>
#include <string.h>

static const struct {
    const char *name;
    int (*run)(const BenchOptions *options);
} sections[] = {
    {"trees", bench_trees}, {"long", bench_long}, {"swaps", bench_swaps},
    {"peers", bench_peers}, {"mix", bench_mix},   {"algorithms", bench_algorithms},
    {"eq", bench_eq},
};

enum { SECTIONS = sizeof sections / sizeof *sections, USUAL_SECTIONS = 5 };

static int judge(const char *what, double value, const char *bound, double target, const char *unit,
                 bool met)
{
    printf("%s  %s: %.2f%s (%s %g%s)\n", met ? "met   " : "MISSED", what, value, unit, bound,
           target, unit);
    return !met;
}

int at_least(const char *what, double value, double target, const char *unit)
{
    return judge(what, value, "at least", target, unit, value >= target);
}

int at_most(const char *what, double value, double target, const char *unit)
{
    return judge(what, value, "at most", target, unit, value <= target);
}

int main(int argc, char **argv)
{
    BenchOptions options = {false, NULL, NULL};
    unsigned chosen = 0;
    for (int i = 1; i < argc; i++) {
        size_t section = 0;
        while (section < SECTIONS && strcmp(argv[i], sections[section].name) != 0) {
            section++;
        }
        if (section < SECTIONS) {
            chosen |= 1U << section;
        } else if (strcmp(argv[i], "--paced") == 0) {
            options.paced = true;
        } else if (strcmp(argv[i], "--plot") == 0 && i + 1 < argc) {
            options.plot = argv[++i];
        } else if (strcmp(argv[i], "against") == 0 && i + 1 < argc) {
            options.library = argv[++i];
        } else {
            fputs("usage: bench [trees] [long] [swaps] [peers] [mix] [algorithms] [eq]\n"
                  "             [against LIBRARY] [--paced] [--plot FILE.svg]\n",
                  stderr);
            return 2;
        }
    }
    setvbuf(stdout, NULL, _IOLBF, 0);
    int missed = options.library ? bench_against(&options) : 0;
    for (size_t section = 0; section < SECTIONS; section++) {
        if (chosen || options.library ? chosen >> section & 1 : section < USUAL_SECTIONS) {
            missed += sections[section].run(&options);
        }
    }
    printf("\n%d target%s missed\n", missed, missed == 1 ? "" : "s");
    return 0;
}
