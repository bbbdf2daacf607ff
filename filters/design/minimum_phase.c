#include "filters/design/minimum_phase.h"

#include <math.h>
#include <stdlib.h>

/* Zeros near the unit circle make the cepstrum long, and what wraps round bends the response. So
 * the transform is as many times longer than the taps as time and memory allow. */
enum { MOST_PADDING = 256, AFFORDABLE_SIZE = 1 << 22, LEAST_PADDING = 4, LARGEST_SIZE = 1 << 25 };

/* Against the peak: -160 dB, which is under the rounding of the taps. */
static const double LEAST_POWER = 1e-16;

void minimum_phase_from_log_gain(const Fft *fft, double *data)
{
    const size_t size = fft_size(fft);
    fft_inverse(fft, data);
    for (size_t n = 1; n < size / 2; n++) {
        data[n] *= 2;
        data[size - n] = 0;
    }
    fft_forward(fft, data);
    for (size_t i = 0; i <= size; i += 2) {
        const double gain = exp(data[i]);
        const double phase = data[i + 1];
        data[i] = gain * cos(phase);
        data[i + 1] = gain * sin(phase);
    }
    fft_inverse(fft, data);
}

static size_t transform_size(size_t length)
{
    size_t size = fft_size_for(length) * MOST_PADDING;
    while (size > AFFORDABLE_SIZE && size / 2 >= length * LEAST_PADDING) {
        size /= 2;
    }
    return size > LARGEST_SIZE && length <= LARGEST_SIZE ? LARGEST_SIZE : size;
}

/* False for silence, which has no logarithm. */
static bool take_log_gain(double *bins, size_t size)
{
    double peak = 0;
    for (size_t i = 0; i <= size; i += 2) {
        bins[i] = bins[i] * bins[i] + bins[i + 1] * bins[i + 1];
        bins[i + 1] = 0;
        peak = fmax(peak, bins[i]);
    }
    if (peak == 0) {
        return false;
    }
    /* A zero that falls right on a bin would count as if it filled the bin. The mean logarithm
     * about a simple zero is had with 1 / (2 pi) of its neighbours' gain. */
    double before = bins[2];
    for (size_t i = 0; i <= size; i += 2) {
        const double power = bins[i];
        const double beside = fmin(before, i < size ? bins[i + 2] : before) / (4 * M_PI * M_PI);
        bins[i] = 0.5 * log(fmax(fmax(power, beside), peak * LEAST_POWER));
        before = power;
    }
    return true;
}

bool minimum_phase_convert(float *taps, size_t length)
{
    if (length < 2) {
        return true;
    }
    const size_t size = transform_size(length);
    Fft *fft = fft_create(size);
    double *data = calloc(size + 2, sizeof(double));
    const bool ready = fft && data;
    if (ready) {
        for (size_t n = 0; n < length; n++) {
            data[n] = taps[n];
        }
        fft_forward(fft, data);
        if (take_log_gain(data, size)) {
            minimum_phase_from_log_gain(fft, data);
            for (size_t n = 0; n < length; n++) {
                taps[n] = (float)data[n];
            }
        }
    }
    free(data);
    fft_destroy(fft);
    return ready;
}
