#include "algorithms/cyclic.h"

#include "algorithms/sections.h"
#include "algorithms/subfilters.h"
#include "modules/integers.h"

#include <math.h>
#include <stdlib.h>

/* Sections take several times the signal's memory, so a longer one stays whole. */
enum { MAX_SPLIT_FRAMES = 1 << 22 };

/* Radix 2 in three sections, or radix 3 in seven. Each level adds work, so there is only one. */
static const char *choose_tree(size_t frames)
{
    if (frames > MAX_SPLIT_FRAMES) {
        return "";
    }
    return frames % 2 == 0 ? "a1" : frames % 3 == 0 ? "tr3" : "";
}

static firtree_engine *start_engine(const double *taps, size_t length, size_t period)
{
    float *rounded = calloc(length, sizeof *rounded);
    if (!rounded) {
        return NULL;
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

    firtree_engine *engine = NULL;
    firtree_prepared *prepared = NULL;
    if (firtree_create(1, 1, FIRTREE_MIN_RATE, &engine) != FIRTREE_OK ||
        firtree_prepare(&filter, &options, &prepared) != FIRTREE_OK ||
        firtree_swap(engine, prepared) != FIRTREE_OK) {
        firtree_destroy(engine);
        engine = NULL;
    }
    free(rounded);
    return engine;
}

/* Overlap-save: the section's own end stands in for the past. */
static bool filter_section(const void *context, size_t section, double *samples, size_t frames)
{
    const Subfilters *subfilters = context;
    const size_t past = subfilters->length - 1;
    const size_t period = smaller((size_t)1 << log2_up(past + frames), FIRTREE_OFFLINE_PERIOD);
    const size_t padded = round_up(past + frames, period);
    float *signal = calloc(padded, sizeof *signal);
    firtree_engine *engine =
        start_engine(subfilters->taps + section * subfilters->length, subfilters->length, period);
    const bool ready = signal && engine;
    if (ready) {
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
    return ready;
}

static firtree_status wrap_and_split(const CyclicFilter *filter, const Nesting *nesting,
                                     size_t frames, Subfilters *subfilters)
{
    const size_t length = smaller(filter->length, frames);
    double *wrapped = calloc(length, sizeof *wrapped);
    if (!wrapped) {
        return FIRTREE_NO_MEMORY;
    }
    for (size_t i = 0; i < filter->length; i++) {
        wrapped[i % frames] += filter->taps[i];
    }
    const bool split = subfilters_split(nesting, wrapped, length, subfilters);
    free(wrapped);
    if (!split) {
        return FIRTREE_NO_MEMORY;
    }
    for (size_t i = 0; i < subfilters->count * subfilters->length; i++) {
        if (!isfinite((float)subfilters->taps[i])) {
            return FIRTREE_BAD_TAP;
        }
    }
    return FIRTREE_OK;
}

firtree_status cyclic_convolve(const CyclicFilter *filter, double *samples, size_t frames)
{
    Nesting nesting;
    if (!ft_nesting_parse(&nesting, filter->tree ? filter->tree : choose_tree(frames)) ||
        frames % nesting.block != 0) {
        return FIRTREE_BAD_TREE;
    }
    if (frames == 0) {
        return FIRTREE_OK;
    }
    Subfilters subfilters = {0};
    firtree_status status = wrap_and_split(filter, &nesting, frames, &subfilters);
    const Sections sections = {&nesting, filter_section, &subfilters, filter->threads};
    if (status == FIRTREE_OK && !sections_run(&sections, samples, frames)) {
        status = FIRTREE_NO_MEMORY;
    }
    free(subfilters.taps);
    return status;
}
