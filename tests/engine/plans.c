/* What a plan promises. */
#include "engine/plan.h"
#include "tests/engine/rig.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static firtree_plan plan_for(size_t taps, uint32_t period, uint32_t max_delay,
                             firtree_method method)
{
    TestFilter filter = filter_empty(1, 1, period);
    filter.paths[filter.path_count++] = (firtree_path){0, 0, NULL, taps};
    filter.options.max_delay = max_delay;
    filter.options.method = method;
    return filter_plan(&filter);
}

static void plans_cover_the_filter_within_the_budget(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (const char *const *level = cpu_levels(); *level; level++) {
        use_level(*level);
        for (size_t trial = 0; trial < repeats(600); trial++) {
            const size_t taps = random_between(&seed, 1, (size_t)1 << random_between(&seed, 1, 24));
            const uint32_t period = 1 + (random_next(&seed) >> random_between(&seed, 1, 31));
            const uint32_t budget = random_next(&seed) >> random_between(&seed, 0, 31);
            const firtree_plan plan = plan_for(taps, period, budget, FIRTREE_METHOD_AUTO);
            const firtree_plan prompt = plan_for(taps, period, 0, FIRTREE_METHOD_AUTO);
            assert_in_range(plan.delay, 0, budget);
            assert_int_equal(prompt.delay, 0);
            assert_below(plan.cost, prompt.cost * 1.0501);
            size_t covered = plan.head_taps;
            for (size_t i = 0; i < plan.stage_count; i++) {
                assert_int_equal(plan.stages[i].first_tap, covered);
                assert_true(covered < taps);
                covered += (size_t)plan.stages[i].block * plan.stages[i].partitions;
            }
            assert_true(covered >= taps);
        }
    }
    use_level(NULL);
}

static void an_impulse_shows_the_stated_delay(void **state)
{
    (void)state;
    uint64_t seed = 2;
    size_t delayed = 0;
    for (size_t trial = 0; trial < repeats(200); trial++) {
        TestFilter filter = filter_mono(random_between(&seed, 1, trial % 2 ? 2000 : 20000),
                                        (uint32_t)random_between(&seed, 1, 300), trial);
        filter.owned[0][0] = 4;
        filter.options.max_delay = (uint32_t)random_between(&seed, 0, 3000);
        filter.options.method = trial % 4 == 1 ? FIRTREE_METHOD_TREE : FIRTREE_METHOD_AUTO;
        Signal signal = signal_silence(1, 3200);
        signal.samples[0][77] = 1;
        Calls calls = calls_of(filter.options.period);
        firtree_engine *engine = filter_start(&filter);
        run_calls(engine, &signal, &signal, 0, signal.frames, &calls);
        size_t first = 0;
        while (first < signal.frames && fabsf(signal.samples[0][first]) < 1e-4F) {
            first++;
        }
        assert_int_equal(first, 77 + filter_plan(&filter).delay);
        assert_int_equal(first, 77 + firtree_latency(engine));
        delayed += first > 77;
        firtree_destroy(engine);
        signal_free(&signal);
        filter_free(&filter);
    }
    assert_true(delayed > 0);
}

static void a_budget_buys_cpu_and_removes_the_head(void **state)
{
    (void)state;
    const firtree_plan prompt = plan_for(16384, 64, 0, FIRTREE_METHOD_AUTO);
    const firtree_plan late = plan_for(16384, 64, 4800, FIRTREE_METHOD_AUTO);
    assert_true(prompt.head_taps > 0);
    assert_int_equal(late.head_taps, 0);
    assert_below(late.cost, prompt.cost * 0.75);
}

/* Planning runs no kernel, so it is tried for levels that this CPU lacks too. */
static const Kernels *const vector_levels[] = {
#if defined(__x86_64__)
    &ft_kernels_sse2, &ft_kernels_avx2, &ft_kernels_avx512,
#elif defined(__aarch64__)
    &ft_kernels_neon,
#endif
    NULL};

static firtree_plan default_plan(const Kernels *kernels, size_t taps, uint32_t period)
{
    TestFilter filter = filter_empty(1, 1, period);
    filter.paths[filter.path_count++] = (firtree_path){0, 0, NULL, taps};
    const firtree_filter view = filter_view(&filter);
    Matrix matrix;
    Plan plan;
    assert_int_equal(ft_matrix_init(&matrix, &view, 0), FIRTREE_OK);
    assert_int_equal(ft_plan(kernels, &matrix, &filter.options, &plan), FIRTREE_OK);
    ft_matrix_free(&matrix);
    return plan.shown;
}

static void at_short_periods_every_vector_level_starts_with_a_tree(void **state)
{
    (void)state;
    for (const Kernels *const *level = vector_levels; *level; level++) {
        for (uint32_t period = 64; period <= 128; period += 32) {
            for (size_t taps = 2048; taps < 2000000; taps += taps / 2) {
                const firtree_plan plan = default_plan(*level, taps, period);
                if (!plan.tree[0] || strspn(plan.tree, "23x") < strlen(plan.tree)) {
                    fail_msg("%s, %zu taps, period %u: \"%s\"", plan.cpu, taps, period, plan.tree);
                }
            }
        }
    }
}

/* With the 32 registers of AVX-512 and NEON, nestings of F(2,2) are cheaper there. */
static void a_period_of_96_takes_the_module_of_three(void **state)
{
    (void)state;
#ifdef __x86_64__
    for (size_t taps = 2048; taps < 2000000; taps += taps / 2) {
        assert_non_null(strchr(default_plan(&ft_kernels_sse2, taps, 96).tree, '3'));
        assert_non_null(strchr(default_plan(&ft_kernels_avx2, taps, 96).tree, '3'));
    }
    assert_non_null(strchr(default_plan(&ft_kernels_avx2, 96000, 192).tree, '3'));
#else
    skip();
#endif
}

static void methods_and_named_trees_are_obeyed(void **state)
{
    (void)state;
    const firtree_plan direct = plan_for(4000, 64, 0, FIRTREE_METHOD_DIRECT);
    const firtree_plan tree = plan_for(4000, 64, 0, FIRTREE_METHOD_TREE);
    assert_int_equal(direct.head_taps, 4000);
    assert_string_equal(direct.tree, "");
    assert_int_equal(tree.head_taps, 4000);
    assert_true(tree.tree_leaves > tree.tree_block);

    TestFilter filter = filter_mono(4000, FIRTREE_OFFLINE_PERIOD, 1);
    filter.options.tree = "5x2x3";
    filter.options.max_delay = 100000;
    const firtree_plan named = filter_plan(&filter);
    assert_string_equal(named.tree, "5x2x3");
    assert_int_equal(named.tree_block, 30);
    assert_true(named.head_taps >= 30);
    filter_free(&filter);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(plans_cover_the_filter_within_the_budget),
        cmocka_unit_test(an_impulse_shows_the_stated_delay),
        cmocka_unit_test(a_budget_buys_cpu_and_removes_the_head),
        cmocka_unit_test(at_short_periods_every_vector_level_starts_with_a_tree),
        cmocka_unit_test(a_period_of_96_takes_the_module_of_three),
        cmocka_unit_test(methods_and_named_trees_are_obeyed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
