/* The time domain: every nesting, length and kernel level against the reference. */
#include "tests/engine/rig.h"

#include <stdio.h>
#include <string.h>

static void check_tree(const char *tree, size_t taps, uint32_t max_delay, Calls calls, double limit)
{
    TestFilter filter = filter_mono(taps, (uint32_t)calls.most, taps);
    filter.options.method = FIRTREE_METHOD_TREE;
    filter.options.tree = tree;
    filter.options.max_delay = max_delay;
    Signal in = signal_noise(1, 3 * taps + 1500, taps);
    const firtree_plan plan = filter_plan(&filter);
    assert_string_equal(plan.tree, tree);
    assert_int_equal(plan.head_taps, taps);
    const double error = error_of_run(&filter, &in, calls);
    if (!(error < limit)) {
        fail_msg("tree \"%s\" on %s, %zu taps, delay %u, calls of %zu to %zu: %.1f dB", tree,
                 plan.cpu, taps, plan.delay, calls.least, calls.most, error);
    }
    signal_free(&in);
    filter_free(&filter);
}

static void every_nesting_of_twos_and_threes(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (const char *const *level = cpu_levels(); *level; level++) {
        use_level(*level);
        for (unsigned nesting = 1; nesting < 32; nesting++) { /* a 1, then a bit for each level */
            char tree[16] = "";
            for (unsigned left = nesting, at = 0; left > 1; left /= 2, at = strlen(tree)) {
                snprintf(tree + at, sizeof tree - at, "%s%u", at ? "x" : "", 2 + left % 2);
            }
            check_tree(tree, random_between(&seed, 100, 400), 0, (Calls){0, 200, seed}, -115);
        }
    }
}

static void every_short_length(void **state)
{
    (void)state;
    static const char *const trees[] = {"", "2", "2x2x2", "3x2"};
    for (const char *const *level = cpu_levels(); *level; level++) {
        use_level(*level);
        for (size_t taps = 1; taps <= repeats(160); taps++) {
            check_tree(trees[taps / 2 % 4], taps, 0, calls_of(taps % 2 ? 64 : 37), -120);
        }
    }
}

static void other_modules_and_deep_trees(void **state)
{
    (void)state;
    static const char *const trees[] = {"a1",    "a5xa1", "a2xa4xa8xa9",  "a7x2",
                                        "5x2x3", "f5xa1", "2x2x2x2x2x2x2"};
    for (const char *const *level = cpu_levels(); *level; level++) {
        use_level(*level);
        for (size_t i = 0; i < sizeof trees / sizeof *trees; i++) {
            check_tree(trees[i], 333, 0, (Calls){0, 300, i}, -100);
        }
    }
}

static void trees_under_a_delay_budget(void **state)
{
    (void)state;
    static const char *const trees[] = {"", "2x2x2", "3x2x2", "a1xa5"};
    use_level(NULL);
    uint64_t seed = 2;
    for (size_t i = 0; i < repeats(200); i++) {
        const size_t period = random_between(&seed, 1, 40);
        const Calls calls = i % 3 ? calls_of(period) : (Calls){0, period, seed};
        check_tree(trees[i % 4], 200, (uint32_t)random_between(&seed, 1, 150), calls, -115);
    }
}

/* Calls of any size shift the long batches against the end of their ring. */
static void the_narrow_tree_in_long_batches(void **state)
{
    (void)state;
    use_level(NULL);
    for (size_t i = 0; i < repeats(60); i++) {
        const size_t period = i % 2 ? 96 : 192;
        const Calls calls = i % 3 ? (Calls){period - 20, period, i} : calls_of(period);
        check_tree("2x2x2", 8 + 7 * i, i % 5 ? 0 : 100, calls, -120);
    }
}

static void long_filters_stay_exact_in_the_time_domain(void **state)
{
    (void)state;
    use_level(NULL);
    const size_t taps = repeats(30000);
    Signal in = signal_noise(1, 2 * taps, 5);
    for (int method = FIRTREE_METHOD_TREE; method <= FIRTREE_METHOD_DIRECT; method++) {
        TestFilter filter = filter_mono(taps, 64, 3);
        filter.options.method = (firtree_method)method;
        assert_int_equal(filter_plan(&filter).stage_count, 0);
        assert_below(error_of_run(&filter, &in, calls_of(64)), -115);
        filter_free(&filter);
    }
    signal_free(&in);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_nesting_of_twos_and_threes),
        cmocka_unit_test(every_short_length),
        cmocka_unit_test(other_modules_and_deep_trees),
        cmocka_unit_test(trees_under_a_delay_budget),
        cmocka_unit_test(the_narrow_tree_in_long_batches),
        cmocka_unit_test(long_filters_stay_exact_in_the_time_domain),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
