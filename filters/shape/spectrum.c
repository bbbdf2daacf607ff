#include "filters/shape/spectrum.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool spectrum_open(Spectrum *spectrum, size_t length)
{
    const size_t size = fft_size_for(length);
    *spectrum = (Spectrum){fft_create(size), size, calloc(size + 2, sizeof(double))};
    return spectrum->fft && spectrum->bins;
}

void spectrum_close(Spectrum *spectrum)
{
    fft_destroy(spectrum->fft);
    free(spectrum->bins);
}

void spectrum_measure(Spectrum *spectrum, Impulse impulse)
{
    memset(spectrum->bins, 0, spectrum->size * sizeof *spectrum->bins);
    for (size_t tap = 0; tap < impulse.length; tap++) {
        spectrum->bins[tap & (spectrum->size - 1)] += impulse.taps[tap];
    }
    fft_forward(spectrum->fft, spectrum->bins);
}

double spectrum_peak(const Spectrum *spectrum, double up_to)
{
    const size_t last = (size_t)(up_to * (double)spectrum->size);
    double peak = 0;
    for (size_t bin = 0; bin <= last; bin++) {
        const double power = spectrum_power(spectrum, bin);
        peak = power > peak ? power : peak;
    }
    return sqrt(peak);
}
