/* libfirtree: FIR convolution for real-time audio, at any call size and with no delay.
 *
 *     firtree_create    once: an engine, which at first passes its input through
 *     firtree_prepare   for each filter: taps become a prepared filter
 *     firtree_swap      hands it to the engine, which fades it in
 *     firtree_process   in every audio callback
 *
 * Each function names the threads that may call it:
 *
 *     [audio thread]    Real-time safe. One thread at a time for each engine.
 *     [control thread]  May allocate or block. Any number at once, beside the audio thread.
 *     [any thread]      Real-time safe, from anywhere.
 *
 * Structures that start with `size` may grow at their end, and the others never do. Start them from
 * their _INIT macro. A later library takes every earlier size, and an earlier one refuses a later.
 */
#ifndef FIRTREE_FIRTREE_H
#define FIRTREE_FIRTREE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifndef FIRTREE_API
#define FIRTREE_API
#endif

#define FIRTREE_MAX_CHANNELS 64            /* inputs, and outputs */
#define FIRTREE_MAX_TAPS (1U << 24)        /* in one path */
#define FIRTREE_MAX_STORED_TAPS (1U << 27) /* in all paths; shared taps count once */
#define FIRTREE_MIN_RATE 8000              /* Hz */
#define FIRTREE_MAX_RATE 768000
#define FIRTREE_MAX_STAGES 8

typedef enum firtree_status {
    FIRTREE_OK = 0,
    FIRTREE_BAD_ARGUMENT,
    FIRTREE_NO_MEMORY,
    FIRTREE_BAD_CHANNELS,
    FIRTREE_BAD_RATE,
    FIRTREE_BAD_TAP,
    FIRTREE_BAD_TREE,
    FIRTREE_PATH_TOO_LONG,
    FIRTREE_TOO_MANY_TAPS
} firtree_status;

/* A sentence that gives the cause and any limit. It is never freed. [any thread] */
FIRTREE_API const char *firtree_strerror(firtree_status status);

/* ---- Describing a filter ---- */

/* One input's way to one output. Paths with the same `taps` and `length` share their memory. */
typedef struct firtree_path {
    uint32_t input; /* from 0 */
    uint32_t output;
    const float *taps;
    size_t length;
} firtree_path;

/* A matrix. Paths to one output add up, and an output with none is silent. */
typedef struct firtree_filter {
    size_t size;
    uint32_t inputs;
    uint32_t outputs;
    const firtree_path *paths;
    size_t path_count; /* at most FIRTREE_MAX_CHANNELS squared */
    size_t latency;    /* frames by which the taps themselves delay; see firtree_latency() */
} firtree_filter;

#define FIRTREE_FILTER_INIT                                                                        \
    {                                                                                              \
        sizeof(firtree_filter), 1, 1, NULL, 0, 0                                                   \
    }

typedef enum firtree_method {
    FIRTREE_METHOD_AUTO = 0,
    FIRTREE_METHOD_TREE,  /* the whole filter in the time domain, as the cheapest tree */
    FIRTREE_METHOD_DIRECT /* the whole filter in direct form */
} firtree_method;

typedef struct firtree_options {
    size_t size;
    uint32_t period;    /* the usual frames a call. Other calls are as right, but may cost more. */
    uint32_t max_delay; /* frames of delay that the plan may add to save CPU */
    firtree_method method;
    const char *tree; /* NULL, or the head's nesting from the outside in: "2x2x3", "a3xa6" */
    /* Bit n leaves out the paths to output n without changing the plan, so that engines on several
     * threads can share a matrix. Outside fades they give the samples that one engine would. */
    uint64_t skip_outputs;
} firtree_options;

#define FIRTREE_OPTIONS_INIT                                                                       \
    {                                                                                              \
        sizeof(firtree_options), 64, 0, FIRTREE_METHOD_AUTO, NULL, 0                               \
    }

/* For work on files: as both `period` and frames a call, it gives the cheapest plan there is. */
#define FIRTREE_OFFLINE_PERIOD 65536

/* ---- Planning ---- */

/* A spectral stage: `partitions` runs of `block` taps each, from `first_tap` on. */
typedef struct firtree_stage {
    uint32_t block;
    uint32_t partitions;
    uint32_t first_tap;
    float cost;
} firtree_stage;

