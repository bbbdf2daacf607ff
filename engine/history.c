#include "engine/history.h"

#include "engine/numbers.h"

#include <string.h>

enum {
    TIME_BITS = 48, /* eleven years at the highest rate */
    PIECE = 256,
    /* Even a short filter keeps this much, so that a longer one after it has a useful past. */
    LEAST_REACH = 16384,
    /* How far the audio thread may run on while the oldest frames are being copied. */
    HEADWAY = 4096,
};

void ft_history_place(History *history, Arena *arena, const Kernels *kernels, uint32_t inputs,
                      size_t reach, size_t burst, size_t alignment)
{
    history->kernels = kernels;
    history->inputs = inputs;
    history->reach = larger(reach, LEAST_REACH);
    history->capacity = round_up(history->reach + HEADWAY + 2 * burst, larger(alignment, PIECE));
    history->stride = history->capacity + 5 * MAX_LANES; /* odd cache lines keep inputs apart */
    history->loud_until = ft_arena_take(arena, inputs, sizeof *history->loud_until);
    history->samples = ft_arena_take(arena, (uint64_t)inputs * history->stride, sizeof(float));
}

static uint64_t stamp(const History *history)
{
    return (uint64_t)history->epoch << TIME_BITS | (uint64_t)history->now;
}

static void publish(History *history)
{
    atomic_store_explicit(&history->published, stamp(history), memory_order_release);
}

void ft_history_restart(History *history, uint16_t epoch, int64_t time)
{
    history->epoch = epoch;
    history->now = time;
    history->at = (size_t)(time % (int64_t)history->capacity);
    history->any_loud_until = LONG_AGO;
    for (uint32_t input = 0; input < history->inputs; input++) {
        history->loud_until[input] = LONG_AGO;
    }
    atomic_store_explicit(&history->origin, time, memory_order_relaxed);
    publish(history);
}

/* The audio thread cannot wait for a copier, and may overtake it. So while there is one, both use
 * atomic accesses, and the copier checks the published time afterwards. */
static bool store_watched(const History *history, float *target, const float *source, size_t frames)
{
    bool loud = false;
    atomic_thread_fence(memory_order_release);
    for (size_t done = 0; done < frames; done += PIECE) {
        float piece[PIECE] = {0};
        const size_t count = smaller(PIECE, frames - done);
        loud |= source && history->kernels->clean(piece, source + done, count);
        for (size_t i = 0; i < count; i++) {
            __atomic_store(&target[done + i], &piece[i], __ATOMIC_RELAXED);
        }
    }
    return loud;
}

/* An input that is left unconnected costs nothing, once its whole ring is zeros. */
static void store_silence(const History *history, uint32_t input, float *target, size_t frames,
                          bool watched)
{
    const int64_t origin = atomic_load_explicit(&history->origin, memory_order_relaxed);
    if (later(history->loud_until[input], origin) + (int64_t)history->capacity <= history->now) {
        return;
    }
    if (watched) {
        store_watched(history, target, NULL, frames);
    } else {
        memset(target, 0, frames * sizeof *target);
    }
}

/* Writes one input's next frames, which do not pass the end of the ring. */
static inline void store(History *history, uint32_t input, const float *source, size_t frames,
                         bool watched)
{
    float *target = history->samples + input * history->stride + history->at;
    if (!source) {
        store_silence(history, input, target, frames, watched);
    } else if (watched ? store_watched(history, target, source, frames)
                       : history->kernels->clean(target, source, frames)) {
        history->any_loud_until = history->loud_until[input] = history->now + (int64_t)frames;
    }
}

static inline void advance(History *history, size_t frames)
{
    history->now += (int64_t)frames;
    history->at = history->at + frames == history->capacity ? 0 : history->at + frames;
    publish(history);
}

void ft_history_append(History *history, const float *const *inputs, size_t offset, size_t frames,
                       bool watched)
{
    while (frames > 0) {
        const size_t count = smaller(frames, history->capacity - history->at);
        for (uint32_t input = 0; input < history->inputs; input++) {
            store(history, input, inputs[input] ? inputs[input] + offset : NULL, count, watched);
        }
        advance(history, count);
        offset += count;
        frames -= count;
    }
}

