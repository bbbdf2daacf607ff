#include "filters/design/fit.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "filters/design/minimum_phase.h"

/* The transform is this many times longer than the taps, so that its bins show every ripple. */
enum { OVERSAMPLING = 4, SHORTEST = 64 };

static const double TOLERANCE_DB = 0.04;
static const double NEPERS_A_DB = M_LN10 / 20;

/* One size of transform, and what has been worked out at that size. */
typedef struct {
    const Target *target;
    bool linear;
    double floor_db;
    Fft *fft;
    float *wanted_db; /* at each bin */
    double *whole;    /* the response before it is cut, from its start or its centre on */
    double *bins;
} Workshop;

static void close_workshop(Workshop *shop)
{
    fft_destroy(shop->fft);
    free(shop->wanted_db);
    free(shop->whole);
    free(shop->bins);
    *shop = (Workshop){.target = shop->target, .linear = shop->linear, .floor_db = shop->floor_db};
}

static bool open_workshop(Workshop *shop, size_t size)
{
    close_workshop(shop);
    shop->fft = fft_create(size);
    shop->wanted_db = malloc((size / 2 + 1) * sizeof(float));
    shop->whole = malloc(size / 2 * sizeof(double));
    shop->bins = malloc((size + 2) * sizeof(double));
    if (!shop->fft || !shop->wanted_db || !shop->whole || !shop->bins) {
        return false;
    }
    for (size_t k = 0; k <= size / 2; k++) {
        const double db = target_gain_db(shop->target, shop->target->rate * k / size);
        shop->wanted_db[k] = (float)db;
        /* Depths that nobody hears would only lengthen the cepstrum. */
        shop->bins[2 * k] =
            shop->linear ? exp(db * NEPERS_A_DB) : fmax(db, shop->floor_db - 40) * NEPERS_A_DB;
        shop->bins[2 * k + 1] = 0;
    }
    (shop->linear ? fft_inverse : minimum_phase_from_log_gain)(shop->fft, shop->bins);
    memcpy(shop->whole, shop->bins, size / 2 * sizeof(double));
    return true;
}

/* Keeps `reach` samples after the start, or on each side of the centre, and fades their last half.
 * Returns how many it wrote. */
static size_t cut(const Workshop *shop, size_t reach, double *samples)
{
    double *origin = shop->linear ? samples + reach : samples;
    for (size_t n = 0; n <= reach; n++) {
        const double into_fade = 2.0 * n / (reach + 1) - 1;
        origin[n] = shop->whole[n] * (into_fade > 0 ? 0.5 + 0.5 * cos(M_PI * into_fade) : 1);
        if (shop->linear) {
            samples[reach - n] = origin[n];
        }
    }
    return origin - samples + reach + 1;
}

static bool keep(const Workshop *shop, size_t reach, Signal *signal)
{
    double *samples = malloc((2 * reach + 1) * sizeof(double));
    if (samples) {
        *signal = (Signal){samples, cut(shop, reach, samples)};
    }
    return samples;
}

static bool deep_in_notch(const Target *target, double frequency)
{
    for (const Section *s = target->sections; s && s < target->sections + target->section_count;
         s++) {
        if (section_is_notch(s) && section_power(s, pow(sin(M_PI * frequency / target->rate), 2)) <
                                       pow(10, FIT_NOTCH_DB / 10.0)) {
            return true;
        }
    }
    return false;
}

typedef struct {
    const Workshop *shop; /* its bins hold the trial's power */
    Fit *fit;
} Trial;

static void compare(const Trial *trial, double frequency, double wanted_db, double power)
{
    const Workshop *shop = trial->shop;
    const double got_db = 10 * log10(fmax(power, 1e-40));
    const double error = wanted_db >= shop->floor_db ? fabs(got_db - wanted_db)
                                                     : got_db - shop->floor_db; /* only stay low */
    if (error > trial->fit->error_db && !deep_in_notch(shop->target, frequency)) {
        trial->fit->error_db = error;
        trial->fit->error_frequency = frequency;
    }
}

