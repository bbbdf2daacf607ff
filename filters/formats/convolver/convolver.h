/* Convolver's .cfg, which Roon and JRiver read too: one filter, a list of them, or a zip. */
#ifndef FIRTREE_FILTERS_FORMATS_CONVOLVER_CONVOLVER_H
#define FIRTREE_FILTERS_FORMATS_CONVOLVER_CONVOLVER_H

#include "filters/formats/input.h"
#include "filters/formats/reader.h"

bool convolver_recognise(const Text *text);
Taps *convolver_read(Reader *reader, const Text *text);

bool convolver_list_recognise(const Text *text);
Taps *convolver_list_read(Reader *reader, const Text *text);

bool convolver_zip_recognise(const Input *input);
Taps *convolver_zip_read(Reader *reader, const Input *input);

#endif