void ft_history_read(const History *history, uint32_t input, int64_t from, size_t frames,
                     float *target)
{
    const int64_t end = from + (int64_t)frames;
    const int64_t origin = atomic_load_explicit(&history->origin, memory_order_relaxed);
    const int64_t first = earlier(later(from, origin), end);
    const size_t heard = (size_t)later(earlier(end, history->now) - first, 0);
    const size_t before = (size_t)(first - from);
    memset(target, 0, before * sizeof *target);
    memset(target + before + heard, 0, (frames - before - heard) * sizeof *target);
    if (heard > 0) {
        const float *ring = history->samples + input * history->stride;
        const size_t at = (size_t)(first % (int64_t)history->capacity);
        const size_t unwrapped = smaller(heard, history->capacity - at);
        memcpy(target + before, ring + at, unwrapped * sizeof *target);
        memcpy(target + before + unwrapped, ring, (heard - unwrapped) * sizeof *target);
    }
}

/* Copies frames that wrap in neither ring. */
static void copy_frames(History *history, const History *source, size_t at, size_t frames,
                        bool live)
{
    for (uint32_t input = 0; input < history->inputs; input++) {
        const float *from = source->samples + input * source->stride + at;
        float piece[PIECE];
        for (size_t i = 0; live && i < frames; i++) {
            __atomic_load(&from[i], &piece[i], __ATOMIC_RELAXED);
        }
        store(history, input, live ? piece : from, frames, false);
    }
    advance(history, frames);
}

typedef struct {
    uint16_t epoch;
    int64_t now;
} Moment;

static Moment moment_of(const History *source)
{
    const uint64_t word = atomic_load_explicit(&source->published, memory_order_acquire);
    return (Moment){(uint16_t)(word >> TIME_BITS), (int64_t)(word % (UINT64_C(1) << TIME_BITS))};
}

/* Whether the source still held the frame at `time` at that moment. */
static bool holds(const History *source, Moment moment, uint16_t epoch, int64_t time)
{
    return epoch == moment.epoch && time <= moment.now &&
           time >= moment.now - (int64_t)(source->reach + HEADWAY);
}

static void restart_behind(History *history, const History *source, Moment moment)
{
    const int64_t oldest = moment.now - (int64_t)smaller(history->reach, source->reach);
    const int64_t origin = atomic_load_explicit(&source->origin, memory_order_relaxed);
    ft_history_restart(history, moment.epoch, earlier(later(oldest, origin), moment.now));
}

bool ft_history_follow(History *history, const History *source, size_t most, bool live)
{
    const Moment moment = moment_of(source);
    /* An empty history has nothing to lose, and may find a longer or a nearer start. */
    const bool restarted =
        history->now == atomic_load_explicit(&history->origin, memory_order_relaxed) ||
        history->now < atomic_load_explicit(&source->origin, memory_order_relaxed) ||
        !holds(source, moment, history->epoch, history->now);
    if (restarted) {
        restart_behind(history, source, moment);
    }
    size_t at = (size_t)(history->now % (int64_t)source->capacity);
    for (size_t left = smaller(most, (size_t)(moment.now - history->now)); left > 0;) {
        const int64_t from = history->now;
        const size_t unwrapped = smaller(history->capacity - history->at, source->capacity - at);
        const size_t frames = smaller(live ? smaller(left, PIECE) : left, unwrapped);
        copy_frames(history, source, at, frames, live);
        atomic_thread_fence(memory_order_acquire);
        if (live && !holds(source, moment_of(source), history->epoch, from)) {
            restart_behind(history, source, moment_of(source));
            return true;
        }
        at = at + frames == source->capacity ? 0 : at + frames;
        left -= frames;
    }
    return restarted;
}

bool ft_history_level(const History *history, const History *source)
{
    return stamp(history) == atomic_load_explicit(&source->published, memory_order_acquire);
}
