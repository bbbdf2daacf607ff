/* What a filter does, in a few figures and curves. It holds no pointers, so it can be sent. */
#ifndef FIRTREE_FILTERS_RESPONSE_H
#define FIRTREE_FILTERS_RESPONSE_H

#include <firtree/firtree.h>

enum {
    RESPONSE_POINTS = 480,
    RESPONSE_TRACES = 8,
    RESPONSE_FLOOR_DB = -200,
    RESPONSE_DEPTH_DB = 90
};

/* From one input to one output. */
typedef struct {
    uint32_t input; /* from 0 */
    uint32_t output;
    float low[RESPONSE_POINTS]; /* the least and greatest tap in each of the `columns` */
    float high[RESPONSE_POINTS];
    float gain_db[RESPONSE_POINTS]; /* the mean power about each response_frequency() */
    float phase[RESPONSE_POINTS];   /* degrees, less the delay of the trace's largest tap */
} ResponseTrace;

typedef struct {
    float rate;
    uint32_t length;     /* taps in the longest path */
    uint32_t span;       /* those worth drawing: later ones are RESPONSE_DEPTH_DB under the peak */
    uint32_t columns;    /* equal shares of the span; single taps where they fit */
    uint32_t peak_frame; /* where the largest tap is */
    float peak_tap;      /* and its value */
    float peak_gain_db;  /* the most by which sines at the inputs can grow at any output */
    float peak_gain_hz;
    float worst_gain_db;  /* the most by which any signal can */
    uint32_t route_count; /* paths */
    uint32_t trace_count; /* the first of those, by output */
    ResponseTrace traces[RESPONSE_TRACES];
} Response;

/* Takes at most one path for each input and output. False when memory runs out. [control thread] */
bool response_measure(const firtree_filter *filter, double rate, Response *response);

/* The frequency of a point: even in octaves, from 10 Hz to half the rate or 24 kHz. [any thread] */
double response_frequency(double rate, size_t point);

/* The leading bytes that are in use, and all that need be sent. [any thread] */
size_t response_size(const Response *response);

/* Takes such bytes back. False, leaving no traces, where they make no sense. [any thread] */
bool response_unpack(Response *response, const void *bytes, size_t size);

#endif
