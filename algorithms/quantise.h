/* Subfilters in words of a few bits, and what that does to a filter (Lin and Mitra, 3.3). */
#ifndef FIRTREE_ALGORITHMS_QUANTISE_H
#define FIRTREE_ALGORITHMS_QUANTISE_H

#include "algorithms/subfilters.h"

enum {
    QUANTISE_MIN_BITS = 2,
    QUANTISE_MAX_BITS = 32,
    QUANTISE_MAX_TAPS = 65536, /* these two bound the transfer matrix */
    QUANTISE_MAX_BLOCK = 128
};

typedef enum {
    SCHEME_ROUND_TAPS,       /* and then split them exactly: no aliasing */
    SCHEME_ROUND_SUBFILTERS, /* each by itself: a nearer response, and some aliasing */
    SCHEME_COUNT
} Scheme;

typedef struct {
    const Nesting *nesting;
    const double *taps;
    size_t length;
    int bits;         /* of every subfilter's words, with the sign */
    const char *tree; /* the nesting's text */
} Design;

/* A subfilter's tap is its word / (2^shift * divisor). */
typedef struct {
    Subfilters words;
    int shift;
    unsigned divisor;
} Quantised;

/* Powers are for white input, against that of the exact filter's output. */
typedef struct {
    bool shift_invariant;
    double response_error;
    double aliasing;
    double *error_taps; /* the shift-invariant part less the exact taps, from time 1 - block on */
    size_t error_length;
} Effects;

/* Takes the greatest shift at which all words fit. False where there is no memory, here and
 * below. The caller frees `words.taps`. */
bool quantise(const Design *design, Scheme scheme, Quantised *quantised);

/* The caller frees `error_taps`. */
bool quantise_effects(const Design *design, const Quantised *quantised, Effects *effects);

/* The value of a word of 1. */
double quantised_step(const Quantised *quantised);

/* A power against that of the exact filter, for white input of unit power. */
double design_relative_power(const Design *design, double power);

#endif
