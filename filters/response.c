#include "filters/response.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "filters/shape/spectrum.h"

#define LEAST_HZ 10.0
#define MOST_HZ 24000.0
#define LEAST_SPAN 32

typedef struct {
    Spectrum spectrum; /* of `path`, turned so that its largest tap is at time 0 */
    float *sum;        /* of the magnitudes that reach one output */
    const firtree_path *path;
    double tap_sum; /* of sizes */
} Analysis;

double response_frequency(double rate, size_t point)
{
    const double ratio = fmin(rate / 2, MOST_HZ) / LEAST_HZ;
    return LEAST_HZ * pow(ratio, (double)point / (RESPONSE_POINTS - 1));
}

static float decibels(double gain)
{
    return (float)fmax(20 * log10(gain), RESPONSE_FLOOR_DB);
}

/* Padding finds peaks between bins. The longest filters get less, to bound the memory. */
static size_t padded_length(size_t length, double rate)
{
    const size_t padded = length * (length <= 1U << 18 ? 4 : length <= 1U << 22 ? 2 : 1);
    return (size_t)fmax((double)padded, rate / 2);
}

static size_t peak_find(const firtree_path *path)
{
    size_t peak = 0;
    for (size_t tap = 1; tap < path->length; tap++) {
        peak = fabsf(path->taps[tap]) > fabsf(path->taps[peak]) ? tap : peak;
    }
    return peak;
}

static void extent_measure(const firtree_filter *filter, Response *response)
{
    for (size_t index = 0; index < filter->path_count; index++) {
        const firtree_path *const path = &filter->paths[index];
        const size_t peak = peak_find(path);
        if (path->length > 0 && fabsf(path->taps[peak]) > fabsf(response->peak_tap)) {
            response->peak_tap = path->taps[peak];
            response->peak_frame = (uint32_t)peak;
        }
        response->length = (uint32_t)fmax(response->length, (double)path->length);
    }
    const double quiet = fabsf(response->peak_tap) * pow(10, -RESPONSE_DEPTH_DB / 20.0);
    size_t heard = 0;
    for (size_t index = 0; index < filter->path_count; index++) {
        const firtree_path *const path = &filter->paths[index];
        for (size_t end = path->length; end > heard; end--) {
            heard = fabsf(path->taps[end - 1]) > quiet ? end : heard;
        }
    }
    const double span = fmax(1.1 * (double)heard, LEAST_SPAN);
    response->span = span < 0.75 * response->length ? (uint32_t)span : response->length;
    response->columns = response->span < RESPONSE_POINTS ? response->span : RESPONSE_POINTS;
}

static void path_analyse(Analysis *analysis, const firtree_path *path)
{
    const firtree_path *const last = analysis->path;
    analysis->path = path;
    if (last && last->taps == path->taps && last->length == path->length) {
        return;
    }
    const size_t peak = peak_find(path);
    analysis->tap_sum = 0;
    for (size_t tap = 0; tap < path->length; tap++) {
        analysis->tap_sum += fabsf(path->taps[tap]);
    }
    memset(analysis->spectrum.bins, 0, analysis->spectrum.size * sizeof *analysis->spectrum.bins);
    for (size_t tap = 0; tap < path->length; tap++) {
        analysis->spectrum.bins[(tap - peak) & (analysis->spectrum.size - 1)] = path->taps[tap];
    }
    fft_forward(analysis->spectrum.fft, analysis->spectrum.bins);
}

static void trace_columns(const firtree_path *path, const Response *response, ResponseTrace *trace)
{
    for (uint64_t column = 0; column < response->columns; column++) {
        const size_t first = column * response->span / response->columns;
        const size_t end = (column + 1) * response->span / response->columns;
        float low = first < path->length ? path->taps[first] : 0;
        float high = low;
        for (size_t tap = first; tap < end && tap < path->length; tap++) {
            low = fminf(low, path->taps[tap]);
            high = fmaxf(high, path->taps[tap]);
        }
        trace->low[column] = low;
        trace->high[column] = high;
    }
}