/* A corner is where the error is greatest, and may lie between bins: Lagrange's cubic finds it. */
static void compare_between_bins(void *context, double frequency)
{
    const Trial *trial = context;
    const Workshop *shop = trial->shop;
    if (target_covers(shop->target, frequency)) {
        const long last = (long)fft_size(shop->fft) / 2;
        const double place = 2 * last * frequency / shop->target->rate;
        const double t = place - floor(place);
        const double weights[4] = {-t * (t - 1) * (t - 2) / 6, (t + 1) * (t - 1) * (t - 2) / 2,
                                   -(t + 1) * t * (t - 2) / 2, (t + 1) * t * (t - 1) / 6};
        double power = 0;
        for (long i = 0; i < 4; i++) {
            const long mirrored = last - labs(last - labs((long)place - 1 + i));
            power += weights[i] * shop->bins[mirrored];
        }
        compare(trial, frequency, target_gain_db(shop->target, frequency), power);
    }
}

static bool try_reach(const Workshop *shop, size_t reach, Fit *fit)
{
    const size_t size = fft_size(shop->fft);
    double *bins = shop->bins;
    const size_t length = cut(shop, reach, bins);
    memset(bins + length, 0, (size - length) * sizeof(double));
    fft_forward(shop->fft, bins);

    Trial trial = {shop, fit};
    fit->error_db = 0;
    for (size_t k = 0; k <= size / 2; k++) {
        const double frequency = shop->target->rate * k / size;
        bins[k] = bins[2 * k] * bins[2 * k] + bins[2 * k + 1] * bins[2 * k + 1];
        if (target_covers(shop->target, frequency)) {
            compare(&trial, frequency, shop->wanted_db[k], bins[k]);
        }
    }
    target_landmarks(shop->target, compare_between_bins, &trial);
    fit->close_enough = fit->error_db <= TOLERANCE_DB;
    return fit->close_enough;
}

static size_t reach_of(const Workshop *shop, size_t length)
{
    return (shop->linear ? length / 2 : length) - 1;
}

/* `length` is enough, and half of it was not. */
static size_t shorten(const Workshop *shop, size_t length, Fit *fit)
{
    const size_t quarter = length / 4;
    for (size_t less = quarter; less >= quarter / 2; less /= 2) {
        Fit shorter = {0};
        if (try_reach(shop, reach_of(shop, length - less), &shorter)) {
            *fit = shorter;
            length -= less;
        }
    }
    return length;
}

static bool search(Workshop *shop, size_t longest, Fit *fit)
{
    const size_t second = fft_size_for((size_t)fmin(shop->target->rate, (double)longest));
    for (size_t length = SHORTEST; length <= longest; length *= 2) {
        if (!open_workshop(shop, OVERSAMPLING * length)) {
            return false;
        }
        if (try_reach(shop, reach_of(shop, length), fit)) {
            return keep(shop, reach_of(shop, shorten(shop, length, fit)), &fit->signal);
        }
    }
    /* More length does not mend a step, and would cost CPU and delay for nothing. */
    if (!open_workshop(shop, OVERSAMPLING * second)) {
        return false;
    }
    try_reach(shop, reach_of(shop, second), fit);
    return keep(shop, reach_of(shop, second), &fit->signal);
}

bool fit_shortest(const Target *target, bool linear, size_t longest, Fit *fit)
{
    Workshop shop = {.target = target, .linear = linear};
    shop.floor_db = target_levels(target).floor_db;
    *fit = (Fit){0};
    const bool done = search(&shop, longest, fit);
    close_workshop(&shop);
    return done;
}

bool fit_linear(const Target *target, size_t reach, Signal *signal)
{
    const size_t size = fft_size_for(OVERSAMPLING * (reach + 1));
    Workshop shop = {.target = target, .linear = true};
    shop.fft = fft_create(size);
    shop.whole = malloc((size + 2) * sizeof(double));
    const bool ready = shop.fft && shop.whole;
    if (ready) {
        target_sample_sections(target, size, shop.whole);
        fft_inverse(shop.fft, shop.whole);
    }
    const bool done = ready && keep(&shop, reach, signal);
    close_workshop(&shop);
    return done;
}
