/* The number-theoretic transform (Burrus, section 6) modulo the prime 2^64 - 2^32 + 1.
 *
 * Like a Fermat number it reduces by shifts and additions, but it has roots of every order up to
 * 2^32, where the Fermat number of its size stops at 256. */
#ifndef FIRTREE_ALGORITHMS_NTT_H
#define FIRTREE_ALGORITHMS_NTT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define NTT_MODULUS UINT64_C(0xFFFFFFFF00000001)
#define NTT_MAX_MAGNITUDE (NTT_MODULUS / 2) /* of an integer that comes back as it went in */

typedef struct {
    size_t size;
    uint64_t *roots; /* forward, and then inverse */
} Ntt;

/* `size` is a power of two from 2 on. False where there is no memory. The caller frees `roots`. */
bool ntt_make(Ntt *ntt, size_t size);

/* In place. Spectra are in an order of their own, and the pair multiplies by `size`. */
void ntt_forward(const Ntt *ntt, uint64_t *residues);
void ntt_inverse(const Ntt *ntt, uint64_t *residues);
void ntt_divide_by_size(const Ntt *ntt, uint64_t *residues);

void ntt_multiply_add(const Ntt *ntt, const uint64_t *one, const uint64_t *other, uint64_t *sum);

static inline uint64_t ntt_residue(int64_t integer)
{
    return (uint64_t)integer + (integer < 0 ? NTT_MODULUS : 0);
}

static inline int64_t ntt_integer(uint64_t residue)
{
    return residue > NTT_MAX_MAGNITUDE ? -(int64_t)(NTT_MODULUS - residue) : (int64_t)residue;
}

#endif
