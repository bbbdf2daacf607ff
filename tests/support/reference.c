#include "tests/support/reference.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>

enum { LONGEST_PLAIN_SUM = 64 };

void *must_calloc(size_t count, size_t size)
{
    void *memory = calloc(count ? count : 1, size);
    if (!memory) {
        abort();
    }
    return memory;
}

uint32_t random_next(uint64_t *seed)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    const uint64_t mixed = (*seed ^ (*seed >> 29)) * 0xBF58476D1CE4E5B9U;
    return (uint32_t)(mixed >> 32);
}

size_t random_between(uint64_t *seed, size_t least, size_t most)
{
    return least + random_next(seed) % (most - least + 1);
}

float *make_noise(size_t frames, uint64_t seed)
{
    float *x = must_calloc(frames, sizeof *x);
    for (size_t i = 0; i < frames; i++) {
        x[i] = (float)(random_next(&seed) >> 8) * 0x1p-24F - 0.5F;
    }
    return x;
}

float *make_room(size_t taps, uint64_t seed)
{
    float *h = make_noise(taps, ~seed);
    const double decay = pow(0.01, 1.0 / (double)taps);
    double level = 1;
    double energy = 0;
    for (size_t i = 0; i < taps; i++) {
        h[i] = (float)(h[i] * level);
        energy += (double)h[i] * h[i];
        level *= decay;
    }
    for (size_t i = 0; i < taps; i++) {
        h[i] = (float)(h[i] / sqrt(energy));
    }
    return h;
}

static double complex times(double complex a, double complex b)
{
    const double re = creal(a) * creal(b) - cimag(a) * cimag(b);
    const double im = creal(a) * cimag(b) + cimag(a) * creal(b);
    return re + im * I;
}

/* The textbook decimation in time. `roots[k * stride]` is exp(-2 pi i k / n). */
static void dft(const double complex *in, double complex *out, size_t n, size_t stride,
                const double complex *roots)
{
    if (n == 1) {
        out[0] = in[0];
        return;
    }
    dft(in, out, n / 2, 2 * stride, roots);
    dft(in + stride, out + n / 2, n / 2, 2 * stride, roots);
    for (size_t k = 0; k < n / 2; k++) {
        const double complex odd = times(roots[k * stride], out[k + n / 2]);
        out[k + n / 2] = out[k] - odd;
        out[k] += odd;
    }
}

static void convolve_by_dft(const float *x, size_t frames, const float *h, size_t taps, double *out,
                            size_t out_frames)
{
    size_t n = 2;
    while (n < frames + taps) {
        n *= 2;
    }
    double complex *memory = must_calloc(4 * n, sizeof *memory);
    double complex *roots = memory;
    double complex *time = memory + n;
    double complex *spectrum = memory + 2 * n;
    double complex *response = memory + 3 * n;
    for (size_t k = 0; k < n / 2; k++) {
        const double angle = -2 * M_PI * (double)k / (double)n;
        roots[k] = cos(angle) + sin(angle) * I;
    }
    for (size_t i = 0; i < n; i++) {
        time[i] = i < frames ? x[i] : 0;
    }
    dft(time, spectrum, n, 1, roots);
    for (size_t i = 0; i < n; i++) {
        time[i] = i < taps ? h[i] : 0;
    }
    dft(time, response, n, 1, roots);
    for (size_t k = 0; k < n; k++) {
        spectrum[k] = conj(times(spectrum[k], response[k]));
    }
    dft(spectrum, time, n, 1, roots);
    for (size_t i = 0; i < out_frames && i + 1 < frames + taps; i++) {
        out[i] += creal(time[i]) / (double)n;
    }
    free(memory);
}

void reference_convolve(const float *x, size_t frames, const float *h, size_t taps, size_t delay,
                        double *out, size_t out_frames)
{
    if (delay >= out_frames) {
        return;
    }
    out += delay;
    out_frames -= delay;
    frames = frames < out_frames ? frames : out_frames;
    taps = taps < out_frames ? taps : out_frames;
    if (taps > LONGEST_PLAIN_SUM && frames > LONGEST_PLAIN_SUM) {
        convolve_by_dft(x, frames, h, taps, out, out_frames);
        return;
    }
    for (size_t k = 0; k < taps; k++) {
        for (size_t i = 0; i < frames && i + k < out_frames; i++) {
            out[i + k] += (double)h[k] * x[i];
        }
    }
}

double error_db(const float *got, const double *right, size_t frames)
{
    double error = 0;
    double energy = 0;
    for (size_t i = 0; i < frames; i++) {
        error += (got[i] - right[i]) * (got[i] - right[i]);
        energy += right[i] * right[i];
    }
    return error == 0 ? -400 : 10 * log10(error / energy);
}

double worse_of(double one, double other)
{
    return isnan(one) || one > other ? one : other;
}

double reference_gain_db(const float *h, size_t taps, double frequency)
{
    const double complex step = cexp(-2 * M_PI * frequency * I);
    double complex sum = 0;
    for (size_t i = taps; i-- > 0;) {
        sum = times(sum, step) + h[i];
    }
    return 20 * log10(cabs(sum));
}