static void trace_spectrum(const Analysis *analysis, double rate, ResponseTrace *trace)
{
    const size_t top = analysis->spectrum.size / 2;
    const double half_step = sqrt(response_frequency(rate, 1) / LEAST_HZ);
    for (size_t point = 0; point < RESPONSE_POINTS; point++) {
        const double place =
            response_frequency(rate, point) / rate * (double)analysis->spectrum.size;
        const size_t below = (size_t)fmin(place, (double)top - 1);
        const double share = place - (double)below;
        const double *const parts = analysis->spectrum.bins + 2 * below;
        const double real = parts[0] + share * (parts[2] - parts[0]);
        const double imaginary = parts[1] + share * (parts[3] - parts[1]);
        trace->phase[point] = (float)(atan2(imaginary, real) * 180 / M_PI);

        /* The mean of the power, which runs straight from bin to bin. */
        const double from = place / half_step;
        const double to = fmin(place * half_step, (double)top);
        double area = 0;
        for (size_t bin = (size_t)from; (double)bin < to; bin++) {
            const double start = fmax(from - (double)bin, 0);
            const double end = fmin(to - (double)bin, 1);
            const double middle = (start + end) / 2;
            area += (end - start) * ((1 - middle) * spectrum_power(&analysis->spectrum, bin) +
                                     middle * spectrum_power(&analysis->spectrum, bin + 1));
        }
        trace->gain_db[point] = decibels(sqrt(area / (to - from)));
    }
}

static void peak_gain_note(const Analysis *analysis, Response *response)
{
    const float *const sum = analysis->sum;
    const size_t top = analysis->spectrum.size / 2;
    size_t best = 0;
    for (size_t bin = 1; bin <= top; bin++) {
        best = sum[bin] > sum[best] ? bin : best;
    }
    double gain = sum[best];
    double shift = 0;
    if (best > 0 && best < top && isfinite(gain)) { /* the top of a parabola through three bins */
        const double slope = ((double)sum[best + 1] - sum[best - 1]) / 2;
        shift = slope / (2 * gain - sum[best - 1] - sum[best + 1]);
        gain += slope * shift / 2;
    }
    if (decibels(gain) > response->peak_gain_db) {
        response->peak_gain_db = decibels(gain);
        response->peak_gain_hz =
            (float)(((double)best + shift) * response->rate / (double)analysis->spectrum.size);
    }
}

static void output_measure(Analysis *analysis, const firtree_filter *filter, uint32_t output,
                           Response *response)
{
    const size_t bins = analysis->spectrum.size / 2 + 1;
    double worst = 0;
    memset(analysis->sum, 0, bins * sizeof *analysis->sum);
    for (const firtree_path *path = filter->paths; path < filter->paths + filter->path_count;
         path++) {
        if (path->output != output || path->length == 0) {
            continue;
        }
        path_analyse(analysis, path);
        worst += analysis->tap_sum;
        for (size_t bin = 0; bin < bins; bin++) {
            analysis->sum[bin] += (float)sqrt(spectrum_power(&analysis->spectrum, bin));
        }
        if (response->route_count++ < RESPONSE_TRACES) {
            ResponseTrace *const trace = &response->traces[response->trace_count++];
            trace->input = path->input;
            trace->output = output;
            trace_columns(path, response, trace);
            trace_spectrum(analysis, response->rate, trace);
        }
    }
    response->worst_gain_db = fmaxf(response->worst_gain_db, decibels(worst));
    peak_gain_note(analysis, response);
}

bool response_measure(const firtree_filter *filter, double rate, Response *response)
{
    memset(response, 0, sizeof *response);
    response->rate = (float)rate;
    response->peak_gain_db = RESPONSE_FLOOR_DB;
    response->worst_gain_db = RESPONSE_FLOOR_DB;
    extent_measure(filter, response);

    Analysis analysis = {.sum = NULL};
    if (spectrum_open(&analysis.spectrum, padded_length(response->length, rate))) {
        analysis.sum = malloc((analysis.spectrum.size / 2 + 1) * sizeof(float));
    }
    const bool ready = analysis.sum;
    for (uint32_t output = 0; ready && filter->path_count && output < filter->outputs; output++) {
        output_measure(&analysis, filter, output, response);
    }
    spectrum_close(&analysis.spectrum);
    free(analysis.sum);
    return ready;
}

size_t response_size(const Response *response)
{
    return offsetof(Response, traces) + response->trace_count * sizeof(ResponseTrace);
}

bool response_unpack(Response *response, const void *bytes, size_t size)
{
    if (size >= offsetof(Response, traces) && size <= sizeof *response) {
        memcpy(response, bytes, size);
        if (response->trace_count <= RESPONSE_TRACES && size == response_size(response) &&
            response->rate >= FIRTREE_MIN_RATE && response->rate <= FIRTREE_MAX_RATE &&
            response->columns > 0 && response->columns <= RESPONSE_POINTS &&
            response->columns <= response->span && isfinite(response->peak_tap)) {
            return true;
        }
    }
    memset(response, 0, offsetof(Response, traces));
    return false;
}
