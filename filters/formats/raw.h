/* Samples without a header. */
#ifndef FIRTREE_FILTERS_FORMATS_RAW_H
#define FIRTREE_FILTERS_FORMATS_RAW_H

#include <stdbool.h>

enum { RAW_MAX_BYTES = 8 };

typedef struct {
    unsigned bytes;
    unsigned bits;  /* of an integer; 0 for a float */
    unsigned shift; /* unused bits below an integer */
    bool big_endian;
} RawFormat;

/* By a name as BruteFIR or CamillaDSP spell it, in any letter case. */
bool raw_format_named(const char *name, RawFormat *format);

/* By an extension that implies one: .pcm and .f32, .dbl and .f64. */
bool raw_format_of_path(const char *path, RawFormat *format);

/* Integers are scaled to +-1. */
double raw_decode(const RawFormat *format, const unsigned char *bytes);

/* Rounds to the nearest. Returns false if it had to clip. */
bool raw_encode(const RawFormat *format, double sample, unsigned char *bytes);

#endif
