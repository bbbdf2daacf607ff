/* Long stages carry sums from job to job. Those must follow every swap and every silence. */
#include "tests/engine/rig.h"

#include <stdlib.h>
#include <string.h>

enum { TAPS = 20000, TURNS = 5 };

/* The filter has a stage whose sweeps serve four jobs. Returns that stage's block. */
static size_t swept_block(const TestFilter *filter)
{
    const firtree_plan plan = filter_plan(filter);
    for (size_t i = plan.stage_count; i-- > 0;) {
        if (plan.stages[i].partitions >= 6 && plan.stages[i].block >= 512) {
            return plan.stages[i].block;
        }
    }
    fail_msg("no long stage on %s", plan.cpu);
    return 0;
}

static TestFilter two_to_one(uint32_t period, uint64_t seed)
{
    TestFilter filter = filter_empty(2, 1, period);
    filter_add(&filter, 0, 0, TAPS, seed);
    float *late = filter_add(&filter, 1, 0, TAPS, seed + 1);
    memset(late, 0, TAPS / 3 * sizeof *late);
    return filter;
}

static void check_swap_in_turn(size_t turn)
{
    enum { PERIOD = 256 };
    TestFilter old = two_to_one(PERIOD, 1);
    TestFilter new = two_to_one(PERIOD, 3);
    const size_t block = swept_block(&new);
    size_t at = (TAPS / block + 2 + turn) * block;
    Signal in = signal_noise(2, at + 6 * block + 8 * PERIOD, turn);
    Signal always = run_filter(&new, &in, calls_of(PERIOD));
    Signal out = signal_silence(1, in.frames);
    Calls calls = calls_of(PERIOD);
    firtree_engine *engine = filter_start(&old);
    run_calls(engine, &in, &out, 0, at, &calls);
    filter_swap(engine, &new);
    run_calls(engine, &in, &out, at, in.frames, &calls);
    at += RIG_FADE + 2 * PERIOD;
    assert_memory_equal(out.samples[0] + at, always.samples[0] + at,
                        (in.frames - at) * sizeof(float));
    firtree_destroy(engine);
    signal_free(&in);
    signal_free(&always);
    signal_free(&out);
    filter_free(&old);
    filter_free(&new);
}

static void a_new_filter_gives_the_bits_of_one_that_always_played(void **state)
{
    (void)state;
    for (const char *const *level = cpu_levels(); *level; level++) {
        use_level(*level);
        for (size_t turn = 0; turn < repeats(TURNS); turn++) {
            check_swap_in_turn(turn);
        }
    }
    use_level(NULL);
}

static void sums_from_before_a_silence_are_not_heard(void **state)
{
    (void)state;
    for (const char *const *level = cpu_levels(); *level; level++) {
        use_level(*level);
        TestFilter filter = two_to_one(256, 5);
        const size_t block = swept_block(&filter);
        for (size_t turn = 0; turn < repeats(TURNS); turn++) {
            const size_t silence = TAPS + (3 + turn) * block;
            Signal in = signal_noise(2, 5000 + silence + TAPS / 2, turn);
            memset(in.samples[0] + 5000, 0, silence * sizeof(float));
            memset(in.samples[1] + 5000, 0, (silence - turn % 2 * block) * sizeof(float));
            assert_below(error_of_run(&filter, &in, calls_of(256)), -125);
            signal_free(&in);
        }
        filter_free(&filter);
    }
    use_level(NULL);
}

/* Its spectra are stored path by path within a partition, and each output has many to add up. */
static void a_dense_matrix_is_exact(void **state)
{
    (void)state;
    enum { SIDE = 8, PATHS = SIDE * SIDE, PERIOD = 256 };
    const size_t length = repeats(20000) + 8000;
    const size_t frames = (length + 4000) / PERIOD * PERIOD;
    float *taps = make_noise(length + PATHS, 1);
    float *in = make_noise(SIDE * frames, 2);
    float *out = must_calloc(SIDE * frames, sizeof *out);
    firtree_path paths[PATHS];
    for (uint32_t i = 0; i < PATHS; i++) {
        paths[i] = (firtree_path){i % SIDE, i / SIDE, taps + i, length};
    }
    const firtree_filter filter = {sizeof filter, SIDE, SIDE, paths, PATHS, 0};
    firtree_options options = FIRTREE_OPTIONS_INIT;
    options.period = PERIOD;
    firtree_prepared *prepared = NULL;
    firtree_engine *engine = NULL;
    assert_int_equal(firtree_prepare(&filter, &options, &prepared), FIRTREE_OK);
    assert_int_equal(firtree_create(SIDE, SIDE, RIG_RATE, &engine), FIRTREE_OK);
    assert_int_equal(firtree_swap(engine, prepared), FIRTREE_OK);
    for (size_t at = 0; at < frames; at += PERIOD) {
        const float *inputs[SIDE];
        float *outputs[SIDE];
        for (size_t channel = 0; channel < SIDE; channel++) {
            inputs[channel] = in + channel * frames + at;
            outputs[channel] = out + channel * frames + at;
        }
        firtree_process(engine, inputs, outputs, PERIOD);
    }
    for (size_t output = 0; output < SIDE; output += SIDE - 1) {
        double *right = must_calloc(frames, sizeof *right);
        for (size_t input = 0; input < SIDE; input++) {
            reference_convolve(in + input * frames, frames, paths[output * SIDE + input].taps,
                               length, 0, right, frames);
        }
        assert_below(error_db(out + output * frames, right, frames), -125);
        free(right);
    }
    firtree_destroy(engine);
    free(taps);
    free(in);
    free(out);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_new_filter_gives_the_bits_of_one_that_always_played),
        cmocka_unit_test(sums_from_before_a_silence_are_not_heard),
        cmocka_unit_test(a_dense_matrix_is_exact),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
