#include "cli/latency/noise.h"

#include <math.h>
#include <stdlib.h>

#include "filters/design/fft.h"

/* Chance lifts one of a million Gaussian values this far about once in 400,000 tries. */
static const double LEAST_DEVIATIONS = 7;
static const double MEDIAN_IN_DEVIATIONS = 0.6745;
static const double MOST_DISAGREEMENT = 0.25;
static const double LEAST_GAIN = 1e-7;

struct Noise {
    size_t length;
    double level;
    Fft *fft;
    float *samples;
    double *spectrum;
    double *work;
};

/* From 0 to 1 (Knuth's MMIX generator, whose high bits are the good ones). */
static double uniform(uint64_t *state)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return ldexp((double)(*state >> 11), -53);
}

static void noise_fill(Noise *noise, uint64_t seed)
{
    const size_t length = noise->length;
    const double size = noise->level * sqrt((double)length);
    for (size_t bin = 0; bin <= length / 2; bin++) {
        const double phase = bin % (length / 2) == 0 ? 0 : 2 * M_PI * uniform(&seed);
        noise->work[2 * bin] = noise->spectrum[2 * bin] = size * cos(phase);
        noise->work[2 * bin + 1] = noise->spectrum[2 * bin + 1] = size * sin(phase);
    }
    fft_inverse(noise->fft, noise->work);
    for (size_t frame = 0; frame < length; frame++) {
        noise->samples[frame] = (float)noise->work[frame];
    }
}

Noise *noise_create(size_t least_length, double level, uint64_t seed)
{
    Noise *noise = calloc(1, sizeof *noise);
    if (!noise) {
        return NULL;
    }
    noise->length = fft_size_for(least_length);
    noise->level = level;
    noise->fft = fft_create(noise->length);
    noise->samples = calloc(noise->length, sizeof(float));
    noise->spectrum = calloc(noise->length + 2, sizeof(double));
    noise->work = calloc(noise->length + 2, sizeof(double));
    if (!noise->fft || !noise->samples || !noise->spectrum || !noise->work) {
        noise_destroy(noise);
        return NULL;
    }
    noise_fill(noise, seed);
    return noise;
}

void noise_destroy(Noise *noise)
{
    if (noise) {
        fft_destroy(noise->fft);
        free(noise->samples);
        free(noise->spectrum);
        free(noise->work);
        free(noise);
    }
}

size_t noise_length(const Noise *noise)
{
    return noise->length;
}

const float *noise_samples(const Noise *noise)
{
    return noise->samples;
}

static double finite_or_zero(float sample)
{
    return isfinite(sample) ? sample : 0;
}

static double noise_energy(const Noise *noise)
{
    return noise->level * noise->level * (double)noise->length;
}

/* As the spectrum is flat, the circular correlation is the impulse response itself. */
static void response_compute(Noise *noise, const float *recording, float *response)
{
    const size_t length = noise->length;
    double *work = noise->work;
    for (size_t frame = 0; frame < length; frame++) {
        work[frame] = (finite_or_zero(recording[length + frame]) +
                       finite_or_zero(recording[2 * length + frame])) /
                      (2 * noise_energy(noise));
    }
    fft_forward(noise->fft, work);
    for (size_t index = 0; index <= length; index += 2) {
        const double *sent = noise->spectrum + index;
        const double real = work[index] * sent[0] + work[index + 1] * sent[1];
        work[index + 1] = work[index + 1] * sent[0] - work[index] * sent[1];
        work[index] = real;
    }
    fft_inverse(noise->fft, work);
    for (size_t frame = 0; frame < length; frame++) {
        response[frame] = (float)work[frame];
    }
}

/* The gain at one delay, from the length of the recording that starts at `start`. */
static double gain_within(const Noise *noise, const float *recording, size_t start, size_t delay)
{
    double sum = 0;
    for (size_t frame = start; frame < start + noise->length; frame++) {
        sum += finite_or_zero(recording[frame]) * noise->samples[(frame - delay) % noise->length];
    }
    return sum / noise_energy(noise);
}

static int doubles_compare(const void *one, const void *other)
{
    const double difference = *(const double *)one - *(const double *)other;
    return (difference > 0) - (difference < 0);
}

/* By the median, so that a long response does not count as noise. */
static double deviation_of(Noise *noise, const float *response)
{
    for (size_t frame = 0; frame < noise->length; frame++) {
        noise->work[frame] = fabsf(response[frame]);
    }
    qsort(noise->work, noise->length, sizeof(double), doubles_compare);
    return noise->work[noise->length / 2] / MEDIAN_IN_DEVIATIONS;
}

Echo noise_find(Noise *noise, const float *recording, float *response)
{
    const size_t length = noise->length;
    response_compute(noise, recording, response);
    size_t peak = 0;
    for (size_t frame = 1; frame < length; frame++) {
        peak = fabsf(response[frame]) > fabsf(response[peak]) ? frame : peak;
    }
    const double gain = response[peak];
    const double deviation = deviation_of(noise, response);
    Echo echo = {ECHO_NONE, peak, gain, 20 * log10(fabs(gain) / deviation)};
    if (!(fabs(gain) > LEAST_GAIN && fabs(gain) > LEAST_DEVIATIONS * deviation)) {
        return echo;
    }
    /* A delay that is longer by a whole length looks the same, but for how the noise began. */
    const double at_first = gain_within(noise, recording, peak, peak);
    const double at_last = gain_within(noise, recording, 2 * length, peak);
    if (at_first / gain < 0.5) {
        echo.verdict = ECHO_TOO_LATE;
    } else if (fabs(at_last - gain) > MOST_DISAGREEMENT * fabs(gain) + deviation) {
        echo.verdict = ECHO_UNSTEADY;
    } else {
        echo.verdict = ECHO_FOUND;
    }
    return echo;
}
