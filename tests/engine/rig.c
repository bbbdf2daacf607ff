#include "tests/engine/rig.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void use_level(const char *level)
{
    assert_int_equal(level ? setenv("FIRTREE_CPU", level, 1) : unsetenv("FIRTREE_CPU"), 0);
}

const char *const *cpu_levels(void)
{
    static const char *const all[] = {"c", "sse2", "avx2", "avx512", "neon"};
    static const char *found[6];
    size_t count = 0;
    for (size_t i = 0; i < sizeof all / sizeof *all; i++) {
        const TestFilter filter = filter_empty(1, 1, 64);
        use_level(all[i]);
        if (strcmp(filter_plan(&filter).cpu, all[i]) == 0) {
            found[count++] = all[i];
        }
    }
    use_level(NULL);
    return found;
}

size_t repeats(size_t count)
{
    return getenv("FIRTREE_EMULATED") ? (count + 19) / 20 : count;
}

TestFilter filter_empty(uint32_t inputs, uint32_t outputs, uint32_t period)
{
    TestFilter filter = {.inputs = inputs, .outputs = outputs, .options = FIRTREE_OPTIONS_INIT};
    filter.options.period = period;
    return filter;
}

float *filter_add(TestFilter *filter, uint32_t input, uint32_t output, size_t taps, uint64_t seed)
{
    assert_true(filter->path_count < RIG_PATHS);
    float *room = make_room(taps, seed);
    filter->owned[filter->path_count] = room;
    filter->paths[filter->path_count++] = (firtree_path){input, output, room, taps};
    return room;
}

TestFilter filter_mono(size_t taps, uint32_t period, uint64_t seed)
{
    TestFilter filter = filter_empty(1, 1, period);
    filter_add(&filter, 0, 0, taps, seed);
    return filter;
}

firtree_filter filter_view(const TestFilter *filter)
{
    return (firtree_filter){sizeof(firtree_filter), filter->inputs,     filter->outputs,
                            filter->paths,          filter->path_count, 0};
}

firtree_plan filter_plan(const TestFilter *filter)
{
    const firtree_filter view = filter_view(filter);
    firtree_plan plan = FIRTREE_PLAN_INIT;
    assert_int_equal(firtree_make_plan(&view, &filter->options, &plan), FIRTREE_OK);
    return plan;
}

firtree_prepared *filter_prepare(const TestFilter *filter)
{
    const firtree_filter view = filter_view(filter);
    firtree_prepared *prepared = NULL;
    assert_int_equal(firtree_prepare(&view, &filter->options, &prepared), FIRTREE_OK);
    return prepared;
}

void filter_swap(firtree_engine *engine, const TestFilter *filter)
{
    assert_int_equal(firtree_swap(engine, filter_prepare(filter)), FIRTREE_OK);
}

firtree_engine *filter_start(const TestFilter *filter)
{
    firtree_engine *engine = NULL;
    assert_int_equal(firtree_create(filter->inputs, filter->outputs, RIG_RATE, &engine),
                     FIRTREE_OK);
    filter_swap(engine, filter);
    return engine;
}

void filter_free(TestFilter *filter)
{
    for (size_t i = 0; i < filter->path_count; i++) {
        free(filter->owned[i]);
    }
}

Signal signal_silence(uint32_t channels, size_t frames)
{
    Signal signal = {channels, frames, {NULL}};
    for (uint32_t channel = 0; channel < channels; channel++) {
        signal.samples[channel] = must_calloc(frames, sizeof(float));
    }
    return signal;
}

Signal signal_noise(uint32_t channels, size_t frames, uint64_t seed)
{
    Signal signal = {channels, frames, {NULL}};
    for (uint32_t channel = 0; channel < channels; channel++) {
        signal.samples[channel] = make_noise(frames, seed * RIG_CHANNELS + channel + 1000003);
    }
    return signal;
}

void signal_free(Signal *signal)
{
    for (uint32_t channel = 0; channel < signal->channels; channel++) {
        free(signal->samples[channel]);
    }
}

Calls calls_of(size_t frames)
{
    return (Calls){frames, frames, 1};
}

void run_calls(firtree_engine *engine, const Signal *in, const Signal *out, size_t first,
               size_t end, Calls *calls)
{
    while (first < end) {
        const size_t wanted = random_between(&calls->seed, calls->least, calls->most);
        const size_t frames = wanted < end - first ? wanted : end - first;
        const float *inputs[RIG_CHANNELS];
        float *outputs[RIG_CHANNELS];
        for (uint32_t channel = 0; channel < RIG_CHANNELS; channel++) {
            inputs[channel] = channel < in->channels ? in->samples[channel] + first : NULL;
            outputs[channel] = channel < out->channels ? out->samples[channel] + first : NULL;
        }
        firtree_process(engine, inputs, outputs, frames);
        first += frames;
    }
}

Signal run_filter(const TestFilter *filter, const Signal *in, Calls calls)
{
    firtree_engine *engine = filter_start(filter);
    const Signal out = signal_noise(filter->outputs, in->frames, 99); /* all must be written over */
    run_calls(engine, in, &out, 0, in->frames, &calls);
    firtree_destroy(engine);
    return out;
}

double *right_output(const TestFilter *filter, const Signal *in, uint32_t output)
{
    const size_t delay = filter_plan(filter).delay;
    double *right = must_calloc(in->frames, sizeof *right);
    for (const firtree_path *path = filter->paths; path < filter->paths + filter->path_count;
         path++) {
        if (path->output == output) {
            reference_convolve(in->samples[path->input], in->frames, path->taps, path->length,
                               delay, right, in->frames);
        }
    }
    return right;
}

double error_from(const TestFilter *filter, const Signal *in, const Signal *out, size_t first)
{
    double worst = -INFINITY;
    assert_true(first < in->frames);
    for (uint32_t output = 0; output < filter->outputs; output++) {
        double *right = right_output(filter, in, output);
        const double error =
            error_db(out->samples[output] + first, right + first, in->frames - first);
        worst = error <= worst || isnan(worst) ? worst : error;
        free(right);
    }
    return worst;
}

double error_of_run(const TestFilter *filter, const Signal *in, Calls calls)
{
    Signal out = run_filter(filter, in, calls);
    const double error = error_from(filter, in, &out, 0);
    signal_free(&out);
    return error;
}
