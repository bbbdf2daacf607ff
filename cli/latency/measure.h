/* One measurement of a loop's delay. */
#ifndef FIRTREE_CLI_LATENCY_MEASURE_H
#define FIRTREE_CLI_LATENCY_MEASURE_H

#include "cli/latency/noise.h"
#include "cli/live/stream.h"

enum { MEASURE_NAME_SIZE = 512 };

/* JACK ports. What is NULL comes from the client `through`, or else from the sound card. */
typedef struct {
    const char *through;
    const char *to;
    const char *from;
} Route;

typedef struct {
    StreamSettings stream;
    Route route;
    uint32_t period;
    double level_db;
    Duration length;
} MeasureSettings;

/* Delays are in frames, and hold only where the echo was found. */
typedef struct {
    const Backend *backend;
    char to[MEASURE_NAME_SIZE];
    char from[MEASURE_NAME_SIZE];
    uint32_t rate;
    uint32_t period;
    uint32_t xruns;   /* while the noise played */
    Echo echo;        /* its delay is the round trip */
    int64_t loop;     /* what a loop with nothing in it takes */
    int64_t added;    /* the rest of the round trip */
    int64_t reported; /* what the server or PortAudio claims that rest to be */
    float *response;  /* of the whole round trip; the caller frees it, on failure too */
    size_t length;
} Measurement;

/* False means that no measurement could be made. One that was made may have found no echo. */
bool measure(const MeasureSettings *settings, Measurement *measurement, Report *report);

#endif
