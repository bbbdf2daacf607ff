/* The block transfer matrix of a nesting with given subfilters (Lin and Mitra, section II). */
#ifndef FIRTREE_ALGORITHMS_TRANSFER_H
#define FIRTREE_ALGORITHMS_TRANSFER_H

#include "algorithms/subfilters.h"

/* Row k holds the weights by which output k of a block hears the input, from the block's last
 * frame backwards. Every `block`th weight of a row belongs to one polynomial of the matrix. */
typedef struct {
    size_t block;
    size_t width;
    double *weights;
} Transfer;

/* False where there is no memory. The caller frees `weights`. */
bool transfer_find(const Nesting *nesting, const Subfilters *subfilters, Transfer *transfer);

/* Writes the `width` taps of the shift-invariant part, the term k = 0 of equation 1. The first
 * `block` - 1 of them come before time 0, where rounded subfilters can leak. */
void transfer_invariant_part(const Transfer *transfer, double *taps);

/* The power of all the other terms, for white input of unit power. */
double transfer_aliasing(const Transfer *transfer);

/* Whether each row is the one before, moved on by a frame (equation 7), within round-off. Only
 * then is the structure shift-invariant. */
bool transfer_is_pseudocirculant(const Transfer *transfer);

#endif
