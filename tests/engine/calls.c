/* What firtree_process() promises about its buffers, odd samples and the floating-point mode. */
#include "tests/engine/rig.h"

#include <fenv.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static void assert_same_samples(const Signal *a, const Signal *b)
{
    for (uint32_t channel = 0; channel < a->channels; channel++) {
        assert_memory_equal(a->samples[channel], b->samples[channel], a->frames * sizeof(float));
    }
}

static TestFilter true_stereo(size_t taps, uint32_t period)
{
    TestFilter filter = filter_empty(2, 2, period);
    for (uint32_t path = 0; path < 4; path++) {
        filter_add(&filter, path / 2, path % 2, taps, path);
    }
    return filter;
}

static void check_levels(TestFilter *filter)
{
    Signal in = signal_noise(2, filter->paths[0].length + 2000, 1);
    double *right = must_calloc(in.frames, sizeof *right);
    use_level("c");
    Signal plain = run_filter(filter, &in, calls_of(filter->options.period));
    for (size_t i = 0; i < in.frames; i++) {
        right[i] = plain.samples[1][i];
    }
    for (const char *const *level = cpu_levels() + 1; *level; level++) {
        use_level(*level);
        Signal out = run_filter(filter, &in, calls_of(filter->options.period));
        assert_below(error_db(out.samples[1], right, in.frames), -120);
        signal_free(&out);
    }
    use_level(NULL);
    free(right);
    signal_free(&plain);
    signal_free(&in);
    filter_free(filter);
}

static void every_level_agrees_with_plain_c(void **state)
{
    (void)state;
    static const uint32_t periods[] = {64, 96, 192, 441, 768};
    static const char *const trees[] = {"", "2", "3", "2x2", "3x2", "2x2x2"};
    for (size_t i = 0; i < sizeof periods / sizeof *periods; i++) {
        TestFilter filter = true_stereo(12000, periods[i]);
        check_levels(&filter);
        for (size_t tree = 0; tree < sizeof trees / sizeof *trees; tree++) {
            filter = true_stereo(300, periods[i]);
            filter.options.method = FIRTREE_METHOD_TREE;
            filter.options.tree = trees[tree];
            check_levels(&filter);
        }
    }
}

static void a_bounce_in_large_calls_gives_the_same_bits(void **state)
{
    (void)state;
    static const uint32_t periods[] = {64, 96, 128, 192, 256};
    const size_t taps = repeats(30000) + 10000;
    Signal in = signal_noise(2, 3 * taps / 2 / 768 * 768, 2);
    for (const char *const *level = cpu_levels(); *level; level++) {
        use_level(*level);
        for (size_t i = 0; i < sizeof periods / sizeof *periods; i++) {
            TestFilter filter = true_stereo(taps, periods[i]);
            Signal played = run_filter(&filter, &in, calls_of(periods[i]));
            Signal bounced = run_filter(&filter, &in, calls_of(8192 / periods[i] * periods[i]));
            assert_same_samples(&played, &bounced);
            signal_free(&played);
            signal_free(&bounced);
            filter_free(&filter);
        }
    }
    use_level(NULL);
    signal_free(&in);
}

static void outputs_may_be_any_unaligned_input(void **state)
{
    (void)state;
    TestFilter filter = true_stereo(3000, 64);
    Signal in = signal_noise(2, 8000, 3);
    Signal apart = run_filter(&filter, &in, calls_of(441));
    Signal room = signal_silence(2, in.frames + 3);
    const Signal shifted = {2, in.frames, {room.samples[0] + 1, room.samples[1] + 3}};
    const Signal crossed = {2, in.frames, {shifted.samples[1], shifted.samples[0]}};
    memcpy(shifted.samples[0], in.samples[0], in.frames * sizeof(float));
    memcpy(shifted.samples[1], in.samples[1], in.frames * sizeof(float));
    firtree_engine *engine = filter_start(&filter);
    Calls calls = calls_of(441);
    run_calls(engine, &shifted, &crossed, 0, in.frames, &calls);
    assert_same_samples(&apart, &crossed);
    firtree_destroy(engine);
    signal_free(&in);
    signal_free(&apart);
    signal_free(&room);
    filter_free(&filter);
}

