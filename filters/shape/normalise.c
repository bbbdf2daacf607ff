#include "filters/shape/normalise.h"

#include <math.h>

#include "filters/memory.h"
#include "filters/response.h"
#include "filters/shape/spectrum.h"

static const double lowest_heard = 20; /* Hz */
static const double highest_heard = 20000;

bool taps_peak_gain(const Taps *taps, double *gain, Report *report)
{
    firtree_filter *view = taps_view(taps, report);
    Response *response = view ? malloc(sizeof *response) : NULL;
    const bool measured = response && response_measure(view, taps->rate, response);
    if (measured) {
        const double decibels = response->peak_gain_db;
        *gain = decibels > RESPONSE_FLOOR_DB ? pow(10, decibels / 20) : 0;
    }
    free(response);
    free(view);
    return measured || memory_ran_out(report);
}

/* The mean power gain, with each octave weighing the same. */
static double pink_power(const Spectrum *spectrum, double rate)
{
    const double bins_a_hertz = (double)spectrum->size / rate;
    const size_t last = (size_t)(fmin(highest_heard, rate / 2) * bins_a_hertz);
    double power = 0;
    double weight = 0;
    for (size_t bin = (size_t)ceil(lowest_heard * bins_a_hertz); bin <= last; bin++) {
        power += spectrum_power(spectrum, bin) / (double)bin;
        weight += 1 / (double)bin;
    }
    return power / weight;
}

/* For unrelated noise at each input, whose powers add. */
static bool measure_loudness(const Taps *taps, double *gain, Report *report)
{
    const size_t length = taps_length(taps);
    double powers[FIRTREE_MAX_CHANNELS] = {0};
    Spectrum spectrum;
    const size_t for_bass = taps->rate / 4;
    const bool opened = spectrum_open(&spectrum, length > for_bass ? length : for_bass);
    for (size_t index = 0; opened && index < taps->impulse_count; index++) {
        spectrum_measure(&spectrum, taps->impulses[index]);
        const double power = pink_power(&spectrum, taps->rate);
        for (size_t path = 0; path < taps->path_count; path++) {
            if (taps->paths[path].impulse == index) {
                powers[taps->paths[path].output] += power;
                *gain = fmax(*gain, sqrt(powers[taps->paths[path].output]));
            }
        }
    }
    spectrum_close(&spectrum);
    return opened || memory_ran_out(report);
}

bool taps_normalise(Taps *taps, Normalise how, Report *report)
{
    double gain = 0;
    if ((how == NORMALISE_PEAK && !taps_peak_gain(taps, &gain, report)) ||
        (how == NORMALISE_LOUDNESS && !measure_loudness(taps, &gain, report))) {
        return false;
    }
    for (size_t index = 0; gain > 0 && index < taps->impulse_count; index++) {
        const Impulse impulse = taps->impulses[index];
        for (size_t tap = 0; tap < impulse.length; tap++) {
            impulse.taps[tap] = (float)(impulse.taps[tap] / gain);
        }
    }
    return true;
}
