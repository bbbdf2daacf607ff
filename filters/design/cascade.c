#include "filters/design/cascade.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* So many sections go over so many frames at once, which keeps both in the first cache. */
enum { GROUP = 8, CHUNK = 256 };

typedef struct {
    double first, second;
} State;

static inline double step(const Section *section, State *state, double x)
{
    const double y = section->b0 * x + state->first;
    state->first = section->b1 * x + state->second - section->a1 * y;
    state->second = section->b2 * x - section->a2 * y;
    return y;
}

/* A section that has rung out would otherwise spend the rest of its time in slow subnormals. */
static void settle(State *states, size_t count)
{
    for (State *state = states; state < states + count; state++) {
        if (fabs(state->first) + fabs(state->second) < 1e-40) {
            *state = (State){0, 0};
        }
    }
}

/* How many of the first sections are at rest with nothing coming in, and so can be passed over. */
static size_t count_idle(const State *states, size_t count, const double *samples, size_t frames)
{
    static const double silence[CHUNK];
    size_t idle = 0;
    while (idle < count && states[idle].first == 0 && states[idle].second == 0) {
        idle++;
    }
    return idle && memcmp((const char *)samples, silence, frames * sizeof(double)) == 0 ? idle : 0;
}

static size_t at_most(size_t count, size_t limit)
{
    return count < limit ? count : limit;
}

void cascade_plain(const Section *sections, size_t count, double *samples, size_t length)
{
    for (size_t done = 0; done < count; done += GROUP) {
        const size_t group = at_most(count - done, GROUP);
        State states[GROUP] = {{0, 0}};
        for (size_t start = 0; start < length; start += CHUNK) {
            const size_t frames = at_most(length - start, CHUNK);
            const size_t idle = count_idle(states, group, samples + start, frames);
            /* With the sections innermost, the CPU overlaps their recursions. */
            for (size_t n = start; n < start + frames; n++) {
                double x = samples[n];
                for (size_t i = idle; i < group; i++) {
                    x = step(&sections[done + i], &states[i], x);
                }
                samples[n] = x;
            }
            settle(states, group);
        }
    }
}

#if defined(__x86_64__)
#include <immintrin.h>

/* Burrus's block state formulation, equations 27 and 28, for a block x and a state z:
 *     y = H1 z + H0 x        z' = K1 z + K2 x
 * Column j answers for x[j], and the last two for z. It holds its part of y, then of z'. */
typedef struct {
    double column[CASCADE_BLOCK + 2][CASCADE_BLOCK + 2];
} BlockMatrix;

static void fill_matrix(const Section *section, BlockMatrix *matrix)
{
    for (size_t j = 0; j < CASCADE_BLOCK + 2; j++) {
        State state = {j == CASCADE_BLOCK, j == CASCADE_BLOCK + 1};
        for (size_t n = 0; n < CASCADE_BLOCK; n++) {
            matrix->column[j][n] = step(section, &state, n == j);
        }
        matrix->column[j][CASCADE_BLOCK] = state.first;
        matrix->column[j][CASCADE_BLOCK + 1] = state.second;
    }
}

__attribute__((target("avx2,fma"))) static void run_blocks(const BlockMatrix *matrix, State *state,
                                                           double *samples, size_t length)
{
    __m128d z = _mm_set_pd(state->second, state->first);
    for (double *x = samples; x < samples + length; x += CASCADE_BLOCK) {
        __m256d early = _mm256_setzero_pd();
        __m256d late = early;
        __m128d next = _mm_setzero_pd();
        /* The state comes last, so that a block waits for only two steps of the one before. */
#pragma GCC unroll 10
        for (size_t j = 0; j < CASCADE_BLOCK + 2; j++) {
            const double *column = matrix->column[j];
            const __m256d value = _mm256_set1_pd(j < CASCADE_BLOCK ? x[j] : z[j - CASCADE_BLOCK]);
            if (j < 4 || j >= CASCADE_BLOCK) { /* H0 is triangular */
                early = _mm256_fmadd_pd(_mm256_loadu_pd(column), value, early);
            }
            late = _mm256_fmadd_pd(_mm256_loadu_pd(column + 4), value, late);
            next = _mm_fmadd_pd(_mm_loadu_pd(column + 8), _mm256_castpd256_pd128(value), next);
        }
        _mm256_storeu_pd(x, early);
        _mm256_storeu_pd(x + 4, late);
        z = next;
    }
    *state = (State){z[0], z[1]};
}

static void block_state(const Section *sections, size_t count, double *samples, size_t length)
{
    for (size_t done = 0; done < count; done += GROUP) {
        const size_t group = at_most(count - done, GROUP);
        State states[GROUP] = {{0, 0}};
        BlockMatrix matrices[GROUP];
        for (size_t i = 0; i < group; i++) {
            fill_matrix(&sections[done + i], &matrices[i]);
        }
        for (size_t start = 0; start < length; start += CHUNK) {
            const size_t frames = at_most(length - start, CHUNK);
            for (size_t i = count_idle(states, group, samples + start, frames); i < group; i++) {
                run_blocks(&matrices[i], &states[i], samples + start, frames);
            }
            settle(states, group);
        }
    }
}

Cascade *cascade_block_state(void)
{
    const bool wide = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    return wide ? block_state : NULL;
}
#else
Cascade *cascade_block_state(void)
{
    return NULL;
}
#endif

static int compare_decays(const void *one, const void *other)
{
    return (section_decay(one) > section_decay(other)) -
           (section_decay(one) < section_decay(other));
}

void cascade_sort(Section *sections, size_t count)
{
    qsort(sections, count, sizeof(Section), compare_decays);
}

void cascade_run(const Section *sections, size_t count, double *samples, size_t length)
{
    Cascade *fast = cascade_block_state();
    (fast ? fast : cascade_plain)(sections, count, samples, length);
}
