#include "cli/live/processor.h"

#include <stdlib.h>

#include "cli/live/crew.h"
#include "filters/status.h"

typedef struct {
    _Alignas(8) float wet; /* so that the pair is one atomic word */
    float dry;
} Mix;

typedef struct {
    firtree_engine *engine;
    uint64_t outputs; /* a bit for each that it makes */
} Share;

struct Processor {
    uint32_t inputs;
    uint32_t outputs;
    uint32_t share_count;
    Share shares[FIRTREE_MAX_CHANNELS];
    Crew *crew;
    _Atomic Mix mix;
    Meters meters;

    struct {
        const float *const *inputs;
        float *const *outputs;
        size_t frames;
        Mix mix;
    } call; /* the one under way */
};

static void share_run(void *user, uint32_t index)
{
    Processor *processor = user;
    const Share *share = &processor->shares[index];
    float *outputs[FIRTREE_MAX_CHANNELS];
    for (uint32_t output = 0; output < processor->outputs; output++) {
        outputs[output] = share->outputs >> output & 1 ? processor->call.outputs[output] : NULL;
    }
    firtree_set_mix(share->engine, processor->call.mix.wet, processor->call.mix.dry);
    firtree_process(share->engine, processor->call.inputs, outputs, processor->call.frames);
    for (uint32_t output = 0; output < processor->outputs; output++) {
        if (outputs[output]) {
            meter_feed(&processor->meters.outputs[output], outputs[output], processor->call.frames);
        }
    }
}

void processor_run(void *user, const float *const *inputs, float *const *outputs, size_t frames)
{
    Processor *processor = user;
    for (uint32_t input = 0; input < processor->inputs; input++) {
        if (inputs[input]) {
            meter_feed(&processor->meters.inputs[input], inputs[input], frames);
        }
    }
    processor->call.inputs = inputs;
    processor->call.outputs = outputs;
    processor->call.frames = frames;
    processor->call.mix = processor->mix;
    crew_run(processor->crew);
}

void processor_restart(void *user)
{
    Processor *processor = user;
    for (uint32_t share = 0; share < processor->share_count; share++) {
        firtree_reset(processor->shares[share].engine);
    }
}

/* The heaviest output that is left goes to the lightest share. */
static void outputs_deal(Processor *processor, const firtree_filter *filter)
{
    size_t weights[FIRTREE_MAX_CHANNELS] = {0};
    size_t loads[FIRTREE_MAX_CHANNELS] = {0};
    for (size_t index = 0; index < filter->path_count; index++) {
        weights[filter->paths[index].output] += filter->paths[index].length;
    }
    for (uint32_t output = 0; output < filter->outputs; output++) {
        weights[output]++; /* 0 marks those that are dealt */
    }
    for (uint32_t dealt = 0; dealt < filter->outputs; dealt++) {
        uint32_t heaviest = 0;
        uint32_t lightest = 0;
        for (uint32_t output = 1; output < filter->outputs; output++) {
            heaviest = weights[output] > weights[heaviest] ? output : heaviest;
        }
        for (uint32_t share = 1; share < processor->share_count; share++) {
            lightest = loads[share] < loads[lightest] ? share : lightest;
        }
        processor->shares[lightest].outputs |= UINT64_C(1) << heaviest;
        loads[lightest] += weights[heaviest];
        weights[heaviest] = 0;
    }
}

Processor *processor_create(const firtree_filter *first, uint32_t rate, uint32_t threads,
                            Report *report)
{
    Processor *processor = calloc(1, sizeof *processor);
    if (!processor) {
        report_status(report, NULL, FIRTREE_NO_MEMORY);
        return NULL;
    }
    processor->inputs = first->inputs;
    processor->outputs = first->outputs;
    processor->share_count = threads < first->outputs ? threads : first->outputs;
    processor_set_mix(processor, 1, 0);
    outputs_deal(processor, first);
    firtree_status status = FIRTREE_OK;
    for (uint32_t share = 0; share < processor->share_count && status == FIRTREE_OK; share++) {
        status =
            firtree_create(first->inputs, first->outputs, rate, &processor->shares[share].engine);
    }
    if (status == FIRTREE_OK) {
        processor->crew = crew_create(processor->share_count, share_run, processor, report);
    } else {
        report_status(report, NULL, status);
    }
    if (!processor->crew) {
        processor_destroy(processor);
        return NULL;
    }
    return processor;
}

void processor_destroy(Processor *processor)
{
    if (!processor) {
        return;
    }
    crew_destroy(processor->crew);
    for (uint32_t share = 0; share < processor->share_count; share++) {
        firtree_destroy(processor->shares[share].engine);
    }
    free(processor);
}

firtree_status processor_swap(Processor *processor, const firtree_filter *filter,
                              firtree_options options)
{
    firtree_prepared *prepared[FIRTREE_MAX_CHANNELS] = {0};
    const uint32_t count = processor->share_count;
    firtree_status status = FIRTREE_OK;
    for (uint32_t share = 0; share < count && status == FIRTREE_OK; share++) {
        options.skip_outputs = count > 1 ? ~processor->shares[share].outputs : 0;
        status = firtree_prepare(filter, &options, &prepared[share]);
    }
    for (uint32_t share = 0; share < count; share++) {
        if (status == FIRTREE_OK) {
            status = firtree_swap(processor->shares[share].engine, prepared[share]);
        } else {
            firtree_discard(prepared[share]);
        }
    }
    return status;
}

bool processor_collect(Processor *processor)
{
    bool swapping = false;
    for (uint32_t share = 0; share < processor->share_count; share++) {
        swapping |= firtree_swapping(processor->shares[share].engine);
        firtree_collect(processor->shares[share].engine);
    }
    return swapping;
}

void processor_set_mix(Processor *processor, float wet, float dry)
{
    const Mix mix = {wet, dry};
    processor->mix = mix;
}

Meters *processor_meters(Processor *processor)
{
    return &processor->meters;
}

uint32_t processor_threads(const Processor *processor)
{
    return processor->share_count;
}

bool processor_promote(Processor *processor, Stream *stream)
{
    bool all = true;
    for (uint32_t share = 1; share < processor->share_count; share++) {
        all &= stream->backend->promote(stream, crew_thread(processor->crew, share));
    }
    return all;
}
