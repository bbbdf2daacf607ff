/* Control threads swap while the audio thread runs flat out. Best run under ThreadSanitizer. */
#include "tests/engine/rig.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>

enum { SWAPS = 100000, CONTROL_THREADS = 2, LOOP = 700, FRAMES_A_SWAP = 60, TAPS = 300 };

typedef struct {
    firtree_engine *engine;
    const float *taps;
    atomic_size_t swaps;
    atomic_size_t failures;
    atomic_size_t frames;
} Race;

/* Every swap brings the same response on another plan, so the right output never changes. */
static void *swap_away(void *argument)
{
    Race *race = argument;
    const size_t total = repeats(repeats(SWAPS));
    for (size_t i = race->swaps++; i < total; i = race->swaps++) {
        const firtree_path path = {0, 0, race->taps, TAPS};
        const firtree_filter filter = {sizeof filter, 1, 1, &path, 1, 0};
        firtree_options options = FIRTREE_OPTIONS_INIT;
        options.period = i % 2 ? 256 : 64;
        options.tree = i % 16 == 1 ? NULL : i % 4 ? "" : "2";
        firtree_prepared *prepared = NULL;
        race->failures += firtree_prepare(&filter, &options, &prepared) != FIRTREE_OK;
        race->failures += firtree_swap(race->engine, prepared) != FIRTREE_OK;
        firtree_set_fade(race->engine, i % 3 ? 0 : 0.001);
        if (i % 5 == 0) {
            firtree_collect(race->engine);
        }
        while (race->frames + 8 * FRAMES_A_SWAP < i * FRAMES_A_SWAP) {
            sched_yield();
        }
    }
    return NULL;
}

static void swaps_race_the_audio_thread(void **state)
{
    (void)state;
    TestFilter filter = filter_mono(TAPS, 64, 1);
    Signal in = signal_noise(1, 2 * LOOP, 1);
    for (size_t i = 0; i < LOOP; i++) {
        in.samples[0][LOOP + i] = in.samples[0][i];
    }
    Signal out = signal_silence(1, in.frames);
    double *right = right_output(&filter, &in, 0);
    Race race = {.engine = filter_start(&filter), .taps = filter.owned[0]};
    pthread_t threads[CONTROL_THREADS];
    for (size_t i = 0; i < CONTROL_THREADS; i++) {
        assert_int_equal(pthread_create(&threads[i], NULL, swap_away, &race), 0);
    }

    Calls calls = {0, 300, 1};
    size_t wrong = 0;
    for (size_t loop = 0; race.swaps < repeats(repeats(SWAPS)) + CONTROL_THREADS; loop++) {
        /* A short past is quick to copy. Now and then it grows until the ring wraps. */
        const bool fresh = loop % 1000 < 960 && loop % 2 == 0;
        if (fresh) {
            firtree_reset(race.engine);
        }
        const size_t first = fresh ? 0 : LOOP;
        run_calls(race.engine, &in, &out, first, first + LOOP, &calls);
        wrong += !(error_db(out.samples[0] + first, right + first, LOOP) < -120);
        race.frames += LOOP;
    }
    for (size_t i = 0; i < CONTROL_THREADS; i++) {
        pthread_join(threads[i], NULL);
    }
    run_calls(race.engine, &in, &out, 0, in.frames, &calls);
    run_calls(race.engine, &in, &out, 0, in.frames, &calls);
    assert_false(firtree_swapping(race.engine));
    assert_int_equal(race.failures, 0);
    assert_int_equal(wrong, 0);
    firtree_destroy(race.engine);
    free(right);
    signal_free(&in);
    signal_free(&out);
    filter_free(&filter);
}

enum { MOST_TAPS = 24576 };

/* Each filter needs larger transforms than the one before, of both kinds. */
static void *prepare_ever_larger(void *argument)
{
    Race *race = argument;
    for (uint32_t taps = 96; taps <= MOST_TAPS; taps += taps % 3 ? taps / 2 : taps / 3) {
        const firtree_path path = {0, 0, race->taps, taps};
        const firtree_filter filter = {sizeof filter, 1, 1, &path, 1, 0};
        firtree_options options = FIRTREE_OPTIONS_INIT;
        options.period = taps;
        firtree_prepared *prepared = NULL;
        race->failures += firtree_prepare(&filter, &options, &prepared) != FIRTREE_OK;
        firtree_discard(prepared);
    }
    return NULL;
}

/* It must come first, while the table that all filters share is still empty. */
static void twiddles_grow_while_a_filter_plays(void **state)
{
    (void)state;
    TestFilter filter = filter_mono(MOST_TAPS, 64, 2);
    Signal in = signal_noise(1, 20 * LOOP, 2);
    Race race = {.taps = filter.owned[0]};
    pthread_t threads[CONTROL_THREADS];
    for (size_t i = 0; i < CONTROL_THREADS; i++) {
        assert_int_equal(pthread_create(&threads[i], NULL, prepare_ever_larger, &race), 0);
    }
    const double error = error_of_run(&filter, &in, calls_of(64));
    for (size_t i = 0; i < CONTROL_THREADS; i++) {
        pthread_join(threads[i], NULL);
    }
    assert_below(error, -125);
    assert_int_equal(race.failures, 0);
    signal_free(&in);
    filter_free(&filter);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(twiddles_grow_while_a_filter_plays),
        cmocka_unit_test(swaps_race_the_audio_thread),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
