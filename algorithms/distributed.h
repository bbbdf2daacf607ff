/* Distributed arithmetic (Burrus, section 4.8): a bit-true FIR filter with no multiplier.
 *
 * Taps are taken in groups, and each group's table holds the sum of every subset of them. One bit
 * from each of the group's samples makes an address. The entries are summed, and that sum is
 * shifted and added for each bit of the input, with the sign bit's subtracted. */
#ifndef FIRTREE_ALGORITHMS_DISTRIBUTED_H
#define FIRTREE_ALGORITHMS_DISTRIBUTED_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { DISTRIBUTED_GROUP = 4, DISTRIBUTED_ENTRIES = 1 << DISTRIBUTED_GROUP };

typedef struct {
    size_t length;
    size_t table_count;
    int64_t (*tables)[DISTRIBUTED_ENTRIES];
    int entry_bits; /* that the widest entry needs, with its sign */
} Distributed;

/* The taps are whole numbers. False where there is no memory. The caller frees `tables`. */
bool distributed_make(Distributed *filter, const double *taps, size_t length);

/* `input` has `length` - 1 samples of the past before its `frames`, and all fit `input_bits` in
 * two's complement. Sums wrap at 64 bits. False where there is no memory. */
bool distributed_filter(const Distributed *filter, int input_bits, const int64_t *input,
                        int64_t *output, size_t frames);

/* The width of the narrowest two's complement word that holds a value. */
int bits_to_hold(int64_t value);

#endif
