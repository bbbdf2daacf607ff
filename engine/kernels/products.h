/* The products of a stage's spectra. Whichever way a sum is reached, its terms come in the same
 * order, so its bits do not depend on when a filter began to play. */
#ifndef FIRTREE_KERNELS_PRODUCTS_H
#define FIRTREE_KERNELS_PRODUCTS_H

#include "engine/kernels/complex.h"

/* One run's spectra. Offsets are in floats. */
typedef struct {
    const float *inputs;
    const float *taps;
    int bundle_bits;
    size_t taps_pitch; /* from one bundle to the next */
    size_t bundle_mask;
    size_t inputs_gap; /* from the end of one to the start of the next */
    size_t taps_gap;
    ptrdiff_t input_stride; /* from one partition to the next */
    ptrdiff_t taps_stride;
    ptrdiff_t ring_size;
    ptrdiff_t newest; /* its offset in a ring */
    ptrdiff_t first;
    ptrdiff_t count;
    ptrdiff_t heard; /* the age of the first spectrum that is unheard, or past the run */
    size_t ahead;
    bool opens;
} Walk;

INLINE Walk walk_of(const Products *products, const Run *run, size_t ahead)
{
    const int64_t heard = products->job + 1 - products->first_jobs[run->input];
    const ptrdiff_t stride = (ptrdiff_t)products->stride;
    return (Walk){
        .inputs =
            products->inputs + products->stride * products->depth * products->bundles * run->input,
        .taps = products->taps + stride * run->place,
        .bundle_bits = products->bundle_bits,
        .taps_pitch = products->stride * products->places,
        .bundle_mask = products->bundle - 1,
        .inputs_gap = products->stride * products->depth - 2 * products->bundle,
        .taps_gap = products->stride * products->places - 2 * products->bundle,
        .input_stride = stride,
        .taps_stride = stride * run->spacing,
        .ring_size = stride * (ptrdiff_t)products->depth,
        .newest = stride * (ptrdiff_t)products->newest,
        .first = run->first,
        .count = run->end - run->first,
        .heard = (ptrdiff_t)(heard < run->end ? heard : run->end),
        .ahead = ahead,
        .opens = run->opens,
    };
}

/* Some bins of a run, on their way from newer inputs to older ones. */
typedef struct {
    const float *input;
    const float *taps; /* of the partition that the input meets in this job */
    const float *ring;
    const float *ring_end;
} Cursor;

INLINE Cursor cursor_at(const Walk *walk, size_t bin, ptrdiff_t age)
{
    const float *ring = walk->inputs + bin_place(walk->bundle_bits, (size_t)walk->ring_size, bin);
    const ptrdiff_t offset = walk->newest + age * walk->input_stride;
    return (Cursor){ring + (offset < walk->ring_size ? offset : offset - walk->ring_size),
                    walk->taps + bin_place(walk->bundle_bits, walk->taps_pitch, bin) +
                        (age - walk->first) * walk->taps_stride,
                    ring, ring + walk->ring_size};
}

/* Moves on by `bins`, to `bin`, which may be the first of the next bundle. */
INLINE void cursor_on(Cursor *cursor, const Walk *walk, size_t bins, size_t bin)
{
    const bool next = (bin & walk->bundle_mask) == 0;
    const size_t inputs = 2 * bins + (next ? walk->inputs_gap : 0);
    cursor->input += inputs;
    cursor->ring += inputs;
    cursor->ring_end += inputs;
    cursor->taps += 2 * bins + (next ? walk->taps_gap : 0);
}

/* With few registers, gcc would else reorder the products, and spill the sums. */
INLINE void hold_sum(Complex *sum)
{
    if (REGISTERS < 32) {
        KEEP_IN_REGISTER(sum->re);
        KEEP_IN_REGISTER(sum->im);
    }
}

INLINE void add_product(Complex *sum, Complex x, const float *taps)
{
    Complex h;
    load_spectrum(1, &h, taps);
    sum->re = vec_madd(x.re, h.re, sum->re);
    sum->im = vec_madd(x.re, h.im, sum->im);
    hold_sum(sum);
    sum->re = vec_nmadd(x.im, h.im, sum->re);
    sum->im = vec_madd(x.im, h.re, sum->im);
    hold_sum(sum);
}

INLINE void clear_vectors(int count, Complex *x)
{
    UNROLLED_FOR (int v = 0; v < count; v++) {
        x[v] = (Complex){vec_splat(0), vec_splat(0)};
    }
}

