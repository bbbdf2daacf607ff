/* The side of the engine that control threads call. */
#include "engine/engine.h"
#include "engine/float_mode.h"

#include <math.h>
#include <stdlib.h>

/* Each round of priming covers the input that came during the one before. */
enum { PRIMING_ROUNDS = 4 };

static const double USUAL_FADE = 0.02;
static const double LONGEST_FADE = 10;

firtree_status firtree_create(uint32_t inputs, uint32_t outputs, double rate,
                              firtree_engine **engine)
{
    if (!engine) {
        return FIRTREE_BAD_ARGUMENT;
    }
    *engine = NULL;
    if (!(rate >= FIRTREE_MIN_RATE && rate <= FIRTREE_MAX_RATE)) {
        return FIRTREE_BAD_RATE;
    }
    firtree_prepared *passthrough = NULL;
    const firtree_status status = ft_prepare_passthrough(inputs, outputs, &passthrough);
    if (status != FIRTREE_OK) {
        return status;
    }
    firtree_engine *made = ft_allocate_touched(sizeof *made);
    if (!made || pthread_mutex_init(&made->control, NULL) != 0) {
        firtree_discard(passthrough);
        free(made);
        return FIRTREE_NO_MEMORY;
    }
    made->playing = passthrough;
    made->inputs = inputs;
    made->outputs = outputs;
    made->rate = rate;
    atomic_store(&made->witness, passthrough);
    ft_mix_init(&made->mix, rate);
    firtree_set_fade(made, USUAL_FADE);
    *engine = made;
    return FIRTREE_OK;
}

static void free_retired(firtree_engine *engine)
{
    for (firtree_prepared *next = atomic_exchange(&engine->retired, NULL); next;) {
        firtree_prepared *retired = next;
        next = retired->next_retired;
        firtree_discard(retired);
    }
}

void firtree_destroy(firtree_engine *engine)
{
    if (engine) {
        free_retired(engine);
        firtree_discard(atomic_load(&engine->pending));
        firtree_discard(engine->incoming);
        firtree_discard(engine->playing);
        pthread_mutex_destroy(&engine->control);
        free(engine);
    }
}

void firtree_collect(firtree_engine *engine)
{
    if (engine) {
        pthread_mutex_lock(&engine->control);
        free_retired(engine);
        pthread_mutex_unlock(&engine->control);
    }
}

/* Gives a filter its past here, so that the audio thread has only the last moments to make up. */
static void prime(firtree_engine *engine, firtree_prepared *prepared)
{
    const FloatMode mode = float_mode_enter();
    atomic_store(&engine->watched, true);
    atomic_thread_fence(memory_order_seq_cst);
    for (int round = 0; round < PRIMING_ROUNDS; round++) {
        const History *source = &atomic_load(&engine->witness)->history;
        ft_prepared_catch_up(prepared, source, SIZE_MAX, true);
        if (ft_history_level(&prepared->history, source)) {
            break;
        }
    }
    atomic_store(&engine->watched, false);
    float_mode_leave(mode);
}

firtree_status firtree_swap(firtree_engine *engine, firtree_prepared *prepared)
{
    firtree_status status = engine ? FIRTREE_OK : FIRTREE_BAD_ARGUMENT;
    if (engine && !prepared) {
        status = ft_prepare_passthrough(engine->inputs, engine->outputs, &prepared);
    } else if (engine && (prepared->matrix.inputs != engine->inputs ||
                          prepared->matrix.outputs != engine->outputs)) {
        status = FIRTREE_BAD_CHANNELS;
    }
    if (status != FIRTREE_OK) {
        firtree_discard(prepared);
        return status;
    }
    pthread_mutex_lock(&engine->control);
    prepared->serial = atomic_fetch_add(&engine->submitted, 1) + 1;
    prepared->fade_frames = atomic_load(&engine->next_fade_frames);
    prime(engine, prepared);
    firtree_discard(atomic_exchange(&engine->pending, prepared));
    free_retired(engine);
    pthread_mutex_unlock(&engine->control);
    return FIRTREE_OK;
}

firtree_status firtree_set_fade(firtree_engine *engine, double seconds)
{
    if (!engine || !(seconds >= 0 && seconds <= LONGEST_FADE)) {
        return FIRTREE_BAD_ARGUMENT;
    }
    atomic_store(&engine->next_fade_frames, (size_t)lround(seconds * engine->rate));
    return FIRTREE_OK;
}

bool firtree_swapping(const firtree_engine *engine)
{
    return atomic_load(&engine->settled) != atomic_load(&engine->submitted);
}

size_t firtree_latency(const firtree_engine *engine)
{
    return atomic_load(&engine->latency);
}
