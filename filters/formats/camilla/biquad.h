/* Biquad and BiquadCombo. Each is given its "parameters". */
#ifndef FIRTREE_FILTERS_FORMATS_CAMILLA_BIQUAD_H
#define FIRTREE_FILTERS_FORMATS_CAMILLA_BIQUAD_H

#include "filters/formats/camilla/fields.h"

bool camilla_add_biquad(const Fields *fields);
bool camilla_add_combo(const Fields *fields);

/* For coefficients, which hold for one rate. Says so where the file does not tell which. */
bool camilla_takes_coefficients(const Fields *fields);

#endif
