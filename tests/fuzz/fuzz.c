#include "tests/fuzz/fuzz.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "tests/support/scratch.h"

void fuzz_require(bool holds, const char *what)
{
    if (!holds) {
        fprintf(stderr, "not so: %s\n", what);
        abort();
    }
}

Report *fuzz_report(void)
{
    static Report report;
    report.error[0] = '\0';
    report.warning_count = 0;
    return &report;
}

void fuzz_judge(Taps *taps, const Report *report)
{
    fuzz_require(!taps == (report->error[0] != '\0'), "there are taps or an error, and not both");
    for (size_t index = 0; taps && index < taps->impulse_count; index++) {
        const Impulse impulse = taps->impulses[index];
        fuzz_require(impulse.length >= 1 && impulse.length <= FIRTREE_MAX_TAPS, "length in limits");
        const size_t step = 1 + impulse.length / 4096;
        for (size_t tap = 0; tap < impulse.length; tap += step) {
            fuzz_require(isfinite(impulse.taps[tap]), "taps are finite");
        }
    }
    for (size_t index = 0; taps && index < taps->path_count; index++) {
        const TapsPath path = taps->paths[index];
        fuzz_require(path.input < taps->inputs && path.output < taps->outputs &&
                         path.impulse < taps->impulse_count,
                     "paths lie in the matrix");
    }
    taps_free(taps);
}

void fuzz_input(Input *input, const uint8_t *bytes, size_t size)
{
    *input = (Input){.path = "fuzz", .descriptor = memfd_create("fuzz", 0), .size = size};
    fuzz_require(write(input->descriptor, bytes, size) == (ssize_t)size, "the input is written");
}

const char *fuzz_include(void *context, const char *name)
{
    (void)context, (void)name;
    static const char *path;
    if (!path) {
        path = scratch_text("included.txt", "1.0 0.5\n-0.5 0.25\n0.125 0.0\n");
    }
    return path;
}
