/* The first rows of one column, in figures, and whether they could count taps or give their time.
 */
#ifndef FIRTREE_FILTERS_FORMATS_EVIDENCE_SERIES_H
#define FIRTREE_FILTERS_FORMATS_EVIDENCE_SERIES_H

#include <stdint.h>

#include "filters/formats/evidence/outline.h"

/* How finely a column is printed, whether to so many decimals or to so many digits. */
typedef struct {
    double finest; /* the least place of a last digit */
    int digits;    /* the most that count */
} Precision;

typedef struct {
    double values[RECOGNISE_LINES];
    size_t count;
    size_t rises, falls;
    double lowest, highest;
    double lowest_above_zero;
    Precision precision;
} Series;

/* Cells that hold no number are passed over. */
void series_measure(const Outline *outline, int column, Series *series);

/* The most by which printing can have moved such a value. */
double precision_error(Precision precision, double value);

/* The step of a series that rises evenly, as far as its precision shows, or else 0. */
double series_step(const Series *series);

/* Whether it is whole numbers that rise by one. */
bool series_counts(const Series *series);

typedef struct {
    uint32_t rate; /* 0 where several fit */
    double unit;   /* in seconds; 0 where no rate fits */
} Timing;

/* The rate of which it gives the times. With a `unit` of 0, the usual ones are tried. */
Timing series_timing(const Series *series, double unit);

/* The usual sample rate within a fraction of this one, or 0. */
uint32_t usual_rate_near(double rate, double fraction);

#endif
