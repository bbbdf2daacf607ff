/* In the wrong format, samples are noise. As floats they leap through dozens of powers of ten, and
 * as integers they are all about as large as can be, whereas a filter's taps are mostly small and
 * like their neighbours in size. */
#include "filters/formats/raw_guess.h"

#include <math.h>
#include <stdlib.h>

#include "filters/formats/formats.h"

enum {
    PIECE_BYTES = 24 * 512, /* whole samples of every format */
    WILD_LEAP = 70,         /* bits, from one float to the next */
    LEAST_FLOATS = 3,
    LEAST_TO_OVERRULE = 16, /* samples that speak against the extension */
    CLEAR_BITS = 16         /* by which the best format must beat the next, and noise */
};

enum { F32_LE, F64_LE, F32_BE, F64_BE, S24_4_LE, S24_4_BE, S32_LE, S32_BE, CANDIDATES = 12 };

static const char *const names[CANDIDATES] = {
    "FLOAT_LE", "FLOAT64_LE", "FLOAT_BE", "FLOAT64_BE", "S24_4_RJ_LE", "S24_4_RJ_BE",
    "S32_LE",   "S32_BE",     "S16_LE",   "S16_BE",     "S24_3_LE",    "S24_3_BE"};

/* Under these a reading is as good as silent. */
static const double least_float_peak = 1e-6;
static const double least_implied_peak = 1e-12;
static const double least_integer_sum = 0.03;

/* 24 bits in 32 are also 32 bits, 48 dB down. Up to this energy they are not. */
static const double most_narrow_energy = 16;

typedef struct {
    RawFormat format;
    size_t nonzero;
    double peak;
    double next_peaks[2];
    double energy;
    double sum;  /* of sizes */
    size_t wild; /* leaps */
    double bits; /* to write the samples down, given each one's neighbour */
    /* Floats that would be the low halves of doubles, and are too fine for short fractions. */
    size_t full_low_words;
    int last; /* the power of two of the last sample that was not 0 */
    bool possible;
    bool has_negative;
} Reading;

static void note_sample(Reading *reading, const unsigned char *bytes, bool is_low_word)
{
    const RawFormat *format = &reading->format;
    const double sample = raw_decode(format, bytes);
    reading->possible = tap_is_sane(sample);
    if (format->bits == 24 && format->bytes == 4) {
        const unsigned char spare = bytes[format->big_endian ? 0 : 3];
        reading->possible = spare == 0 || (spare == 0xFF && sample < 0);
    }
    if (sample == 0 || !reading->possible) {
        return;
    }
    const int power = ilogb(sample);
    const int leap = reading->nonzero++ ? abs(power - reading->last) : 0;
    reading->last = power;
    reading->next_peaks[1] =
        fmax(reading->next_peaks[1], fmin(reading->next_peaks[0], fabs(sample)));
    reading->next_peaks[0] = fmax(reading->next_peaks[0], fmin(reading->peak, fabs(sample)));
    reading->peak = fmax(reading->peak, fabs(sample));
    reading->has_negative |= sample < 0;
    reading->energy += sample * sample;
    reading->sum += fabs(sample);
    reading->wild += leap > WILD_LEAP;
    reading->full_low_words += is_low_word && (bytes[1] || bytes[2]);
    if (format->bits) {
        /* Low bytes of 0 are free, so that round numbers favour no width. */
        const int unused =
            __builtin_ctzll((uint64_t)ldexp(fabs(sample), (int)format->bits - 1)) / 8 * 8;
        reading->bits += (int)format->bits + power - unused + 2 + leap;
    }
}