/* Each run has a sum of its own first, which keeps the round-off of a large matrix low. */
INLINE void add_vectors(int count, Complex *x, SplitView source, size_t at, size_t stride)
{
    UNROLLED_FOR (int v = 0; v < count; v++) {
        x[v].re += vec_load(source.re + at + v * stride);
        x[v].im += vec_load(source.im + at + v * stride);
    }
}

/* Multiplies `width` vectors of one input spectrum, and moves on. In the next jobs it meets the
 * next partitions; only the jobs from `first` up to `end` have one. */
INLINE void add_spectrum(int jobs, int first, int end, int width, bool ahead, Complex *sums,
                         Cursor *cursor, const Walk *walk)
{
    const ptrdiff_t stride = walk->taps_stride;
    if (ahead && walk->opens) {
        prefetch(cursor->input + walk->ahead, 2 * width * LANES);
    }
    if (ahead) {
        prefetch(cursor->taps + walk->ahead, 2 * width * LANES);
    }
    UNROLLED_FOR (int v = 0; v < width; v++) {
        Complex x;
        load_spectrum(1, &x, cursor->input + 2 * v * LANES);
        UNROLLED_FOR (int job = 0; job < jobs; job++) {
            if (job >= first && job < end) {
                add_product(&sums[job * width + v], x, cursor->taps + job * stride + 2 * v * LANES);
            }
        }
    }
    cursor->input += walk->input_stride;
    cursor->input = cursor->input == cursor->ring_end ? cursor->ring : cursor->input;
    cursor->taps += stride;
    /* Or else gcc keeps the taps for the next round, in registers that the sums need. */
    __asm__("" : "+r"(cursor->taps));
}

/* Where sums start from: spectra in groups, or planes, or else nothing. */
typedef struct {
    SplitView values;
    size_t spacing; /* floats for each bin: 2 in a spectrum, 1 in planes, and 0 for zeros */
} Start;

/* This job's products of the partitions from `age` up to `end`. */
INLINE void multiply_partitions(bool ahead, const Walk *walk, Start start, Split target, size_t at,
                                size_t end_bin, ptrdiff_t age, ptrdiff_t end)
{
    for (Cursor next = cursor_at(walk, at, age); at < end_bin;
         at += GROUP, cursor_on(&next, walk, GROUP, at)) {
        Complex sums[GROUP_VECTORS];
        clear_vectors(GROUP_VECTORS, sums);
        if (ahead && start.spacing == 2) {
            prefetch(start.values.re + 2 * at + 2 * GROUP_FLOATS, GROUP_FLOATS);
        }
        Cursor cursor = next;
        for (ptrdiff_t left = end - age; left > 0; left--) {
            add_spectrum(1, 0, 1, GROUP_VECTORS, ahead, sums, &cursor, walk);
        }
        if (start.spacing > 0) {
            add_vectors(GROUP_VECTORS, sums, start.values, at * start.spacing,
                        start.spacing * LANES);
        }
        store_vectors(GROUP_VECTORS, target, sums, at, LANES);
    }
}

/* A `plain` run starts at partition 0, has been heard in full, and is no shorter than a sweep. */
INLINE void sweep_vectors(int jobs, int width, bool plain, bool prefetches, Complex *sums,
                          const Walk *walk, Cursor cursor, ptrdiff_t lead)
{
    if (!plain) {
        for (ptrdiff_t at = -lead; at < walk->heard - walk->first; at++) {
            const ptrdiff_t left = walk->count - at;
            add_spectrum(jobs, at < 0 ? (int)-at : 0, left < jobs ? (int)left : jobs, width,
                         prefetches, sums, &cursor, walk);
        }
        return;
    }
    const float *end = cursor.taps + (walk->count - jobs + 1) * walk->taps_stride;
    do {
        add_spectrum(jobs, 0, jobs, width, prefetches, sums, &cursor, walk);
    } while (cursor.taps < end);
    UNROLLED_FOR (int left = jobs - 1; left > 0; left--) {
        add_spectrum(jobs, 0, left, width, prefetches, sums, &cursor, walk);
    }
}

