/* The steps of a pipeline, as a script whose channels are numbered from 1. */
#ifndef FIRTREE_FILTERS_FORMATS_CAMILLA_STEPS_H
#define FIRTREE_FILTERS_FORMATS_CAMILLA_STEPS_H

#include "filters/formats/camilla/fields.h"

/* `pipeline->channels` comes as the count of inputs, and leaves as that of outputs. */
bool camilla_add_steps(Pipeline *pipeline, const Node *steps);

#endif
