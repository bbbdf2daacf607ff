/* Seeded signals and a double-precision convolution. Nothing here is shared with the product. */
#ifndef FIRTREE_TESTS_REFERENCE_H
#define FIRTREE_TESTS_REFERENCE_H

#include <stddef.h>
#include <stdint.h>

/* Zeroed memory; aborts where there is none. */
void *must_calloc(size_t count, size_t size);

uint32_t random_next(uint64_t *seed);

/* From `least` to `most`, both included. */
size_t random_between(uint64_t *seed, size_t least, size_t most);

/* Uniform in [-0.5, 0.5). The caller frees it. */
float *make_noise(size_t frames, uint64_t seed);

/* Noise of unit energy that decays by 40 dB. The caller frees it. */
float *make_room(size_t taps, uint64_t seed);

/* Adds the first `out_frames` of x * h, delayed by `delay`, to `out`. */
void reference_convolve(const float *x, size_t frames, const float *h, size_t taps, size_t delay,
                        double *out, size_t out_frames);

/* The energy of `got - right` against that of `right`, in dB; -400 where they are equal. */
double error_db(const float *got, const double *right, size_t frames);

/* The larger of two errors. Unlike fmax(), it keeps a NaN, so that no test passes over one. */
double worse_of(double one, double other);

/* The gain of taps at a frequency given as a fraction of the sample rate, in dB. */
double reference_gain_db(const float *h, size_t taps, double frequency);

#endif
