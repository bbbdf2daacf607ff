/* The samples, taken in pairs, are a complex polynomial. Block b of any level is its remainder
 * modulo x^2h - w(b)^2, and splits into the remainders modulo x^h - w(b) and x^h + w(b), where
 * w(b) = exp(-i pi 0.b0b1b2...). A block thus has one twiddle, and memory is read in order. */
#include "filters/design/fft.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    double re, im;
} Complex;

struct Fft {
    size_t size;
    Complex even_roots[]; /* w(0), w(2), w(4), ... */
};

static inline Complex plus(Complex a, Complex b)
{
    return (Complex){a.re + b.re, a.im + b.im};
}

static inline Complex minus(Complex a, Complex b)
{
    return (Complex){a.re - b.re, a.im - b.im};
}

static inline Complex times(Complex a, Complex b)
{
    return (Complex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

static inline Complex scaled(Complex a, double factor)
{
    return (Complex){a.re * factor, a.im * factor};
}

static inline Complex conjugate(Complex a)
{
    return (Complex){a.re, -a.im};
}

static inline Complex times_minus_i(Complex a)
{
    return (Complex){a.im, -a.re};
}

static inline Complex root(const Fft *fft, size_t block)
{
    const Complex even = fft->even_roots[block / 2];
    return block % 2 ? times_minus_i(even) : even;
}

size_t fft_size_for(size_t count)
{
    size_t size = 4;
    while (size < count) {
        size *= 2;
    }
    return size;
}

Fft *fft_create(size_t size)
{
    Fft *fft = calloc(1, sizeof(Fft) + size / 4 * sizeof(Complex));
    if (!fft) {
        return NULL;
    }
    fft->size = size;
    fft->even_roots[0] = (Complex){1, 0};
    for (size_t known = 1; known < size / 4; known *= 2) {
        const double angle = -M_PI / (4.0 * known);
        const Complex step = {cos(angle), sin(angle)};
        for (size_t i = 0; i < known; i++) {
            fft->even_roots[known + i] = times(fft->even_roots[i], step);
        }
    }
    return fft;
}

void fft_destroy(Fft *fft)
{
    free(fft);
}

size_t fft_size(const Fft *fft)
{
    return fft->size;
}

/* Two levels a pass, depth first so that the small blocks stay in the cache. */
static void split(const Fft *fft, Complex *x, size_t count, size_t block)
{
    const Complex outer = root(fft, block);
    if (count == 2) {
        const Complex high = times(x[1], outer);
        x[1] = minus(x[0], high);
        x[0] = plus(x[0], high);
        return;
    }
    const Complex inner = fft->even_roots[block];
    const Complex both = times(outer, inner);
    const size_t quarter = count / 4;
    for (Complex *p = x; p < x + quarter; p++) {
        const Complex a = p[0];
        const Complex b = times(p[quarter], inner);
        const Complex c = times(p[2 * quarter], outer);
        const Complex d = times(p[3 * quarter], both);
        const Complex turned = times_minus_i(minus(b, d));
        p[0] = plus(plus(a, c), plus(b, d));
        p[quarter] = minus(plus(a, c), plus(b, d));
        p[2 * quarter] = plus(minus(a, c), turned);
        p[3 * quarter] = minus(minus(a, c), turned);
    }
    for (size_t i = 0; i < 4 && quarter > 1; i++) {
        split(fft, x + i * quarter, quarter, 4 * block + i);
    }
}

static void reverse_index_bits(Complex *x, size_t count)
{
    for (size_t i = 1, mirror = 0; i < count; i++) {
        mirror ^= count - (count >> (__builtin_ctzll(i) + 1));
        if (i < mirror) {
            const Complex kept = x[i];
            x[i] = x[mirror];
            x[mirror] = kept;
        }
    }
}

/* Turns the spectrum of the pairs into that of the samples, in bit-reversed order, where bins k
 * and -k mirror each other within an octave of places. On conjugated data it undoes itself. */
static void untangle(const Fft *fft, Complex *x, double scale)
{
    for (size_t first = 1; first < fft->size / 2; first *= 2) {
        for (size_t i = first, j = 2 * first - 1; i <= j; i++, j--) {
            const Complex even = plus(x[i], conjugate(x[j]));
            const Complex odd = times(times_minus_i(minus(x[i], conjugate(x[j]))), root(fft, i));
            x[i] = scaled(plus(even, odd), scale / 2);
            x[j] = scaled(conjugate(minus(even, odd)), scale / 2);
        }
    }
}

void fft_forward(const Fft *fft, double *data)
{
    Complex *x = (Complex *)data;
    const size_t count = fft->size / 2;
    split(fft, x, count, 0);
    untangle(fft, x, 1);
    reverse_index_bits(x, count);
    x[count] = (Complex){x[0].re - x[0].im, 0};
    x[0] = (Complex){x[0].re + x[0].im, 0};
}

static void conjugate_all(Complex *x, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        x[i].im = -x[i].im;
    }
}

/* The transpose of split(), which takes its input in bit-reversed order. */
static void join(const Fft *fft, Complex *x, size_t count, size_t block)
{
    const Complex outer = root(fft, block);
    if (count == 2) {
        const Complex difference = minus(x[0], x[1]);
        x[0] = plus(x[0], x[1]);
        x[1] = times(difference, outer);
        return;
    }
    const size_t quarter = count / 4;
    for (size_t i = 0; i < 4 && quarter > 1; i++) {
        join(fft, x + i * quarter, quarter, 4 * block + i);
    }
    const Complex inner = fft->even_roots[block];
    const Complex both = times(outer, inner);
    for (Complex *p = x; p < x + quarter; p++) {
        const Complex low_sum = plus(p[0], p[quarter]);
        const Complex low_difference = minus(p[0], p[quarter]);
        const Complex high_sum = plus(p[2 * quarter], p[3 * quarter]);
        const Complex turned = times_minus_i(minus(p[2 * quarter], p[3 * quarter]));
        p[0] = plus(low_sum, high_sum);
        p[quarter] = times(plus(low_difference, turned), inner);
        p[2 * quarter] = times(minus(low_sum, high_sum), outer);
        p[3 * quarter] = times(minus(low_difference, turned), both);
    }
}

void fft_inverse(const Fft *fft, double *data)
{
    Complex *x = (Complex *)data;
    const size_t count = fft->size / 2;
    x[0] = scaled((Complex){x[0].re + x[count].re, x[0].re - x[count].re}, 0.5 / count);
    conjugate_all(x, count);
    reverse_index_bits(x, count);
    untangle(fft, x, 1.0 / count);
    join(fft, x, count, 0);
    conjugate_all(x, count);
}

bool fft_convolve(double *samples, size_t size, const double *taps, size_t length)
{
    Fft *fft = fft_create(size);
    double *other = calloc(size + 2, sizeof(double));
    const bool ready = fft && other;
    if (ready) {
        memcpy(other, taps, length * sizeof(double));
        fft_forward(fft, other);
        fft_forward(fft, samples);
        for (size_t i = 0; i <= size; i += 2) {
            const double re = samples[i] * other[i] - samples[i + 1] * other[i + 1];
            samples[i + 1] = samples[i] * other[i + 1] + samples[i + 1] * other[i];
            samples[i] = re;
        }
        fft_inverse(fft, samples);
    }
    free(other);
    fft_destroy(fft);
    return ready;
}