/* Costs are predictions, in nanoseconds a frame on the reference machine. Trust their ratios. */
typedef struct firtree_plan {
    size_t size;
    const char *cpu; /* kernel level: "c", "sse2", "avx2", "avx512" or "neon" */
    uint32_t delay;  /* frames added, at most max_delay */
    uint32_t block;  /* the first stage's block, or the tree's where there is no stage */
    float cost;
    uint32_t head_taps;   /* taps that run in the time domain; may be 0 */
    char tree[64];        /* their nesting, as in firtree_options; "" for the direct form */
    uint32_t tree_block;  /* the product of its modules' blocks; 1 for the direct form */
    uint32_t tree_leaves; /* its direct-form subfilters */
    float head_cost;
    uint32_t stage_count;
    firtree_stage stages[FIRTREE_MAX_STAGES];
} firtree_plan;

#define FIRTREE_PLAN_INIT                                                                          \
    {                                                                                              \
        sizeof(firtree_plan), NULL, 0, 0, 0, 0, "", 0, 0, 0, 0,                                    \
        {                                                                                          \
            {                                                                                      \
                0, 0, 0, 0                                                                         \
            }                                                                                      \
        }                                                                                          \
    }

/* Tells how firtree_prepare() would run a filter. No tap is read, so `taps` may be NULL, which
 * counts as not shared. NULL options are the defaults. The environment's FIRTREE_CPU caps the
 * level. [control thread] */
FIRTREE_API firtree_status firtree_make_plan(const firtree_filter *filter,
                                             const firtree_options *options, firtree_plan *plan);

/* ---- Preparing ---- */

typedef struct firtree_prepared firtree_prepared;

/* Plans a filter and takes all the memory that it will need. The taps are copied.
 * On failure `*prepared` is NULL. [control thread] */
FIRTREE_API firtree_status firtree_prepare(const firtree_filter *filter,
                                           const firtree_options *options,
                                           firtree_prepared **prepared);

/* Frees a prepared filter that was never given to firtree_swap(), or NULL. [control thread] */
FIRTREE_API void firtree_discard(firtree_prepared *prepared);

/* ---- Running ---- */

typedef struct firtree_engine firtree_engine;

/* Until its first swap, output n is input n modulo `inputs`. The rate, in Hz, only times fades.
 * On failure `*engine` is NULL. [control thread] */
FIRTREE_API firtree_status firtree_create(uint32_t inputs, uint32_t outputs, double rate,
                                          firtree_engine **engine);

/* Frees an engine, or NULL, with its filters. No other call may be under way. [control thread] */
FIRTREE_API void firtree_destroy(firtree_engine *engine);

/* Hands a filter over; the engine owns it from here, on failure too. NULL passes the input through
 * again. The filter hears the input from before the swap, at least as far back as the old one was
 * long. It fades in, unless there has been only silence since creation or firtree_reset(). Of
 * filters that wait for their turn, the last wins. Its inputs and outputs must be the engine's.
 * [control thread] */
FIRTREE_API firtree_status firtree_swap(firtree_engine *engine, firtree_prepared *prepared);

/* Sets the crossfade of later swaps, from 0 to 10 seconds. It starts at 0.02. [any thread] */
FIRTREE_API firtree_status firtree_set_fade(firtree_engine *engine, double seconds);

/* True from firtree_swap() until the newest filter plays alone. [any thread] */
FIRTREE_API bool firtree_swapping(const firtree_engine *engine);

/* Frees the filters that have stopped playing. firtree_swap() does so too. [control thread] */
FIRTREE_API void firtree_collect(firtree_engine *engine);

/* Filters any number of frames, with one buffer a channel. Buffers need no alignment, and any
 * output may be any input's buffer. A NULL input is silence and a NULL output is left out. NaN and
 * infinite samples count as 0. The floating-point mode is left as it was. [audio thread] */
FIRTREE_API void firtree_process(firtree_engine *engine, const float *const *inputs,
                                 float *const *outputs, size_t frames);

/* Glides to these linear gains, which start at 1 and 0; (0, 1) is a bypass. The dry signal of
 * output n is input n modulo `inputs`, delayed by firtree_latency(). A gain that is not finite
 * counts as 0. There is no glide where a swap would have no fade. [audio thread] */
FIRTREE_API void firtree_set_mix(firtree_engine *engine, float wet, float dry);

/* Forgets the input so far, and keeps the newest filter. [audio thread] */
FIRTREE_API void firtree_reset(firtree_engine *engine);

/* The plan's delay plus the filter's own latency, in frames, for the filter that plays or is
 * fading in. A call to firtree_process() updates it, even one of 0 frames. [any thread] */
FIRTREE_API size_t firtree_latency(const firtree_engine *engine);

#ifdef __cplusplus
}
#endif

#endif
