#include "plugin/ui/analyser.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "draw/plot.h"
#include "filters/design/fft.h"

/* A transform spans a sixth of a second or more. Where the feeds have gaps it takes what there is,
 * and blurs the bass. */
enum { LOOKS_PER_SECOND = 6, MOST_FRAMES = 32768, LEAST_FRAMES = 1024, HANN_LOBE_BINS = 2 };

static const double settling_seconds = 0.12;
static const double band_octaves = 1 / 6.0;

struct Analyser {
    uint32_t channels;
    FeedFrame ring[MOST_FRAMES];
    size_t end;      /* where the next frame goes */
    size_t unbroken; /* frames before that */
    size_t elapsed;  /* frames since the last update */

    Fft *fft;
    size_t length; /* of the taper */
    float taper[MOST_FRAMES];
    double bins[MOST_FRAMES + 2];
    double below[MOST_FRAMES / 2 + 2]; /* the power of all bins before each */

    double power[SIDE_COUNT][ANALYSER_POINTS];
    float db[SIDE_COUNT][ANALYSER_POINTS];
};

Analyser *analyser_new(uint32_t channels)
{
    Analyser *const analyser = calloc(1, sizeof *analyser);
    if (analyser) {
        analyser->channels = channels < FEED_CHANNELS ? channels : FEED_CHANNELS;
        analyser_fade(analyser, 0);
    }
    return analyser;
}

void analyser_free(Analyser *analyser)
{
    if (analyser) {
        fft_destroy(analyser->fft);
    }
    free(analyser);
}

const float *analyser_spectrum_db(const Analyser *analyser, Side side)
{
    return analyser->db[side];
}

void analyser_take(Analyser *analyser, const Feed *feed)
{
    if (feed->count == 0) {
        return;
    }
    for (size_t frame = 0; frame < feed->count; frame++) {
        memcpy(analyser->ring[analyser->end], feed->frames[frame], sizeof(FeedFrame));
        analyser->end = (analyser->end + 1) % MOST_FRAMES;
    }
    analyser->unbroken = feed->count + (feed->follows ? analyser->unbroken : 0);
    analyser->elapsed += feed->span;
}

/* Hann's, scaled so that the bins of a sine at full scale in all channels add up to 1. */
static bool transform_prepare(Analyser *analyser, size_t size, size_t length)
{
    if (!analyser->fft || fft_size(analyser->fft) != size) {
        fft_destroy(analyser->fft);
        analyser->fft = fft_create(size);
        analyser->length = 0;
    }
    const double scale = sqrt(32 / (3.0 * (double)(size * length * analyser->channels)));
    for (size_t n = 0; length != analyser->length && n < length; n++) {
        analyser->taper[n] = (float)(scale * pow(sin(M_PI * (double)n / (double)length), 2));
    }
    analyser->length = length;
    return analyser->fft;
}

static void side_transform(Analyser *analyser, Side side)
{
    const size_t size = fft_size(analyser->fft);
    const size_t first = analyser->end + MOST_FRAMES - analyser->length;
    double *const bins = analyser->bins;
    memset(analyser->below, 0, (size / 2 + 2) * sizeof *analyser->below);
    for (uint32_t channel = 0; channel < analyser->channels; channel++) {
        memset(bins, 0, size * sizeof *bins);
        for (size_t n = 0; n < analyser->length; n++) {
            const float sample = analyser->ring[(first + n) % MOST_FRAMES][side][channel];
            bins[n] = fabsf(sample) < 1e3F ? sample * analyser->taper[n] : 0; /* not NaN */
        }
        fft_forward(analyser->fft, bins);
        double sum = 0;
        for (size_t bin = 0; bin <= size / 2; bin++) {
            sum += bins[2 * bin] * bins[2 * bin] + bins[2 * bin + 1] * bins[2 * bin + 1];
            analyser->below[bin + 1] += sum;
        }
    }
}

/* `place` is in bins. */
static double power_below(const Analyser *analyser, double place)
{
    const double edge = clamp(place + 0.5, 0, (double)fft_size(analyser->fft) / 2 + 0.999);
    const double *const below = &analyser->below[(size_t)edge];
    return below[0] + (edge - floor(edge)) * (below[1] - below[0]);
}

static bool point_settle(Analyser *analyser, Side side, size_t point, double power, double seconds)
{
    double *const held = &analyser->power[side][point];
    *held = power + (*held - power) * exp(-seconds / settling_seconds);
    const float before = analyser->db[side][point];
    analyser->db[side][point] = (float)fmax(10 * log10(*held), ANALYSER_FLOOR_DB);
    return analyser->db[side][point] != before;
}

bool analyser_update(Analyser *analyser, double rate)
{
    const size_t size = fft_size_for((size_t)fmin(rate / LOOKS_PER_SECOND, MOST_FRAMES));
    const size_t length = analyser->unbroken < size ? analyser->unbroken : size;
    if (analyser->elapsed == 0 || length < LEAST_FRAMES ||
        !transform_prepare(analyser, size, length)) {
        return false;
    }
    const double seconds = (double)analyser->elapsed / rate;
    const double least_reach = HANN_LOBE_BINS * (double)size / (double)length;
    const Axis axis = response_axis(rate);
    bool moved = false;
    for (Side side = 0; side < SIDE_COUNT; side++) {
        side_transform(analyser, side);
        for (size_t point = 0; point < ANALYSER_POINTS; point++) {
            const double hertz = axis_value(axis, (double)point / (ANALYSER_POINTS - 1));
            const double place = hertz / rate * (double)size;
            const double reach = fmax(place * sinh(M_LN2 * band_octaves / 2), least_reach);
            const double power =
                power_below(analyser, place + reach) - power_below(analyser, place - reach);
            moved |= point_settle(analyser, side, point, fmax(power, 0), seconds);
        }
    }
    analyser->elapsed = 0;
    return moved;
}

bool analyser_fade(Analyser *analyser, double seconds)
{
    bool moved = false;
    for (Side side = 0; side < SIDE_COUNT; side++) {
        for (size_t point = 0; point < ANALYSER_POINTS; point++) {
            moved |= point_settle(analyser, side, point, 0, seconds);
        }
    }
    return moved;
}
