#include "algorithms/distributed.h"

#include "modules/integers.h"

#include <stdlib.h>
#include <string.h>

int bits_to_hold(int64_t value)
{
    const uint64_t magnitude = value < 0 ? ~(uint64_t)value : (uint64_t)value;
    return magnitude ? 65 - __builtin_clzll(magnitude) : 1;
}

bool distributed_make(Distributed *filter, const double *taps, size_t length)
{
    *filter = (Distributed){length, divide_up(length, DISTRIBUTED_GROUP), NULL, 1};
    filter->tables = calloc(filter->table_count, sizeof *filter->tables);
    for (size_t group = 0; filter->tables && group < filter->table_count; group++) {
        int64_t *table = filter->tables[group];
        for (unsigned address = 1; address < DISTRIBUTED_ENTRIES; address++) {
            const size_t tap = group * DISTRIBUTED_GROUP + (size_t)__builtin_ctz(address);
            table[address] =
                table[address & (address - 1)] + (tap < length ? (int64_t)taps[tap] : 0);
            const int bits = bits_to_hold(table[address]);
            filter->entry_bits = bits > filter->entry_bits ? bits : filter->entry_bits;
        }
    }
    return filter->tables != NULL;
}

/* A shift register of one bit of each sample, with the newest lowest. */
static void find_addresses(const int64_t *input, size_t count, int bit, uint8_t *addresses)
{
    unsigned address = 0;
    for (size_t i = 0; i < count; i++) {
        address = (address << 1 | (unsigned)((uint64_t)input[i] >> bit & 1)) % DISTRIBUTED_ENTRIES;
        addresses[i] = (uint8_t)address;
    }
}

bool distributed_filter(const Distributed *filter, int input_bits, const int64_t *input,
                        int64_t *output, size_t frames)
{
    const size_t past = filter->length - 1;
    uint8_t *addresses = calloc(past + frames, 1);
    if (!addresses) {
        return false;
    }
    memset(output, 0, frames * sizeof *output);
    for (int bit = input_bits - 1; bit >= 0; bit--) {
        find_addresses(input, past + frames, bit, addresses);
        for (size_t i = 0; i < frames; i++) {
            uint64_t sum = 0;
            for (size_t group = 0; group < filter->table_count; group++) {
                sum += (uint64_t)
                           filter->tables[group][addresses[past + i - group * DISTRIBUTED_GROUP]];
            }
            output[i] =
                (int64_t)(((uint64_t)output[i] << 1) + (bit == input_bits - 1 ? -sum : sum));
        }
    }
    free(addresses);
    return true;
}