static bool measure(const Input *input, Reading *readings, int first, int end, Report *report)
{
    for (int index = first; index < end; index++) {
        readings[index] = (Reading){0};
        raw_format_named(names[index], &readings[index].format);
        const unsigned bytes = readings[index].format.bytes;
        readings[index].possible =
            input->size % bytes == 0 && input->size / bytes <= FIRTREE_MAX_TAPS;
    }
    unsigned char piece[PIECE_BYTES];
    bool any = true;
    for (uint64_t done = 0; any && done < input->size; done += sizeof piece) {
        const size_t size = input->size - done < sizeof piece ? input->size - done : sizeof piece;
        if (!input_read(input, done, piece, size, report)) {
            return false;
        }
        any = false;
        for (Reading *reading = readings + first; reading < readings + end; reading++) {
            for (size_t at = 0; reading->possible && at < size; at += reading->format.bytes) {
                note_sample(reading, piece + at, at % 8 == (reading->format.big_endian ? 4 : 0));
            }
            any |= reading->possible;
        }
    }
    return true;
}

static bool floats_fit(const Reading *reading, double least_peak)
{
    return reading->possible && reading->peak >= least_peak &&
           8 * reading->wild <= reading->nonzero;
}

/* Doubles with short fractions also read as floats from 1 to 2, with zeros between them. */
static int best_float_of(const Reading *readings, int single)
{
    const Reading *as_single = &readings[single];
    const bool single_fits = floats_fit(as_single, least_float_peak);
    if (floats_fit(&readings[single + 1], least_float_peak) &&
        (!single_fits || (!as_single->full_low_words && as_single->peak > 1))) {
        return single + 1;
    }
    return single_fits ? single : CANDIDATES;
}

typedef struct {
    int best; /* CANDIDATES where there is none */
    int rival;
} Guess;

static Guess guess_floats(const Reading *readings)
{
    const int little = best_float_of(readings, F32_LE);
    const int big = best_float_of(readings, F32_BE);
    const Guess guess = little < CANDIDATES ? (Guess){little, big} : (Guess){big, little};
    return guess.best < CANDIDATES && readings[guess.best].nonzero >= LEAST_FLOATS &&
                   readings[guess.best].peak <= INT16_MAX + 1
               ? guess
               : (Guess){CANDIDATES, CANDIDATES};
}

/* Samples that are never negative need none. */
static double bits_without_signs(const Reading *reading)
{
    return reading->bits - (reading->has_negative ? 0 : (double)reading->nonzero);
}

static Guess guess_integers(Reading *readings)
{
    for (int narrow = S24_4_LE; narrow <= S24_4_BE; narrow++) {
        Reading *wide = &readings[narrow + S32_LE - S24_4_LE];
        wide->possible &=
            !readings[narrow].possible || readings[narrow].energy > most_narrow_energy;
    }
    Guess guess = {CANDIDATES, CANDIDATES};
    for (int index = S24_4_LE; index < CANDIDATES; index++) {
        if (!readings[index].possible) {
            continue;
        }
        const double bits = bits_without_signs(&readings[index]);
        if (guess.best == CANDIDATES || bits < bits_without_signs(&readings[guess.best])) {
            guess = (Guess){index, guess.best};
        } else if (guess.rival == CANDIDATES || bits < bits_without_signs(&readings[guess.rival])) {
            guess.rival = index;
        }
    }
    const Reading *best = guess.best < CANDIDATES ? &readings[guess.best] : NULL;
    if (!best || best->sum < least_integer_sum ||
        best->bits + CLEAR_BITS > 8.0 * best->format.bytes * (double)best->nonzero) {
        return (Guess){CANDIDATES, CANDIDATES};
    }
    if (guess.rival < CANDIDATES &&
        bits_without_signs(&readings[guess.rival]) > 1.02 * bits_without_signs(best) + CLEAR_BITS) {
        guess.rival = CANDIDATES;
    }
    return guess;
}

/* Positive integers that fall smoothly read as floats that plunge by powers of ten. Half of
 * full scale reads as 2. */
static bool plunges(const Reading *reading)
{
    const double *next = reading->next_peaks;
    if (reading->format.bytes != sizeof(float)) {
        return false;
    }
    return next[0] == 0 ? reading->peak == 2
                        : (next[0] < 0x1p-40 * reading->peak ||
                           (next[0] < 0x1p-12 * reading->peak && next[1] < 0x1p-12 * next[0]));
}

