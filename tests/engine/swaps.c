/* Swaps and gains: their curves, their timing, and what plays before the first filter. */
#include "tests/engine/rig.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static firtree_engine *new_engine(uint32_t inputs, uint32_t outputs)
{
    firtree_engine *engine = NULL;
    assert_int_equal(firtree_create(inputs, outputs, RIG_RATE, &engine), FIRTREE_OK);
    return engine;
}

static void with_no_filter_the_input_passes_bit_for_bit(void **state)
{
    (void)state;
    Signal in = signal_noise(2, 9000, 1);
    in.samples[0][5] = FLT_MIN / 8;
    in.samples[1][6] = -0.0F;
    Signal out = signal_silence(3, in.frames);
    TestFilter filter = filter_empty(2, 3, 64);
    filter_add(&filter, 0, 0, 100, 1);
    firtree_engine *engine = new_engine(2, 3);
    Calls calls = {0, 1500, 1};
    run_calls(engine, &in, &out, 0, 3000, &calls);
    filter_swap(engine, &filter);
    run_calls(engine, &in, &out, 3000, 5000, &calls);
    assert_int_equal(firtree_swap(engine, NULL), FIRTREE_OK);
    run_calls(engine, &in, &out, 5000, in.frames, &calls);
    for (uint32_t output = 0; output < 3; output++) {
        const float *x = in.samples[output % 2];
        assert_memory_equal(out.samples[output], x, 3000 * sizeof *x);
        assert_memory_not_equal(out.samples[output] + 4000, x + 4000, 100 * sizeof *x);
        assert_memory_equal(out.samples[output] + 6000, x + 6000, 3000 * sizeof *x);
    }
    firtree_destroy(engine);
    signal_free(&in);
    signal_free(&out);
    filter_free(&filter);
}

static void check_fade(double seconds, uint32_t old_period, uint32_t new_period)
{
    enum { AT = 20011 };
    TestFilter old = filter_mono(12000, old_period, 1);
    TestFilter new = filter_mono(9000, new_period, 2);
    new.options.max_delay = new_period == 64 ? 500 : 0;
    Signal in = signal_noise(1, 30000, 2);
    Signal out = signal_noise(1, 30000, 2);
    Calls calls = {1, 2000, 3};
    firtree_engine *engine = filter_start(&old);
    assert_int_equal(firtree_set_fade(engine, seconds), FIRTREE_OK);
    run_calls(engine, &out, &out, 0, AT, &calls);
    filter_swap(engine, &new);
    assert_int_equal(firtree_set_fade(engine, 1), FIRTREE_OK); /* only for later swaps */
    const size_t frames = (size_t)lround(seconds * RIG_RATE);
    assert_int_equal(firtree_latency(engine), 0);
    assert_true(firtree_swapping(engine));
    firtree_process(engine, NULL, NULL, 0);
    assert_int_equal(firtree_latency(engine), filter_plan(&new).delay);
    run_calls(engine, &out, &out, AT, AT + frames / 2, &calls);
    assert_int_equal(firtree_swapping(engine), frames > 0);
    run_calls(engine, &out, &out, AT + frames / 2, AT + frames, &calls);
    assert_false(firtree_swapping(engine));
    run_calls(engine, &out, &out, AT + frames, in.frames, &calls);

    double *right = right_output(&old, &in, 0);
    double *after = right_output(&new, &in, 0);
    for (size_t i = AT; i < in.frames; i++) {
        const double t = i - AT < frames ? (double)(i - AT) / (double)frames : 1;
        right[i] += (after[i] - right[i]) * (6 * pow(t, 5) - 15 * pow(t, 4) + 10 * pow(t, 3));
    }
    assert_below(error_db(out.samples[0] + AT, right + AT, frames + 500), -120);
    assert_below(error_db(out.samples[0], right, in.frames), -125);
    free(right);
    free(after);
    firtree_destroy(engine);
    signal_free(&in);
    signal_free(&out);
    filter_free(&old);
    filter_free(&new);
}

