/* Filters, signals and ways to call the engine, for its tests. Any failure fails the test. */
#ifndef FIRTREE_TESTS_ENGINE_RIG_H
#define FIRTREE_TESTS_ENGINE_RIG_H

#include <firtree/firtree.h>

#include "tests/support/reference.h"
#include "tests/support/test.h"

enum { RIG_CHANNELS = 4, RIG_PATHS = 20, RIG_RATE = 48000, RIG_FADE = 960 };

typedef struct {
    uint32_t inputs;
    uint32_t outputs;
    size_t path_count;
    firtree_path paths[RIG_PATHS];
    float *owned[RIG_PATHS];
    firtree_options options;
} TestFilter;

typedef struct {
    uint32_t channels;
    size_t frames;
    float *samples[RIG_CHANNELS];
} Signal;

/* Calls of `least` to `most` frames. */
typedef struct {
    size_t least;
    size_t most;
    uint64_t seed;
} Calls;

/* The kernel levels that this machine has, then NULL; and a way to use one, or NULL for the best.
 */
const char *const *cpu_levels(void);
void use_level(const char *level);

/* `count`, or a small share of it under an emulator. */
size_t repeats(size_t count);

TestFilter filter_empty(uint32_t inputs, uint32_t outputs, uint32_t period);
TestFilter filter_mono(size_t taps, uint32_t period, uint64_t seed);
/* Returns the taps of a new path, to be changed if need be. */
float *filter_add(TestFilter *filter, uint32_t input, uint32_t output, size_t taps, uint64_t seed);
firtree_filter filter_view(const TestFilter *filter);
firtree_plan filter_plan(const TestFilter *filter);
firtree_prepared *filter_prepare(const TestFilter *filter);
void filter_swap(firtree_engine *engine, const TestFilter *filter);
firtree_engine *filter_start(const TestFilter *filter);
void filter_free(TestFilter *filter);

Signal signal_silence(uint32_t channels, size_t frames);
Signal signal_noise(uint32_t channels, size_t frames, uint64_t seed);
void signal_free(Signal *signal);

Calls calls_of(size_t frames);

/* Filters the frames from `first` up to `end`. */
void run_calls(firtree_engine *engine, const Signal *in, const Signal *out, size_t first,
               size_t end, Calls *calls);

/* All of `in` through a new engine. */
Signal run_filter(const TestFilter *filter, const Signal *in, Calls calls);

/* One output by the reference, at the planned delay. The caller frees it. */
double *right_output(const TestFilter *filter, const Signal *in, uint32_t output);

/* The worst output's error from frame `first` on, in dB. */
double error_from(const TestFilter *filter, const Signal *in, const Signal *out, size_t first);

/* That of all of `in` through a new engine. */
double error_of_run(const TestFilter *filter, const Signal *in, Calls calls);

#endif