/* The extension wins wherever it gives a filter, and the other width is not plainly better. */
static Guess weigh_extension(const Reading *readings, int implied)
{
    const Reading *reading = &readings[implied];
    if (!floats_fit(reading, least_implied_peak)) {
        return reading->possible && !reading->nonzero ? (Guess){implied, CANDIDATES}
                                                      : guess_floats(readings);
    }
    const int best = best_float_of(readings, F32_LE);
    if (implied == F64_LE) {
        const bool overruled = best == F32_LE && readings[best].full_low_words >= LEAST_TO_OVERRULE;
        return (Guess){overruled ? F32_LE : F64_LE, CANDIDATES};
    }
    return best == F64_LE && readings[best].nonzero >= LEAST_TO_OVERRULE
               ? (Guess){F64_LE, CANDIDATES}
               : (Guess){F32_LE, best == F64_LE && reading->peak <= 2 ? F64_LE : CANDIDATES};
}

static Taps *refuse(const Input *input, Guess guess, Report *report)
{
    if (guess.rival < CANDIDATES) {
        report_error_need(report, NEED_RAW_FORMAT, input->path, 0,
                          "these raw samples could be %s or %s", names[guess.best],
                          names[guess.rival]);
    } else {
        report_error_need(report, NEED_RAW_FORMAT, input->path, 0,
                          "this is neither text nor a known type of audio file, and its data "
                          "shows no format of raw samples");
    }
    return NULL;
}

/* `implied` is CANDIDATES where the extension says nothing. */
static bool make_guess(const Input *input, Reading *readings, int implied, Guess *guess,
                       Report *report)
{
    if (!measure(input, readings, F32_LE, S24_4_LE, report)) {
        return false;
    }
    *guess = implied < CANDIDATES ? weigh_extension(readings, implied) : guess_floats(readings);
    if (guess->best < CANDIDATES && !plunges(&readings[guess->best])) {
        return true;
    }
    if (!measure(input, readings, S24_4_LE, CANDIDATES, report)) {
        return false;
    }
    const Guess integers = guess_integers(readings);
    if (integers.best == CANDIDATES ||
        (guess->best < CANDIDATES && readings[integers.best].nonzero < LEAST_FLOATS)) {
        if (guess->best < CANDIDATES && guess->rival == CANDIDATES &&
            !readings[guess->best].has_negative) {
            guess->rival = readings[guess->best].format.big_endian ? S32_BE : S32_LE;
        }
        return true;
    }
    const bool sure =
        integers.rival == CANDIDATES && readings[integers.best].nonzero >= LEAST_TO_OVERRULE;
    *guess = guess->best == CANDIDATES || sure ? integers : (Guess){guess->best, integers.best};
    return true;
}

Taps *raw_read_guessing(const Input *input, const RawFormat *implied, Report *report)
{
    if (implied && input->size / implied->bytes > FIRTREE_MAX_TAPS) {
        return raw_read(input, implied, report); /* which names the limit */
    }
    Reading readings[CANDIDATES];
    const int usual = !implied ? CANDIDATES : implied->bytes == sizeof(double) ? F64_LE : F32_LE;
    Guess guess;
    if (!make_guess(input, readings, usual, &guess, report)) {
        return NULL;
    }
    const bool doubtful = guess.best == CANDIDATES || guess.rival < CANDIDATES;
    if (implied && (guess.best == usual ||
                    (guess.best == CANDIDATES &&
                     (!readings[usual].possible || readings[usual].peak >= least_float_peak)))) {
        Taps *taps = raw_read(input, implied, report);
        if (taps && doubtful) {
            report_warning_need(report, NEED_RAW_FORMAT, input->path, 0,
                                "the samples are taken as %s by the file's name, but could be %s",
                                names[usual],
                                guess.rival < CANDIDATES ? names[guess.rival] : "integers");
        }
        return taps;
    }
    if (doubtful) {
        return refuse(input, guess, report);
    }
    Taps *taps = raw_read(input, &readings[guess.best].format, report);
    if (taps) {
        report_warning_need(report, NEED_RAW_FORMAT, input->path, 0,
                            "the samples are taken as %s (%s), as their values suggest",
                            taps->format, names[guess.best]);
    }
    return taps;
}
