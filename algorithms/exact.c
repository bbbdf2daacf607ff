#include "algorithms/exact.h"

#include "algorithms/ntt.h"
#include "modules/integers.h"

#include <stdlib.h>
#include <string.h>

enum { MIN_TRANSFORM = 4096 };

typedef struct {
    uint32_t input;
    uint32_t output;
    uint64_t *spectrum;
    bool shared; /* with an earlier path, which owns it */
} Route;

struct Exact {
    Overlap overlap;
    uint32_t inputs;
    uint32_t outputs;
    size_t carried; /* frames from one block to the next: the longest path, less one */
    Ntt ntt;
    uint64_t *spectra; /* one for each input, and then one output's */
    int64_t *carry;    /* for each input or each output, as `overlap` needs */
    size_t route_count;
    Route routes[];
};

/* The sum of the magnitudes of all taps that reach an output: at most 2^(6 + 24 + 31). */
static uint64_t worst_gain(const ExactFilter *filter, uint32_t output)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < filter->path_count; i++) {
        const ExactPath *path = &filter->paths[i];
        for (size_t tap = 0; path->output == output && tap < path->length; tap++) {
            sum += (uint64_t)llabs(path->taps[tap]);
        }
    }
    return sum;
}

int exact_sample_bits(const ExactFilter *filter)
{
    int bits = 32;
    for (uint32_t output = 0; output < filter->outputs; output++) {
        const uint64_t gain = worst_gain(filter, output);
        while (bits > 1 && gain > NTT_MAX_MAGNITUDE >> (bits - 1)) {
            bits--;
        }
    }
    return bits;
}

static bool add_route(Exact *exact, const ExactPath *paths)
{
    const ExactPath *path = &paths[exact->route_count];
    Route *route = &exact->routes[exact->route_count++];
    *route = (Route){path->input, path->output, NULL, false};
    for (const ExactPath *other = paths; other < path; other++) {
        if (other->taps == path->taps && other->length == path->length) {
            route->spectrum = exact->routes[other - paths].spectrum;
            route->shared = true;
            return true;
        }
    }
    route->spectrum = calloc(exact->ntt.size, sizeof *route->spectrum);
    if (!route->spectrum) {
        return false;
    }
    for (size_t tap = 0; tap < path->length; tap++) {
        route->spectrum[tap] = ntt_residue(path->taps[tap]);
    }
    ntt_forward(&exact->ntt, route->spectrum);
    ntt_divide_by_size(&exact->ntt, route->spectrum);
    return true;
}

Exact *exact_new(const ExactFilter *filter, Overlap overlap)
{
    Exact *exact = calloc(1, sizeof *exact + filter->path_count * sizeof exact->routes[0]);
    if (!exact) {
        return NULL;
    }
    size_t length = 1;
    for (size_t i = 0; i < filter->path_count; i++) {
        length = larger(length, filter->paths[i].length);
    }
    const size_t size = larger((size_t)2 << log2_up(length), MIN_TRANSFORM);
    exact->overlap = overlap;
    exact->inputs = filter->inputs;
    exact->outputs = filter->outputs;
    exact->carried = length - 1;
    exact->spectra = calloc(filter->inputs + 1, size * sizeof *exact->spectra);
    exact->carry = calloc(overlap == OVERLAP_SAVE ? filter->inputs : filter->outputs,
                          length * sizeof *exact->carry);
    bool ready = exact->spectra && exact->carry && ntt_make(&exact->ntt, size);
    while (ready && exact->route_count < filter->path_count) {
        ready = add_route(exact, filter->paths);
    }
    if (!ready) {
        exact_free(exact);
        return NULL;
    }
    return exact;
}

void exact_free(Exact *exact)
{
    if (!exact) {
        return;
    }
    for (size_t i = 0; i < exact->route_count; i++) {
        if (!exact->routes[i].shared) {
            free(exact->routes[i].spectrum);
        }
    }
    free(exact->ntt.roots);
    free(exact->spectra);
    free(exact->carry);
    free(exact);
}

size_t exact_block(const Exact *exact)
{
    return exact->ntt.size - exact->carried;
}

/* The block comes first. The transform is cyclic, so what follows the block also comes before it:
 * the past for overlap-save, and silence for overlap-add. */
static void transform_input(Exact *exact, uint32_t channel, const int32_t *input)
{
    const size_t block = exact_block(exact);
    uint64_t *spectrum = exact->spectra + channel * exact->ntt.size;
    for (size_t i = 0; i < block; i++) {
        spectrum[i] = ntt_residue(input[i * exact->inputs + channel]);
    }
    if (exact->overlap == OVERLAP_SAVE) {
        int64_t *past = exact->carry + channel * exact->carried;
        for (size_t i = 0; i < exact->carried; i++) {
            spectrum[block + i] = ntt_residue(past[i]);
            past[i] = ntt_integer(spectrum[block - exact->carried + i]);
        }
    } else {
        memset(spectrum + block, 0, exact->carried * sizeof *spectrum);
    }
    ntt_forward(&exact->ntt, spectrum);
}

static void make_output(Exact *exact, uint32_t channel, int64_t *output)
{
    const size_t size = exact->ntt.size;
    const size_t block = exact_block(exact);
    uint64_t *sum = exact->spectra + exact->inputs * size;
    memset(sum, 0, size * sizeof *sum);
    for (const Route *route = exact->routes; route < exact->routes + exact->route_count; route++) {
        if (route->output == channel) {
            ntt_multiply_add(&exact->ntt, exact->spectra + route->input * size, route->spectrum,
                             sum);
        }
    }
    ntt_inverse(&exact->ntt, sum);
    for (size_t i = 0; i < block; i++) {
        output[i * exact->outputs + channel] = ntt_integer(sum[i]);
    }
    if (exact->overlap == OVERLAP_ADD) {
        int64_t *tail = exact->carry + channel * exact->carried;
        for (size_t i = 0; i < exact->carried; i++) {
            output[i * exact->outputs + channel] += tail[i];
            tail[i] = ntt_integer(sum[block + i]);
        }
    }
}

void exact_process(Exact *exact, const int32_t *input, int64_t *output)
{
    for (uint32_t channel = 0; channel < exact->inputs; channel++) {
        transform_input(exact, channel, input);
    }
    for (uint32_t channel = 0; channel < exact->outputs; channel++) {
        make_output(exact, channel, output);
    }
}
