/* A double-precision transform of real data, for design and analysis off the audio thread. */
#ifndef FIRTREE_FILTERS_DESIGN_FFT_H
#define FIRTREE_FILTERS_DESIGN_FFT_H

#include <stdbool.h>
#include <stddef.h>

typedef struct Fft Fft;

/* The smallest size of transform that holds `count` values: a power of two, at least 4. */
size_t fft_size_for(size_t count);

/* `size` comes from fft_size_for(). Takes 4 bytes a point; NULL where there is no memory. */
Fft *fft_create(size_t size);
void fft_destroy(Fft *fft);
size_t fft_size(const Fft *fft);

/* In place, in size + 2 doubles: `size` samples become bins 0 to size / 2, each as its real and
 * then its imaginary part. Bin k is the sum of x[n] exp(-2 pi i k n / size). */
void fft_forward(const Fft *fft, double *data);

/* Undoes fft_forward(), its scale included. */
void fft_inverse(const Fft *fft, double *data);

/* A cyclic convolution of `size` samples, in place in size + 2 doubles. False where there is no
 * memory. */
bool fft_convolve(double *samples, size_t size, const double *taps, size_t length);

#endif
