/* What the EQ tests share: loading a text, and measuring its taps. */
#ifndef FIRTREE_TESTS_FILTERS_FORMATS_EQ_CHECKS_H
#define FIRTREE_TESTS_FILTERS_FORMATS_EQ_CHECKS_H

#include <complex.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "filters/load.h"
#include "tests/support/reference.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define STEREO(hz) ((LoadOptions){.rate = (hz), .inputs = 2, .outputs = 2})

/* Of the last load. */
extern Report report;

/* NULL where it is refused. */
Taps *try_file(const char *path, LoadOptions options);

/* These fail the test where it is refused. The text is written as "eq.txt". */
Taps *load_file(const char *path, LoadOptions options);
Taps *load_text(const char *text, LoadOptions options);

bool warned_of(const char *words);

/* `frequency` is a fraction of the rate. */
double complex response_at(const float *taps, size_t length, double frequency);

/* 0 where there is no such path. */
double complex path_at(const Taps *taps, uint32_t input, uint32_t output, double hz);

double decibels(double complex gain);

/* The worst error in dB of all four stereo paths against the model of a file, from 20 Hz to 20 kHz
 * wherever the model is above `floor_db`. */
double error_against_model(const Taps *taps, const char *path, double floor_db);

void assert_same_taps(const Taps *one, const Taps *other);

#endif
