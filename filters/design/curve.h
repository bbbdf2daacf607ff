/* Gains at frequencies, joined by lines that are straight in dB against octaves. */
#ifndef FIRTREE_FILTERS_DESIGN_CURVE_H
#define FIRTREE_FILTERS_DESIGN_CURVE_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double frequency; /* Hz, not negative */
    double gain;      /* dB */
    size_t order;     /* in which it was added */
} CurvePoint;

/* Start from {0}. */
typedef struct {
    CurvePoint *points;
    size_t count;
} Curve;

/* Points at one frequency keep their order, and make a step. */
void curve_sort(Curve *curve);

void curve_free(Curve *curve);

/* These need at least one point. The first and last gains hold outside their range. */
double curve_gain_db(const Curve *curve, double frequency);
bool curve_is_level(const Curve *curve);

#endif
