#include "algorithms/ntt.h"

#include <stdlib.h>

#define WRAP UINT64_C(0xFFFFFFFF) /* 2^64, modulo the prime */

enum { GENERATOR = 7 };

/* Masks stand in for branches, which no processor could predict here. */
static uint64_t subtract(uint64_t a, uint64_t b)
{
    return a - b - (WRAP & -(uint64_t)(a < b));
}

static uint64_t add(uint64_t a, uint64_t b)
{
    return subtract(a, NTT_MODULUS - b);
}

static uint64_t high_product(uint64_t a, uint64_t b)
{
#ifdef __SIZEOF_INT128__
    return (uint64_t)((__uint128_t)a * b >> 64);
#else
    const uint64_t inner = (a >> 32) * (b & WRAP) + ((a & WRAP) * (b & WRAP) >> 32);
    const uint64_t outer = (a & WRAP) * (b >> 32) + (inner & WRAP);
    return (a >> 32) * (b >> 32) + (inner >> 32) + (outer >> 32);
#endif
}

/* 2^96 is -1 and 2^64 is WRAP. */
static inline uint64_t multiply(uint64_t a, uint64_t b)
{
    const uint64_t high = high_product(a, b);
    const uint64_t low = a * b;
    const uint64_t reduced = low >= NTT_MODULUS ? low - NTT_MODULUS : low;
    return add(subtract(reduced, high >> 32), (high & WRAP) * WRAP);
}

static uint64_t power(uint64_t base, uint64_t exponent)
{
    uint64_t result = 1;
    for (; exponent; exponent >>= 1) {
        result = exponent & 1 ? multiply(result, base) : result;
        base = multiply(base, base);
    }
    return result;
}

static uint64_t reciprocal(uint64_t value)
{
    return power(value, NTT_MODULUS - 2);
}

/* Powers in bit-reversed order: a stretch's root is then the same all along it. */
static void fill_roots(uint64_t *roots, size_t count, uint64_t generator)
{
    roots[0] = 1;
    for (size_t known = 1; known < count; known *= 2) {
        const uint64_t root = power(generator, (NTT_MODULUS - 1) / (4 * known));
        for (size_t i = 0; i < known; i++) {
            roots[known + i] = multiply(roots[i], root);
        }
    }
}

bool ntt_make(Ntt *ntt, size_t size)
{
    *ntt = (Ntt){size, calloc(size, sizeof *ntt->roots)};
    if (ntt->roots) {
        fill_roots(ntt->roots, size / 2, GENERATOR);
        fill_roots(ntt->roots + size / 2, size / 2, reciprocal(GENERATOR));
    }
    return ntt->roots != NULL;
}

void ntt_forward(const Ntt *ntt, uint64_t *residues)
{
    for (size_t half = ntt->size / 2, stretches = 1; half > 0; half /= 2, stretches *= 2) {
        for (size_t stretch = 0; stretch < stretches; stretch++) {
            const uint64_t root = ntt->roots[stretch];
            uint64_t *low = residues + 2 * stretch * half;
            for (size_t i = 0; i < half; i++) {
                const uint64_t kept = low[i];
                const uint64_t turned = multiply(low[half + i], root);
                low[i] = add(kept, turned);
                low[half + i] = subtract(kept, turned);
            }
        }
    }
}

void ntt_inverse(const Ntt *ntt, uint64_t *residues)
{
    for (size_t half = 1, stretches = ntt->size / 2; stretches > 0; half *= 2, stretches /= 2) {
        for (size_t stretch = 0; stretch < stretches; stretch++) {
            const uint64_t root = ntt->roots[ntt->size / 2 + stretch];
            uint64_t *low = residues + 2 * stretch * half;
            for (size_t i = 0; i < half; i++) {
                const uint64_t first = low[i];
                const uint64_t second = low[half + i];
                low[i] = add(first, second);
                low[half + i] = multiply(subtract(first, second), root);
            }
        }
    }
}

void ntt_divide_by_size(const Ntt *ntt, uint64_t *residues)
{
    const uint64_t factor = reciprocal(ntt->size);
    for (size_t i = 0; i < ntt->size; i++) {
        residues[i] = multiply(residues[i], factor);
    }
}

void ntt_multiply_add(const Ntt *ntt, const uint64_t *one, const uint64_t *other, uint64_t *sum)
{
    for (size_t i = 0; i < ntt->size; i++) {
        sum[i] = add(sum[i], multiply(one[i], other[i]));
    }
}