static void a_fade_runs_between_two_true_outputs(void **state)
{
    (void)state;
    check_fade(0.02, 64, 64);
    check_fade(0.1, 64, 1024);
    check_fade(0.001, 441, 48);
    check_fade(0, 256, 64);
}

/* The worst case: a fade has just begun, and the next filter falls behind while it waits. */
static void swaps_are_complete_in_time(void **state)
{
    (void)state;
    const size_t cases[][2] = {{300, 4800}, {32768, 4800}, {repeats(960000), RIG_RATE}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        for (uint32_t period = 16; period <= 1024; period *= 4) {
            TestFilter filter = filter_mono(cases[i][0], period, 1);
            Signal in = signal_noise(1, 100000, 3);
            Calls calls = calls_of(period);
            firtree_engine *engine = filter_start(&filter);
            run_calls(engine, &in, &in, 0, 32768, &calls);
            filter_swap(engine, &filter);
            run_calls(engine, &in, &in, 32768, 32768 + period, &calls);
            filter_swap(engine, &filter);
            run_calls(engine, &in, &in, 40000, 40000 + cases[i][1] / period * period, &calls);
            assert_false(firtree_swapping(engine));
            firtree_destroy(engine);
            signal_free(&in);
            filter_free(&filter);
        }
    }
}

/* Such a filter costs less to run than its history does to copy. */
static void even_the_cheapest_filter_catches_up(void **state)
{
    (void)state;
    enum { INPUTS = FIRTREE_MAX_CHANNELS, PERIOD = 256 };
    float *x = make_noise(PERIOD, 1);
    const float *inputs[INPUTS];
    for (size_t i = 0; i < INPUTS; i++) {
        inputs[i] = x;
    }
    for (uint32_t count = 1; count <= INPUTS; count *= 2) {
        firtree_engine *engine = new_engine(count, 1);
        for (size_t call = 0; call < 2 + RIG_RATE / 10 / PERIOD; call++) {
            if (call == 1 || call == 2) {
                assert_int_equal(firtree_swap(engine, NULL), FIRTREE_OK);
            }
            firtree_process(engine, inputs, (float *const[]){NULL}, PERIOD);
        }
        assert_false(firtree_swapping(engine));
        firtree_destroy(engine);
    }
    free(x);
}

static void engines_that_share_a_matrix_hear_the_same_past(void **state)
{
    (void)state;
    Signal in = signal_noise(1, 60000, 1);
    Signal out = signal_silence(2, in.frames);
    TestFilter old = filter_empty(1, 2, 64);
    TestFilter new = filter_empty(1, 2, 64);
    filter_add(&old, 0, 0, 40000, 1);
    filter_add(&old, 0, 1, 100, 2);
    filter_add(&new, 0, 1, 40000, 3);
    old.options.skip_outputs = new.options.skip_outputs = 1;
    Calls calls = calls_of(64);
    firtree_engine *engine = filter_start(&old);
    run_calls(engine, &in, &out, 0, 50000, &calls);
    filter_swap(engine, &new);
    run_calls(engine, &in, &out, 50000, in.frames, &calls);
    assert_below(error_from(&new, &in, &out, 50000 + RIG_FADE), -125);
    firtree_destroy(engine);
    signal_free(&in);
    signal_free(&out);
    filter_free(&old);
    filter_free(&new);
}

/* It waits through a long fade, and then gets all of its past on the audio thread. */
static void a_filter_that_waited_long_still_hears_the_past(void **state)
{
    (void)state;
    const size_t taps = repeats(100000) + 20000;
    TestFilter old = filter_mono(taps, 64, 1);
    TestFilter new = filter_mono(taps, 64, 2);
    Signal in = signal_noise(1, 2 * taps + 2 * RIG_RATE, 4);
    Signal out = signal_silence(1, in.frames);
    Calls calls = calls_of(64);
    firtree_engine *engine = filter_start(&old);
    run_calls(engine, &in, &out, 0, 64, &calls);
    firtree_set_fade(engine, 2.0 * (double)taps / RIG_RATE);
    filter_swap(engine, &old);
    run_calls(engine, &in, &out, 64, 128, &calls);
    firtree_set_fade(engine, 0.02);
    filter_swap(engine, &new);
    run_calls(engine, &in, &out, 128, in.frames, &calls);
    assert_below(error_from(&new, &in, &out, 2 * taps + RIG_RATE), -125);
    firtree_destroy(engine);
    signal_free(&in);
    signal_free(&out);
    filter_free(&old);
    filter_free(&new);
}

