/* What the tests of loading share. */
#ifndef FIRTREE_TESTS_LOADING_H
#define FIRTREE_TESTS_LOADING_H

#include <math.h>
#include <sndfile.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "filters/load.h"
#include "tests/support/reference.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* A list of taps and its length, as two arguments. */
#define TAPS(...) (const float[]){__VA_ARGS__}, COUNT(((const float[]){__VA_ARGS__}))

#define OPTIONS(...) (&(const LoadOptions){__VA_ARGS__})

/* Of the last load. */
extern Report last_report;

/* `options` may be NULL. The first may give NULL, and the second fails the test instead. */
Taps *try_load(const char *path, const LoadOptions *options);
Taps *must_load(const char *path, const LoadOptions *options);

/* The error must name the file, the line unless that is 0, and the cause. */
void assert_refused(const char *path, const LoadOptions *options, long line, const char *cause);

/* The same, for an error that leaves its cure to the caller. */
void assert_needs(const char *path, const LoadOptions *options, long line, Need need);

void assert_mentions(const char *text, const char *words);
void assert_warned(const char *words);

/* Exactly these taps. */
void assert_path(const Taps *taps, uint32_t input, uint32_t output, const float *right,
                 size_t length);

/* Writes interleaved samples to a scratch file, in one of libsndfile's formats. */
const char *write_sound(const char *name, int format, int rate, int channels, const float *samples,
                        size_t count);
const char *write_wav(const char *name, int rate, int channels, const float *samples, size_t count);

#endif
