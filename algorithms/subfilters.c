#include "algorithms/subfilters.h"

#include "modules/integers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static Subfilters split_once(const Module *module, const Subfilters *outer)
{
    const size_t size = (size_t)module->size;
    const size_t leaves = (size_t)module->leaves;
    Subfilters inner = {outer->count * leaves, outer->length / size, NULL};
    inner.taps = calloc(inner.count * inner.length, sizeof *inner.taps);
    for (size_t i = 0; inner.taps && i < inner.count; i++) {
        const double *phases = outer->taps + i / leaves * outer->length;
        for (size_t tap = 0; tap < inner.length; tap++) {
            for (size_t phase = 0; phase < size; phase++) {
                inner.taps[i * inner.length + tap] +=
                    module->split[i % leaves][phase] * phases[tap * size + phase];
            }
        }
    }
    return inner;
}

bool subfilters_split(const Nesting *nesting, const double *taps, size_t length,
                      Subfilters *subfilters)
{
    Subfilters level = {1, round_up(length, nesting->block), NULL};
    level.taps = calloc(level.length, sizeof *level.taps);
    if (level.taps) {
        memcpy(level.taps, taps, length * sizeof *taps);
    }
    for (size_t i = 0; level.taps && i < nesting->depth; i++) {
        const Subfilters inner = split_once(&nesting->modules[i], &level);
        free(level.taps);
        level = inner;
    }
    *subfilters = level;
    return level.taps != NULL;
}

static bool makes_whole(const double *weights, size_t size, unsigned factor)
{
    for (size_t phase = 0; phase < size; phase++) {
        if (fabs(remainder(weights[phase] * factor, 1)) > 1e-6) {
            return false;
        }
    }
    return true;
}

unsigned subfilter_divisor(const double *weights, size_t size, unsigned unit)
{
    unsigned divisor = unit;
    while (!makes_whole(weights, size, divisor)) {
        divisor += unit;
    }
    return divisor;
}

unsigned subfilters_divisor(const Nesting *nesting)
{
    unsigned divisor = 1;
    for (size_t i = 0; i < nesting->depth; i++) {
        const Module *module = &nesting->modules[i];
        unsigned common = 1;
        for (int leaf = 0; leaf < module->leaves; leaf++) {
            common = subfilter_divisor(module->split[leaf], (size_t)module->size, common);
        }
        divisor *= common;
    }
    return divisor;
}
