/* The impulse response of a term's chain of steps, without its gain and delay. */
#ifndef FIRTREE_FILTERS_FORMATS_EQ_CHAIN_H
#define FIRTREE_FILTERS_FORMATS_EQ_CHAIN_H

#include "filters/design/signal.h"
#include "filters/formats/eq/flow.h"

typedef struct {
    const Script *script;
    const Flow *flow;
    const char *path; /* for messages */
    bool linear;
    double work; /* so far, in steps of one section over one frame */
} Designer;

typedef struct {
    Signal signal;
    size_t centre; /* the delay of linear phase */
} ChainResponse;

/* The caller frees the signal, on failure too. */
bool chain_design(Designer *designer, const Term *term, bool added_to_others,
                  ChainResponse *response);

/* Counts work that is about to be done, and refuses what would take many seconds. */
bool designer_afford(Designer *designer, double work);

#endif