/* Half of the registers hold sums, so the more jobs there are, the fewer bins go at once. */
INLINE void sweep_run(int jobs, bool plain, bool prefetches, bool add, const Walk *walk,
                      Split target, float *carried, size_t spectrum, size_t at, size_t end)
{
    const int width = REGISTERS / 4 / jobs;
    const size_t bins = (size_t)width * LANES;
    /* Newer inputs than the run's own meet it in the later jobs. */
    const ptrdiff_t lead = plain ? 0 : walk->first < jobs ? walk->first : jobs - 1;
    for (Cursor cursor = cursor_at(walk, at, walk->first - lead); at < end;
         at += bins, cursor_on(&cursor, walk, bins, at)) {
        Complex sums[REGISTERS / 4];
        clear_vectors(jobs * width, sums);
        UNROLLED_FOR (int job = 1; job < jobs; job++) {
            if (prefetches && !add) {
                prefetch(carried + (job - 1) * spectrum + 2 * at + GROUP_FLOATS, 2 * width * LANES);
            }
        }
        sweep_vectors(jobs, width, plain, prefetches, sums, walk, cursor, lead);
        if (add) {
            add_vectors(width, sums, view_of(target), at, LANES);
            UNROLLED_FOR (int job = 1; job < jobs; job++) {
                const float *from = carried + (job - 1) * spectrum + 2 * at;
                add_vectors(width, sums + job * width, (SplitView){from, from + LANES}, 0,
                            2 * LANES);
            }
        }
        store_vectors(width, target, sums, at, LANES);
        UNROLLED_FOR (int job = 1; job < jobs; job++) {
            store_spectrum(width, carried + (job - 1) * spectrum + 2 * at, sums + job * width);
        }
    }
}

INLINE void sweep_runs(int jobs, const Products *products, const Sum *sum, Split target, size_t at,
                       size_t end)
{
    const size_t spectrum = 2 * products->bins;
    float *carried = sum->carried;
    for (const Run *run = sum->runs; run < sum->runs + sum->run_count; run++) {
        const Walk walk = walk_of(products, run, products->ahead[0]);
        const bool add = run > sum->runs;
        if (walk.first > 0 || walk.heard < walk.count || walk.count < jobs) {
            sweep_run(jobs, false, true, add, &walk, target, carried, spectrum, at, end);
        } else if (walk.ahead) {
            sweep_run(jobs, true, true, add, &walk, target, carried, spectrum, at, end);
        } else {
            sweep_run(jobs, true, false, add, &walk, target, carried, spectrum, at, end);
        }
    }
}

static __attribute__((noinline)) void sweep_for_two(const Products *products, const Sum *sum,
                                                    Split target, size_t at, size_t end)
{
    sweep_runs(2, products, sum, target, at, end);
}

static __attribute__((noinline)) void sweep_for_four(const Products *products, const Sum *sum,
                                                     Split target, size_t at, size_t end)
{
    sweep_runs(MAX_SWEEP, products, sum, target, at, end);
}

/* Every run's partitions from `first` up to `end`. */
static void multiply_runs(const Products *products, const Sum *sum, Start start, Split target,
                          size_t at, size_t end_bin, ptrdiff_t first, ptrdiff_t end)
{
    for (const Run *run = sum->runs; run < sum->runs + sum->run_count; run++) {
        const Walk walk = walk_of(products, run, products->ahead[end < MAX_SWEEP ? end : 0]);
        const ptrdiff_t age = first > walk.first ? first : walk.first;
        const ptrdiff_t stop = end < walk.heard ? end : walk.heard;
        if (age >= stop && start.spacing == 1) {
            continue;
        }
        if (walk.ahead) {
            multiply_partitions(true, &walk, start, target, at, end_bin, age, stop);
        } else {
            multiply_partitions(false, &walk, start, target, at, end_bin, age, stop);
        }
        start = (Start){view_of(target), 1};
    }
}

static void multiply(const Products *products, const Sum *sum, Split target, size_t at, size_t bins,
                     size_t since)
{
    const size_t end = at + bins;
    Start start = {{NULL, NULL}, 0};
    if (products->sweep == 1) {
        multiply_runs(products, sum, start, target, at, end, 0, PTRDIFF_MAX);
        return;
    }
    if (since == 0) {
        (products->sweep == 2 ? sweep_for_two : sweep_for_four)(products, sum, target, at, end);
        return;
    }
    if (products->job - (int64_t)since >= sum->first_job) {
        const float *carried = sum->carried + (since - 1) * 2 * products->bins;
        start = (Start){{carried, carried + LANES}, 2};
    } else { /* After a start or a silence there has been no sweep. */
        multiply_runs(products, sum, start, target, at, end, (ptrdiff_t)since, PTRDIFF_MAX);
        start = (Start){view_of(target), 1};
    }
    multiply_runs(products, sum, start, target, at, end, 0, (ptrdiff_t)since);
}

#endif