static void missing_buffers_are_silent_or_left_out(void **state)
{
    (void)state;
    TestFilter filter = true_stereo(3000, 64);
    Signal in = signal_noise(2, 8000, 4);
    memset(in.samples[1], 0, in.frames * sizeof(float));
    Signal whole = run_filter(&filter, &in, calls_of(64));
    Signal left = signal_silence(1, in.frames);
    const Signal left_in = {1, in.frames, {in.samples[0]}};
    firtree_engine *engine = filter_start(&filter);
    Calls calls = calls_of(64);
    run_calls(engine, &left_in, &left, 0, in.frames, &calls);
    assert_same_samples(&left, &whole);
    firtree_destroy(engine);
    signal_free(&in);
    signal_free(&whole);
    signal_free(&left);
    filter_free(&filter);
}

/* The engine stops writing such an input down, once it has forgotten all that came before. */
static void an_input_may_go_missing_for_long_and_come_back(void **state)
{
    (void)state;
    TestFilter filter = true_stereo(3000, 64);
    for (size_t gap = 18048; gap < 50000; gap += 2560) {
        Signal in = signal_noise(2, 30016 + gap + 4096, 4);
        memset(in.samples[1] + 30016, 0, gap * sizeof(float));
        Signal whole = run_filter(&filter, &in, calls_of(64));
        Signal out = signal_silence(2, in.frames);
        const Signal left_in = {1, in.frames, {in.samples[0]}};
        firtree_engine *engine = filter_start(&filter);
        Calls calls = calls_of(64);
        run_calls(engine, &in, &out, 0, 30016, &calls);
        run_calls(engine, &left_in, &out, 30016, 30016 + gap, &calls);
        run_calls(engine, &in, &out, 30016 + gap, in.frames, &calls);
        assert_same_samples(&out, &whole);
        firtree_destroy(engine);
        signal_free(&in);
        signal_free(&whole);
        signal_free(&out);
    }
    filter_free(&filter);
}

static void skipped_outputs_change_no_other(void **state)
{
    (void)state;
    TestFilter filter = true_stereo(20000, 64);
    Signal in = signal_noise(2, 30000, 5);
    Signal whole = run_filter(&filter, &in, calls_of(64));
    memset(whole.samples[0], 0, in.frames * sizeof(float));
    filter.options.skip_outputs = 1;
    Signal part = run_filter(&filter, &in, calls_of(64));
    assert_same_samples(&whole, &part);
    signal_free(&in);
    signal_free(&whole);
    signal_free(&part);
    filter_free(&filter);
}

static void what_is_not_finite_counts_as_zero(void **state)
{
    (void)state;
    const float odd[] = {NAN, INFINITY, -INFINITY, -NAN};
    TestFilter filter = filter_mono(2000, 64, 1);
    Signal zeros = signal_noise(1, 5000, 6);
    Signal spoilt = signal_noise(1, 5000, 6);
    for (size_t i = 0; i < 3000; i += 7) {
        zeros.samples[0][i] = 0;
        spoilt.samples[0][i] = odd[i % 4];
    }
    for (const char *const *level = cpu_levels(); *level; level++) {
        use_level(*level);
        Signal right = run_filter(&filter, &zeros, calls_of(61));
        Signal out = run_filter(&filter, &spoilt, calls_of(61));
        assert_same_samples(&right, &out);
        signal_free(&right);
        signal_free(&out);
    }
    use_level(NULL);
    signal_free(&zeros);
    signal_free(&spoilt);
    filter_free(&filter);
}

static void an_overflow_lasts_no_longer_than_the_filter(void **state)
{
    (void)state;
    TestFilter filter = filter_mono(6000, 64, 1);
    Signal in = signal_noise(1, 16000, 9);
    for (size_t i = 0; i < 100; i++) {
        in.samples[0][i] = in.samples[0][i] < 0 ? -FLT_MAX : FLT_MAX;
    }
    Signal out = run_filter(&filter, &in, (Calls){0, 200, 1});
    memset(in.samples[0], 0, 100 * sizeof(float));
    assert_below(error_from(&filter, &in, &out, 6000 + 4096), -125); /* and two of its blocks */
    signal_free(&in);
    signal_free(&out);
    filter_free(&filter);
}

