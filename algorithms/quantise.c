#include "algorithms/quantise.h"

#include "algorithms/transfer.h"

#include <math.h>
#include <stdlib.h>

static bool round_at_shift(const Design *design, Scheme scheme, double *scaled,
                           Quantised *quantised)
{
    for (size_t i = 0; i < design->length; i++) {
        const double tap = ldexp(design->taps[i], quantised->shift);
        scaled[i] = scheme == SCHEME_ROUND_TAPS ? round(tap) * quantised->divisor : tap;
    }
    Subfilters *words = &quantised->words;
    const bool split = subfilters_split(design->nesting, scaled, design->length, words);
    for (size_t i = 0; split && i < words->count * words->length; i++) {
        words->taps[i] = round(words->taps[i]);
    }
    return split;
}

static bool all_fit(const Subfilters *words, int bits)
{
    const double limit = ldexp(1, bits - 1);
    for (size_t i = 0; i < words->count * words->length; i++) {
        if (words->taps[i] < -limit || words->taps[i] >= limit) {
            return false;
        }
    }
    return true;
}

bool quantise(const Design *design, Scheme scheme, Quantised *quantised)
{
    double *scaled = calloc(design->length, sizeof *scaled);
    double largest = 0;
    for (size_t i = 0; i < design->length; i++) {
        largest = fmax(largest, fabs(design->taps[i]));
    }
    int exponent = 0;
    frexp(largest, &exponent);
    /* Where a module halves, the words can be smaller than the taps: by a bit a level at most. */
    *quantised = (Quantised){
        .shift = design->bits - exponent + (int)design->nesting->depth,
        .divisor = scheme == SCHEME_ROUND_TAPS ? subfilters_divisor(design->nesting) : 1,
    };
    while (scaled && round_at_shift(design, scheme, scaled, quantised) &&
           !all_fit(&quantised->words, design->bits)) {
        free(quantised->words.taps);
        quantised->shift--;
    }
    free(scaled);
    return quantised->words.taps != NULL;
}

double quantised_step(const Quantised *quantised)
{
    return ldexp(1, -quantised->shift) / quantised->divisor;
}

static double energy_of(const double *taps, size_t length)
{
    double energy = 0;
    for (size_t i = 0; i < length; i++) {
        energy += taps[i] * taps[i];
    }
    return energy;
}

double design_relative_power(const Design *design, double power)
{
    return power == 0 ? 0 : power / energy_of(design->taps, design->length);
}

bool quantise_effects(const Design *design, const Quantised *quantised, Effects *effects)
{
    Transfer transfer;
    *effects = (Effects){0};
    if (!transfer_find(design->nesting, &quantised->words, &transfer)) {
        return false;
    }
    double *error = calloc(transfer.width, sizeof *error);
    if (error) {
        const double step = quantised_step(quantised);
        transfer_invariant_part(&transfer, error);
        for (size_t i = 0; i < transfer.width; i++) {
            const size_t tap = i - (transfer.block - 1);
            const bool inside = i >= transfer.block - 1 && tap < design->length;
            error[i] = ldexp(error[i] / quantised->divisor, -quantised->shift) -
                       (inside ? design->taps[tap] : 0);
        }
        *effects = (Effects){
            .shift_invariant = transfer_is_pseudocirculant(&transfer),
            .response_error = design_relative_power(design, energy_of(error, transfer.width)),
            .aliasing = design_relative_power(design, transfer_aliasing(&transfer) * step * step),
            .error_taps = error,
            .error_length = transfer.width,
        };
    }
    free(transfer.weights);
    return error != NULL;
}
