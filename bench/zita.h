/* zita-convolver, the engine of jconvolver, on the same work as ours. */
#ifndef FIRTREE_BENCH_ZITA_H
#define FIRTREE_BENCH_ZITA_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct Zita Zita;

/* A dense matrix with no added delay. The path from input i to output o starts at
 * `taps + i * side + o`. NULL if it refuses. */
Zita *zita_open(uint32_t side, const float *taps, size_t length, uint32_t period);
void zita_close(Zita *zita);

/* Filters a period of each input, which lie one after another, and waits for its own threads.
 * Returns the first output. */
const float *zita_call(Zita *zita, const float *in);

#ifdef __cplusplus
}
#endif

#endif
