/* SOFA (AES69) files of head-related impulse responses. */
#ifndef FIRTREE_FILTERS_FORMATS_SOFA_H
#define FIRTREE_FILTERS_FORMATS_SOFA_H

#include "filters/formats/reader.h"

/* SOFA is netCDF 4, which is HDF5. */
static inline bool sofa_recognise(const Input *input)
{
    return input_starts_with(input, "\211HDF\r\n\032\n");
}

/* A matrix from the reader's inputs, as loudspeakers, to two ears. NULL on failure. */
Taps *sofa_read(Reader *reader, const Input *input);

#endif
