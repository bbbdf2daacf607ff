/* The format of raw samples, from the samples themselves. */
#ifndef FIRTREE_FILTERS_FORMATS_RAW_GUESS_H
#define FIRTREE_FILTERS_FORMATS_RAW_GUESS_H

#include "filters/formats/input.h"
#include "filters/formats/raw.h"
#include "filters/taps.h"

/* Reads the file in the format that its data makes plain, and says which. `implied` is the format
 * that its extension stands for, or NULL; it needs no word unless the data speaks against it. */
Taps *raw_read_guessing(const Input *input, const RawFormat *implied, Report *report);

#endif
