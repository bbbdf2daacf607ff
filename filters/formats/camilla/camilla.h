/* CamillaDSP's configuration, versions 1 to 4. */
#ifndef FIRTREE_FILTERS_FORMATS_CAMILLA_CAMILLA_H
#define FIRTREE_FILTERS_FORMATS_CAMILLA_CAMILLA_H

#include "filters/formats/input.h"
#include "filters/formats/reader.h"

bool camilla_recognise(const Text *text);

/* Designs the pipeline's matrix at the running rate, or at the file's own where a filter holds only
 * for that. NULL on failure. */
Taps *camilla_read(Reader *reader, const Input *input);

#endif
