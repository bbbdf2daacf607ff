/* The figures and curves of a response, against closed forms. */
#include "filters/response.h"

#include <complex.h>
#include <math.h>
#include <string.h>

#include "tests/support/failing_alloc.h"
#include "tests/support/test.h"

enum { RATE = 48000 };

static Response response;

static bool measure(const firtree_path *paths, size_t count)
{
    firtree_filter filter = FIRTREE_FILTER_INIT;
    filter.inputs = 4;
    filter.outputs = 4;
    filter.paths = paths;
    filter.path_count = count;
    return response_measure(&filter, RATE, &response);
}

static void a_delayed_low_pass_follows_its_formula(void **state)
{
    (void)state;
    static float taps[3000];
    for (int tap = 0; tap < 2900; tap++) {
        taps[100 + tap] = (float)(-0.5 * pow(0.98, tap));
    }
    assert_true(measure(&(firtree_path){0, 0, taps, 3000}, 1));
    assert_int_equal(response.peak_frame, 100);
    assert_true(response.peak_tap == -0.5F);
    assert_below(fabs(response.peak_gain_db - 20 * log10(25)), 0.001);
    assert_below(response.peak_gain_hz, 1);
    for (size_t point = 0; point < RESPONSE_POINTS; point++) {
        const double angle = 2 * M_PI * response_frequency(RATE, point) / RATE;
        const double complex wanted = -0.5 / (1 - 0.98 * cexp(-I * angle));
        assert_below(fabs(response.traces[0].gain_db[point] - 20 * log10(cabs(wanted))), 0.01);
        const double turn = response.traces[0].phase[point] - carg(wanted) * 180 / M_PI;
        assert_below(fabs(remainder(turn, 360)), 0.1);
    }
    assert_int_equal(response.span, 674); /* 0.98^513 is under -90 dB; a tenth more is shown */
    assert_true(response.traces[0].low[71] == -0.5F);
    assert_true(response.traces[0].low[70] == 0);
}

static void a_narrow_peak_is_found_between_bins(void **state)
{
    (void)state;
    enum { LENGTH = 16384 };
    static float taps[LENGTH];
    for (int step = 0; step < 8; step++) {
        const double hertz = 5000 + 0.1 * step;
        for (int tap = 0; tap < LENGTH; tap++) {
            taps[tap] = (float)(2 * cos(2 * M_PI * hertz * tap / RATE) / LENGTH);
        }
        assert_true(measure(&(firtree_path){0, 0, taps, LENGTH}, 1));
        assert_below(fabsf(response.peak_gain_db), 0.02);
        assert_below(fabs(response.peak_gain_hz - hertz), 0.05);
    }
}

static void inputs_add_up_at_an_output(void **state)
{
    (void)state;
    const float sum[] = {1, 1};
    const float difference[] = {1, -1};
    const firtree_path paths[] = {{0, 1, sum, 2}, {1, 1, difference, 2}, {0, 0, sum, 2}};
    assert_true(measure(paths, 3));
    /* 2 cos x + 2 sin x is greatest at a quarter of the rate. */
    assert_below(fabs(response.peak_gain_db - 20 * log10(2 * M_SQRT2)), 0.001);
    assert_below(fabs(response.peak_gain_hz - RATE / 4.0), 20);
    assert_below(fabs(response.worst_gain_db - 20 * log10(4)), 0.001);
    assert_int_equal(response.columns, 2);
    assert_int_equal(response.traces[0].output, 0);
    assert_true(response.traces[2].high[1] == -1);
}

static void paths_past_the_traces_still_count(void **state)
{
    (void)state;
    const float taps[] = {0, 10};
    firtree_path paths[16];
    for (uint32_t index = 0; index < 16; index++) {
        paths[index] = (firtree_path){index % 4, index / 4, taps, index == 15 ? 2 : 1};
    }
    assert_true(measure(paths, 16));
    assert_int_equal(response.route_count, 16);
    assert_int_equal(response.trace_count, RESPONSE_TRACES);
    assert_below(fabsf(response.peak_gain_db - 20), 0.001);
    assert_true(response.traces[0].gain_db[0] == RESPONSE_FLOOR_DB);
}

static void only_whole_responses_unpack(void **state)
{
    (void)state;
    static Response copy;
    assert_true(measure(&(firtree_path){0, 0, (const float[]){1}, 1}, 1));
    const size_t size = response_size(&response);
    assert_true(response_unpack(&copy, &response, size));
    assert_memory_equal(&copy, &response, size);
    assert_false(response_unpack(&copy, &response, size - 1));
    assert_int_equal(copy.trace_count, 0);
    assert_false(response_unpack(&copy, NULL, 0));
    response.columns = RESPONSE_POINTS + 1;
    assert_false(response_unpack(&copy, &response, size));
}

static void each_allocation_may_fail(void **state)
{
    (void)state;
    const firtree_path path = {0, 0, (const float[]){1}, 1};
    const long live = failing_alloc_live();
    size_t successes = 0;
    for (bool failed = true; failed; successes++) {
        failing_alloc_arm(successes);
        const bool measured = measure(&path, 1);
        failed = failing_alloc_disarm();
        assert_true(measured != failed);
        assert_int_equal(failing_alloc_live(), live);
    }
    assert_true(successes > 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_delayed_low_pass_follows_its_formula),
        cmocka_unit_test(a_narrow_peak_is_found_between_bins),
        cmocka_unit_test(inputs_add_up_at_an_output),
        cmocka_unit_test(paths_past_the_traces_still_count),
        cmocka_unit_test(only_whole_responses_unpack),
        cmocka_unit_test(each_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
