/* A convolver's files, shaped and ready to be blended. They are kept, so that a move of the blend
 * or of a cut need not resample and shape them again. */
#ifndef FIRTREE_PLUGIN_CONVOLVER_PARTS_H
#define FIRTREE_PLUGIN_CONVOLVER_PARTS_H

#include "filters/blend.h"
#include "filters/response.h"
#include "plugin/family.h"
#include "plugin/names.h"

struct Parts {
    Taps *first;
    Taps *second; /* NULL where only one file is loaded, whichever that is */
    Alignment alignment;
};

/* At least one of the files, as they were read, must be there. A failure leaves no parts. */
bool parts_make(Parts *parts, const Taps *const files[FILE_COUNT], const Recipe *recipe,
                Report *report);
void parts_clear(Parts *parts);

/* One file without cuts plays as it is. Its part would only add to a long reverb's memory. */
bool parts_are_worth_keeping(const Parts *parts, const float *values);

/* A trace for the first path of each of two parts, and otherwise none. */
void parts_measure(const Parts *parts, Response *response);

#endif
