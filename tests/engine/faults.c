/* Bad filters, limits and lack of memory: each is an error, and the old filter plays on. */
#include "tests/engine/rig.h"
#include "tests/support/failing_alloc.h"

#include <math.h>
#include <string.h>

static void assert_refused(const firtree_filter *filter, const firtree_options *options,
                           firtree_status status)
{
    const long live = failing_alloc_live();
    firtree_prepared *prepared = (firtree_prepared *)&prepared;
    assert_int_equal(firtree_prepare(filter, options, &prepared), status);
    assert_null(prepared);
    assert_int_equal(failing_alloc_live(), live);
}

static void taps_must_be_finite(void **state)
{
    (void)state;
    const float odd[] = {NAN, INFINITY, -INFINITY};
    for (size_t i = 0; i < 3; i++) {
        TestFilter filter = filter_mono(1001, 64, 1);
        filter.owned[0][500 * i] = odd[i];
        const firtree_filter view = filter_view(&filter);
        assert_refused(&view, NULL, FIRTREE_BAD_TAP);
        filter_free(&filter);
    }
}

static void limits_are_refused_before_any_tap_is_read(void **state)
{
    (void)state;
    static const float few[16];
    firtree_path paths[9] = {{0, 0, few, FIRTREE_MAX_TAPS + 1}};
    firtree_filter filter = {sizeof filter, 1, 1, paths, 1, 0};
    assert_refused(&filter, NULL, FIRTREE_PATH_TOO_LONG);
    assert_non_null(strstr(firtree_strerror(FIRTREE_PATH_TOO_LONG), "16777216"));

    filter.path_count = 9;
    for (size_t i = 0; i < 9; i++) {
        paths[i] = (firtree_path){0, 0, few + i, FIRTREE_MAX_TAPS};
    }
    assert_refused(&filter, NULL, FIRTREE_TOO_MANY_TAPS);
    paths[8].taps = few; /* shared taps count once */
    firtree_plan plan = FIRTREE_PLAN_INIT;
    assert_int_equal(firtree_make_plan(&filter, NULL, &plan), FIRTREE_OK);

    paths[0].output = 1;
    assert_refused(&filter, NULL, FIRTREE_BAD_CHANNELS);
    firtree_engine *engine = NULL;
    assert_int_equal(firtree_create(65, 1, RIG_RATE, &engine), FIRTREE_BAD_CHANNELS);
    assert_int_equal(firtree_create(1, 0, RIG_RATE, &engine), FIRTREE_BAD_CHANNELS);
    assert_int_equal(firtree_create(1, 1, 7999, &engine), FIRTREE_BAD_RATE);
    assert_int_equal(firtree_create(1, 1, NAN, &engine), FIRTREE_BAD_RATE);
    assert_null(engine);
}

static void bad_options_are_refused(void **state)
{
    (void)state;
    static const char *const trees[] = {"4",        "2x", "x2", "2xx2", "2x2x2x2x2x2x2x2x2x2x2",
                                        "5x5x5x5x5"};
    TestFilter filter = filter_mono(100, 64, 1);
    const firtree_filter view = filter_view(&filter);
    for (size_t i = 0; i < sizeof trees / sizeof *trees; i++) {
        filter.options.tree = trees[i];
        assert_refused(&view, &filter.options, FIRTREE_BAD_TREE);
    }
    filter.options.tree = NULL;
    filter.options.period = 0;
    assert_refused(&view, &filter.options, FIRTREE_BAD_ARGUMENT);
    assert_refused(NULL, NULL, FIRTREE_BAD_ARGUMENT);
    filter_free(&filter);
}

static void each_allocation_of_an_engine_may_fail(void **state)
{
    (void)state;
    const long live = failing_alloc_live();
    for (size_t successes = 0;; successes++) {
        firtree_engine *engine = NULL;
        failing_alloc_arm(successes);
        const firtree_status status = firtree_create(2, 2, RIG_RATE, &engine);
        const bool failed = failing_alloc_disarm();
        assert_int_equal(status, failed ? FIRTREE_NO_MEMORY : FIRTREE_OK);
        assert_int_equal(engine == NULL, failed);
        firtree_destroy(engine);
        assert_int_equal(failing_alloc_live(), live);
        if (!failed) {
            assert_true(successes > 1);
            break;
        }
    }
}

static void the_old_filter_plays_through_every_failed_swap(void **state)
{
    (void)state;
    const long live = failing_alloc_live();
    TestFilter old = filter_mono(3000, 64, 1);
    TestFilter new = filter_mono(5000, 64, 2);
    TestFilter stereo = filter_empty(2, 2, 64);
    new.options.tree = "2x2";
    new.options.skip_outputs = 2;
    const firtree_filter view = filter_view(&new);
    Signal in = signal_noise(1, 9000, 1);
    Signal out = signal_silence(1, in.frames);
    Calls calls = calls_of(64);
    firtree_engine *engine = filter_start(&old);
    assert_int_equal(firtree_swap(engine, filter_prepare(&stereo)), FIRTREE_BAD_CHANNELS);
    assert_int_equal(firtree_set_fade(engine, -1), FIRTREE_BAD_ARGUMENT);
    size_t at = 0;
    for (size_t successes = 0;; successes++, at += 200) {
        firtree_prepared *prepared = NULL;
        failing_alloc_arm(successes);
        const firtree_status status = firtree_prepare(&view, &new.options, &prepared);
        if (!failing_alloc_disarm()) {
            firtree_discard(prepared);
            break;
        }
        assert_int_equal(status, FIRTREE_NO_MEMORY);
        failing_alloc_arm(successes % 4);
        assert_int_equal(firtree_swap(engine, NULL), FIRTREE_NO_MEMORY);
        assert_true(failing_alloc_disarm());
        run_calls(engine, &in, &out, at, at + 200, &calls);
    }
    assert_true(at > 0);
    run_calls(engine, &in, &out, at, in.frames, &calls);
    assert_below(error_from(&old, &in, &out, 0), -125);
    firtree_destroy(engine);
    signal_free(&in);
    signal_free(&out);
    filter_free(&old);
    filter_free(&new);
    assert_int_equal(failing_alloc_live(), live);
}

static void a_burst_of_swaps_leaves_one_filter(void **state)
{
    (void)state;
    TestFilter filter = filter_mono(500, 64, 1);
    Signal in = signal_noise(1, 9000, 1);
    Calls calls = calls_of(64);
    firtree_engine *engine = filter_start(&filter);
    run_calls(engine, &in, &in, 0, 100, &calls);
    firtree_collect(engine);
    const long live = failing_alloc_live();
    for (size_t at = 100; at < 5000; at += 10) {
        filter_swap(engine, &filter);
        run_calls(engine, &in, &in, at, at + 10, &calls);
    }
    run_calls(engine, &in, &in, 5000, in.frames, &calls);
    firtree_collect(engine);
    assert_int_equal(failing_alloc_live(), live);
    firtree_destroy(engine);
    signal_free(&in);
    filter_free(&filter);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(taps_must_be_finite),
        cmocka_unit_test(limits_are_refused_before_any_tap_is_read),
        cmocka_unit_test(bad_options_are_refused),
        cmocka_unit_test(each_allocation_of_an_engine_may_fail),
        cmocka_unit_test(the_old_filter_plays_through_every_failed_swap),
        cmocka_unit_test(a_burst_of_swaps_leaves_one_filter),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
