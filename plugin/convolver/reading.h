/* Reading a convolver's file, with the controls that say what the file itself does not. */
#ifndef FIRTREE_PLUGIN_CONVOLVER_READING_H
#define FIRTREE_PLUGIN_CONVOLVER_READING_H

#include "filters/load.h"
#include "plugin/convolver/controls.h"

/* Reads the file with these options. */
typedef Taps *ReadFunction(const void *context, LoadOptions options, Report *report);

/* Reads the file as it is, and then again with the answers to what it leaves open. So a control
 * that one file needs does no harm to another. `questions->device` stays chosen unless it is "".
 * `values` are by control. */
Taps *read_with_answers(ReadFunction *read, const void *context, LoadOptions options,
                        const float *values, Questions *questions, Report *report);

#endif
