#include "algorithms/transfer.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Relative to the largest weight. Rounding subfilters to 32 bits shows well above it. */
#define ROUND_OFF 1e-12

/* Adds what one output hears by way of one leaf, whose own row for that moment is `heard`. */
static void add_row(const Module *module, int leaf, double gain, const double *heard, size_t width,
                    double *row)
{
    const size_t size = (size_t)module->size;
    for (size_t j = 0; j < 2 * size - 1; j++) {
        const double weight = gain * module->pre[leaf][j];
        for (size_t age = 0; weight != 0 && age < width; age++) {
            row[age * size + 2 * size - 2 - j] += weight * heard[age];
        }
    }
}

static void add_leaf(const Module *module, int leaf, const Transfer *inner, Transfer *outer)
{
    const size_t size = (size_t)module->size;
    for (size_t output = 0; output < outer->block; output++) {
        for (size_t delay = 0; delay < 2; delay++) {
            const bool late = output / size < delay;
            const size_t moment = late ? inner->block - 1 : output / size - delay;
            add_row(module, leaf, module->post[output % size][delay][leaf],
                    inner->weights + moment * inner->width, inner->width,
                    outer->weights + output * outer->width + (late ? outer->block : 0));
        }
    }
}

static Transfer shape_at(const Nesting *nesting, size_t level, size_t subfilter_length)
{
    if (level == nesting->depth) {
        return (Transfer){1, subfilter_length, NULL};
    }
    const size_t size = (size_t)nesting->modules[level].size;
    const Transfer inner = shape_at(nesting, level + 1, subfilter_length);
    return (Transfer){size * inner.block, size * (inner.width + 2 * inner.block + 1), NULL};
}

static bool find_at(const Nesting *nesting, const Subfilters *subfilters, size_t level,
                    size_t index, Transfer *transfer)
{
    *transfer = shape_at(nesting, level, subfilters->length);
    transfer->weights = calloc(transfer->block, transfer->width * sizeof *transfer->weights);
    if (!transfer->weights) {
        return false;
    }
    if (level == nesting->depth) {
        memcpy(transfer->weights, subfilters->taps + index * subfilters->length,
               subfilters->length * sizeof *transfer->weights);
        return true;
    }
    const Module *module = &nesting->modules[level];
    for (int leaf = 0; leaf < module->leaves; leaf++) {
        Transfer inner;
        if (!find_at(nesting, subfilters, level + 1, index * module->leaves + leaf, &inner)) {
            free(transfer->weights);
            transfer->weights = NULL;
            return false;
        }
        add_leaf(module, leaf, &inner, transfer);
        free(inner.weights);
    }
    return true;
}

bool transfer_find(const Nesting *nesting, const Subfilters *subfilters, Transfer *transfer)
{
    return find_at(nesting, subfilters, 0, 0, transfer);
}

/* Tap `tap` of the impulse response that one output of the block sees. A row ends in a block
 * of zeros, so no tap lies past `width`. */
static double tap_seen(const Transfer *transfer, size_t output, size_t tap)
{
    return tap < output ? 0 : transfer->weights[output * transfer->width + tap - output];
}

static double mean_tap(const Transfer *transfer, size_t tap)
{
    double sum = 0;
    for (size_t output = 0; output < transfer->block; output++) {
        sum += tap_seen(transfer, output, tap);
    }
    return sum / (double)transfer->block;
}

void transfer_invariant_part(const Transfer *transfer, double *taps)
{
    for (size_t tap = 0; tap < transfer->width; tap++) {
        taps[tap] = mean_tap(transfer, tap);
    }
}

double transfer_aliasing(const Transfer *transfer)
{
    double energy = 0;
    for (size_t tap = 0; tap < transfer->width; tap++) {
        const double mean = mean_tap(transfer, tap);
        for (size_t output = 0; output < transfer->block; output++) {
            const double deviation = tap_seen(transfer, output, tap) - mean;
            energy += deviation * deviation;
        }
    }
    return energy / (double)transfer->block;
}

bool transfer_is_pseudocirculant(const Transfer *transfer)
{
    double largest = 0;
    double worst = 0;
    for (size_t output = 0; output < transfer->block; output++) {
        for (size_t tap = 0; tap < transfer->width; tap++) {
            const double seen = tap_seen(transfer, output, tap);
            largest = fmax(largest, fabs(seen));
            worst = fmax(worst, fabs(seen - tap_seen(transfer, 0, tap)));
        }
    }
    return worst <= ROUND_OFF * largest;
}
