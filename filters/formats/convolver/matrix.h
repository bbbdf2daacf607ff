/* Adds the paths of a .cfg up to a matrix. */
#ifndef FIRTREE_FILTERS_FORMATS_CONVOLVER_MATRIX_H
#define FIRTREE_FILTERS_FORMATS_CONVOLVER_MATRIX_H

#include "filters/formats/shelf.h"

/* Takes its files from the shelf, which it leaves clear. NULL on failure. */
Taps *cfg_matrix(const Text *text, Shelf *shelf);

#endif
