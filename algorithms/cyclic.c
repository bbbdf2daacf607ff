#include "algorithms/cyclic.h"

#include "algorithms/sections.h"
#include "filters/design/fft.h"
#include "modules/integers.h"

#include <stdlib.h>
#include <string.h>

/* Sections take several times the signal's memory, so a longer one stays whole. */
enum { MAX_SPLIT_FRAMES = 1 << 22 };

enum { MAX_DIRECT_FRAMES = 64 };

/* Radix 2 in three sections, or radix 3 in seven. Each level adds work, so there is only one. */
static const char *choose_tree(size_t frames)
{
    if (frames > MAX_SPLIT_FRAMES) {
        return "";
    }
    return frames % 2 == 0 ? "a1" : frames % 3 == 0 ? "tr3" : "";
}

static firtree_status start_engine(const double *taps, size_t length, size_t period,
                                   firtree_engine **engine)
{
    float *rounded = calloc(length, sizeof *rounded);
    if (!rounded) {
        return FIRTREE_NO_MEMORY;
    }
    for (size_t i = 0; i < length; i++) {
        rounded[i] = (float)taps[i];
    }
    const firtree_path path = {0, 0, rounded, length};
    firtree_filter filter = FIRTREE_FILTER_INIT;
    filter.paths = &path;
    filter.path_count = 1;
    firtree_options options = FIRTREE_OPTIONS_INIT;
    options.period = (uint32_t)period;

    firtree_prepared *prepared = NULL;
    firtree_status status = firtree_create(1, 1, FIRTREE_MIN_RATE, engine);
    if (status == FIRTREE_OK) {
        status = firtree_prepare(&filter, &options, &prepared);
    }
    free(rounded);
    return status == FIRTREE_OK ? firtree_swap(*engine, prepared) : status;
}

/* Overlap-save: the section's own end stands in for the past. */
static firtree_status filter_by_engine(const void *context, const Section *section)
{
    (void)context;
    double *samples = section->samples;
    const size_t frames = section->frames;
    const size_t past = section->length - 1;
    const size_t period = smaller((size_t)1 << log2_up(past + frames), FIRTREE_OFFLINE_PERIOD);
    const size_t padded = round_up(past + frames, period);
    float *signal = calloc(padded, sizeof *signal);
    firtree_engine *engine = NULL;
    const firtree_status status =
        signal ? start_engine(section->taps, section->length, period, &engine) : FIRTREE_NO_MEMORY;
    if (status == FIRTREE_OK) {
        for (size_t i = 0; i < past + frames; i++) {
            signal[i] = (float)samples[i < past ? frames - past + i : i - past];
        }
        for (float *block = signal; block < signal + padded; block += period) {
            firtree_process(engine, &(const float *){block}, &(float *){block}, period);
        }
        for (size_t i = 0; i < frames; i++) {
            samples[i] = signal[past + i];
        }
    }
    firtree_destroy(engine);
    free(signal);
    return status;
}

static void filter_directly(const Section *section)
{
    const size_t frames = section->frames;
    double twice[2 * MAX_DIRECT_FRAMES];
    for (size_t i = 0; i < frames; i++) {
        twice[i] = twice[frames + i] = section->samples[i];
    }
    for (size_t i = 0; i < frames; i++) {
        double sum = section->taps[0] * twice[i];
        for (size_t tap = 1; tap < section->length; tap++) {
            sum += section->taps[tap] * twice[frames + i - tap];
        }
        section->samples[i] = sum;
    }
}

/* A linear convolution, with its tail folded back. */
static firtree_status filter_by_fft(const Section *section)
{
    const size_t frames = section->frames;
    const size_t size = fft_size_for(frames + section->length - 1);
    double *x = calloc(size + 2, sizeof *x);
    if (!x) {
        return FIRTREE_NO_MEMORY;
    }
    memcpy(x, section->samples, frames * sizeof *x);
    const bool done = fft_convolve(x, size, section->taps, section->length);
    for (size_t i = 0; done && i < frames; i++) {
        section->samples[i] = x[i] + (i + 1 < section->length ? x[frames + i] : 0);
    }
    free(x);
    return done ? FIRTREE_OK : FIRTREE_NO_MEMORY;
}

/* Short transforms magnify their sections' round-off, and make too many for an engine each. */
static firtree_status filter_in_double(const void *context, const Section *section)
{
    (void)context;
    if (section->frames > MAX_DIRECT_FRAMES) {
        return filter_by_fft(section);
    }
    filter_directly(section);
    return FIRTREE_OK;
}

firtree_status cyclic_convolve(const CyclicFilter *filter, double *samples, size_t frames)
{
    Levels levels;
    if (!levels_parse(&levels, filter->tree ? filter->tree : choose_tree(frames))) {
        return FIRTREE_BAD_TREE;
    }
    if (frames == 0) {
        return FIRTREE_OK;
    }
    if (!levels_fit(&levels, frames, &(Label){""})) {
        return FIRTREE_BAD_TREE;
    }
    const size_t length = smaller(filter->length, frames);
    double *wrapped = calloc(length, sizeof *wrapped);
    if (!wrapped) {
        return FIRTREE_NO_MEMORY;
    }
    for (size_t i = 0; i < filter->length; i++) {
        wrapped[i % frames] += filter->taps[i];
    }
    const Sections sections = {&levels, levels.has_transform ? filter_in_double : filter_by_engine,
                               NULL};
    const firtree_status status =
        sections_run(&sections, &(Section){samples, frames, wrapped, length, 0}, filter->threads);
    free(wrapped);
    return status;
}
