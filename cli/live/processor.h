/* The audio side of the live client: an engine for each thread, the mix and the meters. */
#ifndef FIRTREE_CLI_LIVE_PROCESSOR_H
#define FIRTREE_CLI_LIVE_PROCESSOR_H

#include "cli/live/meter.h"
#include "cli/live/stream.h"

typedef struct Processor Processor;

typedef struct {
    Meter inputs[FIRTREE_MAX_CHANNELS];
    Meter outputs[FIRTREE_MAX_CHANNELS];
} Meters;

/* The outputs of `first` are dealt to at most `threads` threads by their taps, and stay there for
 * later filters. It passes its input through until the first swap. Returns NULL on failure. */
Processor *processor_create(const firtree_filter *first, uint32_t rate, uint32_t threads,
                            Report *report);

/* NULL is allowed. */
void processor_destroy(Processor *processor);

/* `user` is the processor. [audio thread] */
StreamProcess processor_run;

/* Forgets the input so far. [audio thread] */
void processor_restart(void *user);

/* Prepares a filter for every thread, and only then hands it to them. */
firtree_status processor_swap(Processor *processor, const firtree_filter *filter,
                              firtree_options options);

/* Frees the filters that have faded out. Returns whether a swap is still under way. */
bool processor_collect(Processor *processor);

/* Linear gains. */
void processor_set_mix(Processor *processor, float wet, float dry);

Meters *processor_meters(Processor *processor);
uint32_t processor_threads(const Processor *processor);

/* Gives its threads the priority of the stream's. */
bool processor_promote(Processor *processor, Stream *stream);

#endif
