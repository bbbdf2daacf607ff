/* A look over an HDF5 file for the damage on which libmysofa 1.3 would work for hours: it visits
 * every value that an attribute claims to have, and checks no sums. */
#ifndef FIRTREE_FILTERS_FORMATS_HDF5_H
#define FIRTREE_FILTERS_FORMATS_HDF5_H

#include "filters/formats/input.h"

/* False, with an error, if an attribute claims more values than it has room for. */
bool hdf5_check_attributes(const Input *input, Report *report);

#endif