/* They can only cost time if they are computed with, and then they would show in the output. */
static void denormals_are_flushed(void **state)
{
    (void)state;
    TestFilter filter = filter_mono(2000, 64, 1);
    Signal in = signal_noise(1, 5000, 7);
    for (size_t i = 0; i < in.frames; i++) {
        in.samples[0][i] *= FLT_MIN;
    }
    assert_int_equal(fpclassify(in.samples[0][0]), FP_SUBNORMAL);
    Signal out = run_filter(&filter, &in, calls_of(64));
    for (size_t i = 0; i < in.frames; i++) {
        assert_int_equal(fpclassify(out.samples[0][i]), FP_ZERO);
    }
    signal_free(&in);
    signal_free(&out);
    filter_free(&filter);
}

static void the_floating_point_mode_is_neither_used_nor_changed(void **state)
{
    (void)state;
    TestFilter filter = filter_mono(2000, 64, 1);
    Signal in = signal_noise(1, 5000, 8);
    Signal usual = run_filter(&filter, &in, calls_of(64));
    Signal out = signal_silence(1, in.frames);
    Calls calls = calls_of(64);
    firtree_engine *engine = filter_start(&filter);
    fesetround(FE_UPWARD);
    run_calls(engine, &in, &out, 0, in.frames, &calls);
    volatile float tiny = FLT_MIN;
    volatile float one = 1;
    tiny /= 4;
    one += FLT_MIN;
    fesetround(FE_TONEAREST);
    assert_int_equal(fpclassify(tiny), FP_SUBNORMAL);
    assert_true(one > 1);
    assert_same_samples(&usual, &out);
    firtree_destroy(engine);
    signal_free(&in);
    signal_free(&usual);
    signal_free(&out);
    filter_free(&filter);
}

static void the_largest_matrix_routes_every_channel(void **state)
{
    (void)state;
    enum { SIDE = FIRTREE_MAX_CHANNELS, TAPS = 700, FRAMES = 1200 };
    float *taps = make_room(TAPS, 1);
    float *x = make_noise(SIDE * FRAMES, 2);
    float *y = must_calloc(SIDE * FRAMES, sizeof *y);
    firtree_path paths[2 * SIDE];
    const float *inputs[SIDE];
    float *outputs[SIDE];
    for (uint32_t i = 0; i < SIDE; i++) {
        paths[2 * i] = (firtree_path){SIDE - 1 - i, i, taps, TAPS};
        paths[2 * i + 1] = (firtree_path){i, i, taps + i, TAPS - 9 * i};
        inputs[i] = x + i * FRAMES;
        outputs[i] = y + i * FRAMES;
    }
    const firtree_filter filter = {sizeof filter, SIDE, SIDE, paths, 2 * SIDE, 0};
    firtree_engine *engine = NULL;
    firtree_prepared *prepared = NULL;
    assert_int_equal(firtree_create(SIDE, SIDE, RIG_RATE, &engine), FIRTREE_OK);
    assert_int_equal(firtree_prepare(&filter, NULL, &prepared), FIRTREE_OK);
    assert_int_equal(firtree_swap(engine, prepared), FIRTREE_OK);
    firtree_process(engine, inputs, outputs, FRAMES);
    for (uint32_t i = 0; i < SIDE; i++) {
        double right[FRAMES] = {0};
        for (const firtree_path *path = &paths[2 * i]; path < &paths[2 * i + 2]; path++) {
            reference_convolve(inputs[path->input], FRAMES, path->taps, path->length, 0, right,
                               FRAMES);
        }
        assert_below(error_db(outputs[i], right, FRAMES), -125);
    }
    firtree_destroy(engine);
    free(taps);
    free(x);
    free(y);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_level_agrees_with_plain_c),
        cmocka_unit_test(a_bounce_in_large_calls_gives_the_same_bits),
        cmocka_unit_test(outputs_may_be_any_unaligned_input),
        cmocka_unit_test(missing_buffers_are_silent_or_left_out),
        cmocka_unit_test(an_input_may_go_missing_for_long_and_come_back),
        cmocka_unit_test(skipped_outputs_change_no_other),
        cmocka_unit_test(what_is_not_finite_counts_as_zero),
        cmocka_unit_test(an_overflow_lasts_no_longer_than_the_filter),
        cmocka_unit_test(denormals_are_flushed),
        cmocka_unit_test(the_floating_point_mode_is_neither_used_nor_changed),
        cmocka_unit_test(the_largest_matrix_routes_every_channel),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
