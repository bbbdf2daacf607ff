/* The side of the engine that the audio thread calls. */
#include "engine/engine.h"
#include "engine/float_mode.h"
#include "engine/numbers.h"

#include <string.h>

static void retire(firtree_engine *engine, firtree_prepared *prepared)
{
    /* Others only ever empty the stack, so if this exchange fails it is empty, and stays so. */
    firtree_prepared *top = atomic_load(&engine->retired);
    prepared->next_retired = top;
    if (!atomic_compare_exchange_strong(&engine->retired, &top, prepared)) {
        prepared->next_retired = NULL;
        atomic_store(&engine->retired, prepared);
    }
}

static void finish_swap(firtree_engine *engine)
{
    firtree_prepared *old = engine->playing;
    engine->playing = engine->incoming;
    engine->incoming = NULL;
    engine->fading = false;
    atomic_store(&engine->witness, engine->playing);
    atomic_store(&engine->latency, engine->playing->latency);
    retire(engine, old);
    atomic_store(&engine->settled, engine->playing->serial);
}

static void start_fade(firtree_engine *engine)
{
    firtree_prepared *incoming = engine->incoming;
    if (incoming->fade_frames == 0) {
        finish_swap(engine);
        return;
    }
    engine->fading = true;
    engine->faded = 0;
    atomic_store(&engine->latency, incoming->latency);
    if (incoming->history.reach > engine->playing->history.reach) {
        atomic_store(&engine->witness, incoming);
    }
}

static void advance_swap(firtree_engine *engine)
{
    if (!engine->incoming) {
        engine->incoming = atomic_exchange(&engine->pending, NULL);
    }
    firtree_prepared *incoming = engine->incoming;
    const History *history = &engine->playing->history;
    if (!incoming || engine->fading) {
        return;
    }
    if (!engine->heard) {
        ft_prepared_restart(incoming, history->epoch, history->now);
        finish_swap(engine);
    } else if (incoming->caught_up && ft_history_level(&incoming->history, history)) {
        start_fade(engine);
    }
}

/* Runs both filters on as many frames as there is room for, and returns how many. */
static size_t run_fading(firtree_engine *engine, Buffers buffers, bool watched)
{
    firtree_prepared *playing = engine->playing;
    firtree_prepared *incoming = engine->incoming;
    const firtree_prepared *roomier = incoming->chunk > playing->chunk ? incoming : playing;
    buffers.frames = next_chunk(roomier, buffers.frames);
    float *spares[FIRTREE_MAX_CHANNELS];
    for (uint32_t output = 0; output < engine->outputs; output++) {
        spares[output] = roomier->spare + output * roomier->chunk;
    }
    Mix same_mix = engine->mix;
    const Buffers aside = {buffers.inputs, spares, buffers.input_offset, 0, buffers.frames};
    ft_prepared_run(incoming, &same_mix, &aside, watched);
    ft_prepared_run(playing, &engine->mix, &buffers, watched);

    const size_t fading = smaller(buffers.frames, incoming->fade_frames - engine->faded);
    const float step = 1.0F / (float)incoming->fade_frames;
    for (uint32_t output = 0; output < engine->outputs; output++) {
        if (buffers.outputs[output]) {
            float *out = buffers.outputs[output] + buffers.output_offset;
            playing->kernels->fade(out, spares[output], fading, (float)engine->faded * step, step);
            memcpy(out + fading, spares[output] + fading, (buffers.frames - fading) * sizeof *out);
        }
    }
    engine->faded += fading;
    if (engine->faded == incoming->fade_frames) {
        finish_swap(engine);
    }
    return buffers.frames;
}

static inline size_t run_some(firtree_engine *engine, Buffers *buffers)
{
    /* A copier allows for two chunks that were written before this was seen. */
    const bool watched = atomic_load_explicit(&engine->watched, memory_order_acquire);
    if (engine->fading) {
        return run_fading(engine, *buffers, watched);
    }
    firtree_prepared *playing = engine->playing;
    buffers->frames = next_chunk(playing, buffers->frames);
    ft_prepared_run(playing, &engine->mix, buffers, watched);
    engine->heard |= playing->history.any_loud_until != LONG_AGO;
    if (engine->incoming) {
        ft_prepared_catch_up(engine->incoming, &playing->history, buffers->frames, false);
    }
    return buffers->frames;
}

void firtree_process(firtree_engine *engine, const float *const *inputs, float *const *outputs,
                     size_t frames)
{
    const FloatMode mode = float_mode_enter();
    size_t done = 0;
    do {
        if (engine->incoming || atomic_load_explicit(&engine->pending, memory_order_relaxed)) {
            advance_swap(engine);
        }
        if (done < frames) {
            Buffers buffers = {inputs, outputs, done, done, frames - done};
            done += run_some(engine, &buffers);
        }
    } while (done < frames);
    float_mode_leave(mode);
}

void firtree_set_mix(firtree_engine *engine, float wet, float dry)
{
    if (wet != engine->mix.wet.target || dry != engine->mix.dry.target) {
        const FloatMode mode = float_mode_enter();
        ft_mix_set(&engine->mix, wet, dry);
        float_mode_leave(mode);
        if (!engine->heard) {
            ft_mix_settle(&engine->mix);
        }
    }
}

void firtree_reset(firtree_engine *engine)
{
    const uint16_t epoch = (uint16_t)(engine->playing->history.epoch + 1);
    if (engine->incoming) {
        ft_prepared_restart(engine->incoming, epoch, 0);
        finish_swap(engine);
    } else {
        ft_prepared_restart(engine->playing, epoch, 0);
    }
    engine->heard = false;
    ft_mix_settle(&engine->mix);
}