static void the_dry_signal_is_delayed_by_the_latency(void **state)
{
    (void)state;
    TestFilter filter = filter_mono(5000, 64, 1);
    filter.options.max_delay = 600;
    firtree_filter view = filter_view(&filter);
    view.latency = 30000;
    const size_t latency = filter_plan(&filter).delay + view.latency;
    assert_true(latency > view.latency);
    firtree_prepared *prepared = NULL;
    assert_int_equal(firtree_prepare(&view, &filter.options, &prepared), FIRTREE_OK);
    firtree_engine *engine = new_engine(1, 1);
    assert_int_equal(firtree_swap(engine, prepared), FIRTREE_OK);
    Signal in = signal_noise(1, 60000, 5);
    Signal out = signal_silence(1, in.frames);
    Calls calls = {0, 700, 1};
    firtree_set_mix(engine, 0.5F, -0.25F);
    run_calls(engine, &in, &out, 0, 50000, &calls);
    assert_int_equal(firtree_latency(engine), latency);
    firtree_set_mix(engine, FLT_MAX, 0);
    firtree_set_mix(engine, -FLT_MAX, 0);
    firtree_set_mix(engine, NAN, 1);
    run_calls(engine, &in, &out, 50000, in.frames, &calls);

    double *right = right_output(&filter, &in, 0);
    for (size_t i = 0; i < in.frames; i++) {
        right[i] = 0.5 * right[i] - (i < latency ? 0 : 0.25 * in.samples[0][i - latency]);
    }
    assert_below(error_db(out.samples[0], right, 50000), -125);
    assert_memory_equal(out.samples[0] + 55000, in.samples[0] + 55000 - latency,
                        5000 * sizeof(float));
    free(right);
    firtree_destroy(engine);
    signal_free(&in);
    signal_free(&out);
    filter_free(&filter);
}

static void gains_glide_without_a_corner(void **state)
{
    (void)state;
    Signal steady = signal_silence(1, 8000);
    float *y = steady.samples[0];
    for (size_t i = 0; i < steady.frames; i++) {
        y[i] = 1;
    }
    firtree_engine *engine = new_engine(1, 1);
    Calls calls = calls_of(100);
    run_calls(engine, &steady, &steady, 0, 1000, &calls);
    firtree_set_mix(engine, 0, 0);
    run_calls(engine, &steady, &steady, 1000, 1200, &calls);
    firtree_set_mix(engine, 0.25F, 0);
    run_calls(engine, &steady, &steady, 1200, steady.frames, &calls);
    for (size_t i = 2; i < steady.frames; i++) {
        assert_below(fabsf(y[i] - 2 * y[i - 1] + y[i - 2]), 1e-4);
    }
    assert_below(fabsf(y[2200] - 0.25F), 0.01);
    assert_true(y[steady.frames - 1] == 0.25F);
    firtree_destroy(engine);
    signal_free(&steady);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(with_no_filter_the_input_passes_bit_for_bit),
        cmocka_unit_test(a_fade_runs_between_two_true_outputs),
        cmocka_unit_test(swaps_are_complete_in_time),
        cmocka_unit_test(even_the_cheapest_filter_catches_up),
        cmocka_unit_test(engines_that_share_a_matrix_hear_the_same_past),
        cmocka_unit_test(a_filter_that_waited_long_still_hears_the_past),
        cmocka_unit_test(the_dry_signal_is_delayed_by_the_latency),
        cmocka_unit_test(gains_glide_without_a_corner),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
