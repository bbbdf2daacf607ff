#include "engine/head_taps.h"

#include <stdlib.h>

/* Takes one block of taps through every level, to one tap of each leaf. */
static const double *split_block(const Nesting *nesting, double *values, double *other)
{
    size_t streams = 1;
    size_t samples = nesting->block;
    for (const Module *module = nesting->modules; samples > 1; module++) {
        const size_t size = (size_t)module->size;
        double *to = other;
        for (size_t stream = 0; stream < streams; stream++) {
            for (int leaf = 0; leaf < module->leaves; leaf++) {
                for (size_t at = stream * samples; at < (stream + 1) * samples; at += size) {
                    double total = 0;
                    for (size_t phase = 0; phase < size; phase++) {
                        total += module->split[leaf][phase] * values[at + phase];
                    }
                    *to++ = total;
                }
            }
        }
        to = other;
        other = values;
        values = to;
        streams *= (size_t)module->leaves;
        samples /= size;
    }
    return values;
}

bool ft_head_taps_split(const HeadTaps *target, const Nesting *nesting, bool strided, size_t lanes,
                        const float *taps, size_t count)
{
    double *values = calloc(2 * nesting->leaves, sizeof *values);
    if (!values) {
        return false;
    }
    const size_t phases = strided ? lanes : 1;
    for (size_t k = 0; k < target->length; k++) {
        for (size_t phase = 0; phase < phases; phase++) {
            for (size_t i = 0; i < nesting->block; i++) {
                const size_t tap = (k * nesting->block + i) * phases + phase;
                values[i] = tap < count ? taps[tap] : 0;
            }
            const double *split = split_block(nesting, values, values + nesting->leaves);
            for (size_t leaf = 0; leaf < nesting->leaves; leaf++) {
                const size_t vector = (strided ? leaf : leaf / lanes) * target->length + k;
                target->taps[vector * lanes + (strided ? phase : leaf % lanes)] =
                    (float)split[leaf];
            }
        }
    }
    free(values);
    return true;
}
