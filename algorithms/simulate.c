#include "algorithms/simulate.h"

#include "algorithms/distributed.h"
#include "algorithms/sections.h"
#include "modules/integers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The noise repeats after about this many frames, so that no run-in is needed. */
enum { PERIOD = 8192 };

/* Below this share of the output's power, a difference is the check's own round-off. */
#define NOTHING 1e-26

typedef struct {
    const Subfilters *words;
    Simulation *simulation;
} Run;

static int widest_input(const Nesting *nesting)
{
    double gain = 1;
    for (const Module *module = nesting->modules; module < nesting->modules + nesting->depth;
         module++) {
        double greatest = 0;
        for (int leaf = 0; leaf < module->leaves; leaf++) {
            double sum = 0;
            for (int j = 0; j < 2 * module->size - 1; j++) {
                sum += fabsf(module->pre[leaf][j]);
            }
            greatest = fmax(greatest, sum);
        }
        gain *= greatest;
    }
    return bits_to_hold((int64_t)gain * INT16_MAX);
}

static firtree_status filter_section(const void *context, const Section *section)
{
    double *samples = section->samples;
    const size_t frames = section->frames;
    const Run *run = context;
    Simulation *simulation = run->simulation;
    const size_t length = run->words->length;
    const size_t start = frames - (length - 1) % frames;
    Distributed filter;
    int64_t *input = calloc(length - 1 + 2 * frames, sizeof *input);
    bool done =
        distributed_make(&filter, run->words->taps + section->index * length, length) && input;
    if (done) {
        int64_t *output = input + length - 1 + frames;
        for (size_t i = 0; i < length - 1 + frames; i++) {
            input[i] = (int64_t)samples[(start + i) % frames];
        }
        done = distributed_filter(&filter, simulation->input_bits, input, output, frames);
        for (size_t i = 0; i < frames; i++) {
            samples[i] = (double)output[i];
        }
        simulation->tables += filter.table_count;
        simulation->entry_bits = (int)larger(simulation->entry_bits, filter.entry_bits);
    }
    free(filter.tables);
    free(input);
    return done ? FIRTREE_OK : FIRTREE_NO_MEMORY;
}

/* Returns the noise's energy. */
static double fill_with_noise(double *samples, size_t frames)
{
    uint64_t state = 1;
    double energy = 0;
    for (size_t i = 0; i < frames; i++) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        samples[i] = (double)((state >> 32) % (2 * INT16_MAX + 1)) - INT16_MAX;
        energy += samples[i] * samples[i];
    }
    return energy;
}

/* Takes the noise through `taps`, which start `lead` frames early, away from `rest`. Returns the
 * energy that is left. */
static double subtract(const double *noise, size_t frames, const double *taps, size_t length,
                       size_t lead, double *rest)
{
    for (size_t tap = 0, delay = frames - lead; tap < length; tap++, delay++) {
        delay = delay < frames ? delay : 0;
        for (size_t i = 0; i < delay; i++) {
            rest[i] -= taps[tap] * noise[frames - delay + i];
        }
        for (size_t i = delay; i < frames; i++) {
            rest[i] -= taps[tap] * noise[i - delay];
        }
    }
    double energy = 0;
    for (size_t i = 0; i < frames; i++) {
        energy += rest[i] * rest[i];
    }
    return energy;
}

static double above_round_off(const Design *design, double power)
{
    const double relative = design_relative_power(design, power);
    return relative < NOTHING ? 0 : relative;
}

bool simulate(const Design *design, const Quantised *quantised, const Effects *effects,
              Simulation *simulation)
{
    const size_t block = design->nesting->block;
    const size_t frames = round_up(PERIOD, block);
    double *noise = calloc(2 * frames, sizeof *noise);
    if (!noise) {
        return false;
    }
    double *output = noise + frames;
    const double energy = fill_with_noise(noise, frames);
    memcpy(output, noise, frames * sizeof *output);

    *simulation = (Simulation){.input_bits = widest_input(design->nesting)};
    const Run run = {&quantised->words, simulation};
    Levels levels;
    const Sections sections = {&levels, filter_section, &run};
    const Section whole = {.samples = output, .frames = frames};
    const bool done =
        levels_parse(&levels, design->tree) && sections_run(&sections, &whole, 1) == FIRTREE_OK;
    if (done) {
        const double step = quantised_step(quantised);
        for (size_t i = 0; i < frames; i++) {
            output[i] *= step;
        }
        const double error = subtract(noise, frames, design->taps, design->length, 0, output);
        const double aliasing =
            subtract(noise, frames, effects->error_taps, effects->error_length, block - 1, output);
        simulation->error = above_round_off(design, error / energy);
        simulation->aliasing = above_round_off(design, aliasing / energy);
    }
    free(noise);
    return done;
}
