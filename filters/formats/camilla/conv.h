/* Conv: taps from an audio, raw or text file, or from a list. It is given its "parameters". */
#ifndef FIRTREE_FILTERS_FORMATS_CAMILLA_CONV_H
#define FIRTREE_FILTERS_FORMATS_CAMILLA_CONV_H

#include "filters/formats/camilla/fields.h"

bool camilla_add_conv(const Fields *fields);

#endif
