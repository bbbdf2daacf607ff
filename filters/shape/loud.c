#include "filters/shape/loud.h"

#include <math.h>

#include "filters/memory.h"
#include "filters/shape/normalise.h"
#include "filters/shape/spectrum.h"

/* The margin is for a filter that is meant to have just +20 dB. */
static const double loudest_db = 20.05;

/* Between the bins of a transform with no padding, a peak can lie about 4 dB higher. */
static const double between_bins = 2;

static double sum_of_sizes(Impulse impulse)
{
    double sum = 0;
    for (size_t tap = 0; tap < impulse.length; tap++) {
        sum += fabsf(impulse.taps[tap]);
    }
    return sum;
}

/* A quick bound on the gain: by the sums of the taps, or with a spectrum by that too. */
static double rough_peak(const Taps *taps, Spectrum *spectrum)
{
    double sums[FIRTREE_MAX_CHANNELS] = {0};
    double peak = 0;
    for (size_t index = 0; index < taps->impulse_count; index++) {
        double gain = sum_of_sizes(taps->impulses[index]);
        if (spectrum) {
            spectrum_measure(spectrum, taps->impulses[index]);
            gain = fmin(gain, between_bins * spectrum_peak(spectrum, 0.5));
        }
        for (const TapsPath *path = taps->paths; path < taps->paths + taps->path_count; path++) {
            sums[path->output] += path->impulse == index ? gain : 0;
            peak = sums[path->output] > peak ? sums[path->output] : peak;
        }
    }
    return peak;
}

bool taps_warn_if_loud(const Taps *taps, double due_gain, Report *report)
{
    const double loudest = due_gain * pow(10, loudest_db / 20);
    if (rough_peak(taps, NULL) <= loudest) {
        return true;
    }
    Spectrum spectrum;
    const bool opened = spectrum_open(&spectrum, taps_length(taps));
    double gain = opened ? rough_peak(taps, &spectrum) : 0;
    spectrum_close(&spectrum);
    if (!opened || (gain > loudest && !taps_peak_gain(taps, &gain, report))) {
        return memory_ran_out(report);
    }
    if (gain > loudest) {
        report_make_room(report);
        report_warning_need(report, NEED_LESS_GAIN, taps_path(taps), 0,
                            "the filter is very loud: its peak gain is %+.1f dB", 20 * log10(gain));
    }
    return true;
}
