/* Periodic noise, and what its recording tells of the way that it went. */
#ifndef FIRTREE_CLI_LATENCY_NOISE_H
#define FIRTREE_CLI_LATENCY_NOISE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The first fills the loop, and the other two are measured and must agree. */
enum { NOISE_REPEATS = 3 };

typedef enum {
    ECHO_FOUND,
    ECHO_NONE,     /* nothing stands out from the noise */
    ECHO_TOO_LATE, /* it came more than one length after the noise began */
    ECHO_UNSTEADY  /* the repeats differ */
} EchoVerdict;

typedef struct {
    EchoVerdict verdict;
    size_t delay;     /* of the response's largest tap */
    double gain;      /* that tap, with its sign */
    double margin_db; /* by which it stands above the rest */
} Echo;

typedef struct Noise Noise;

/* White noise with an exactly flat spectrum and this RMS level. Its length is the next power of
 * two. Returns NULL where there is no memory. */
Noise *noise_create(size_t least_length, double level, uint64_t seed);
void noise_destroy(Noise *noise);

size_t noise_length(const Noise *noise);
const float *noise_samples(const Noise *noise);

/* `recording` began with the noise, and holds NOISE_REPEATS lengths. `response` gets one length of
 * the impulse response. */
Echo noise_find(Noise *noise, const float *recording, float *response);

#endif
