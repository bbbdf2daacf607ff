/* Every module against plain convolution, and transposition against the paper's own. */
#include "modules/catalogue.h"
#include "modules/module.h"
#include "tests/support/reference.h"
#include "tests/support/test.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FRAMES = 240, TAPS = 60 };

static ModuleGraph graph_named(const char *name)
{
    ModuleGraph graph;
    assert_true(ft_module_find_graph(name, strlen(name), &graph));
    return graph;
}

static Module module_named(const char *name)
{
    Module module;
    assert_true(ft_module_find(name, strlen(name), &module));
    return module;
}

static double leaf_output(const Module *module, int leaf, const float *x, const float *h, int block)
{
    const int size = module->size;
    double sum = 0;
    for (int tap = 0; tap < TAPS / size; tap++) {
        double a = 0;
        double b = 0;
        for (int j = 0; j < 2 * size - 1; j++) {
            const int frame = (block - tap) * size + j - (size - 1);
            a += frame < 0 ? 0 : (double)module->pre[leaf][j] * x[frame];
        }
        for (int j = 0; j < size; j++) {
            b += module->split[leaf][j] * h[tap * size + j];
        }
        sum += a * b;
    }
    return sum;
}

static void check_convolves(const char *name)
{
    const Module module = module_named(name);
    float *x = make_noise(FRAMES, 1);
    float *h = make_noise(TAPS, 2);
    double right[FRAMES] = {0};
    reference_convolve(x, FRAMES, h, TAPS, 0, right, FRAMES);
    for (int frame = 0; frame < FRAMES; frame++) {
        double y = 0;
        for (int leaf = 0; leaf < module.leaves; leaf++) {
            for (int delay = 0; delay < 2; delay++) {
                y += module.post[frame % module.size][delay][leaf] *
                     leaf_output(&module, leaf, x, h, frame / module.size - delay);
            }
        }
        if (!(fabs(y - right[frame]) < 1e-12)) {
            fail_msg("%s gives %g at frame %d, not %g", name, y, frame, right[frame]);
        }
    }
    free(x);
    free(h);
}

static void every_module_convolves_both_ways(void **state)
{
    (void)state;
    size_t count = 0;
    for (; ft_module_name(count); count++) {
        char transposed[8];
        snprintf(transposed, sizeof transposed, "%st", ft_module_name(count));
        check_convolves(ft_module_name(count));
        check_convolves(transposed);
    }
    assert_int_equal(count, 13);
}

static void counts_are_the_papers_and_survive_transposition(void **state)
{
    (void)state;
    /* a7 is twice the paper's 13 additions, and 16 that belong to its inner products. lm3a
     * shifts where it doubles, and so needs one fewer than the 20 of Lin and Mitra. */
    static const struct {
        const char *name;
        int size, leaves, additions;
    } rows[] = {{"a1", 2, 3, 4},  {"a2", 2, 3, 4},   {"a3", 2, 3, 4},   {"a4", 2, 3, 4},
                {"a5", 3, 6, 10}, {"a6", 3, 6, 10},  {"a7", 6, 24, 42}, {"a8", 2, 3, 6},
                {"a9", 2, 3, 6},  {"f5", 5, 12, 40}, {"lm2a", 2, 3, 4}, {"lm3a", 3, 5, 19},
                {"tr3", 3, 7, 10}};
    for (size_t i = 0; i < sizeof rows / sizeof rows[0]; i++) {
        ModuleGraph graph = graph_named(rows[i].name);
        for (int turn = 0; turn < 2; turn++) {
            assert_int_equal(graph.pre.input_count, rows[i].size);
            assert_int_equal(graph.pre.output_count, rows[i].leaves);
            assert_int_equal(ft_flow_additions(&graph.pre) + ft_flow_additions(&graph.post),
                             rows[i].additions);
            ft_module_transpose(&graph);
        }
    }
}

static bool same_leaf(const Module *one, int leaf, const Module *other, int match, float sign)
{
    bool same = true;
    for (int j = 0; j < 2 * one->size - 1; j++) {
        same = same && one->pre[leaf][j] == sign * other->pre[match][j];
    }
    for (int j = 0; j < one->size; j++) {
        same = same && one->split[leaf][j] == other->split[match][j] &&
               one->post[j][0][leaf] == sign * other->post[j][0][match] &&
               one->post[j][1][leaf] == sign * other->post[j][1][match];
    }
    return same;
}

static bool same_but_for_order_and_signs(const char *name, const char *other_name)
{
    const Module one = module_named(name);
    const Module other = module_named(other_name);
    int matches = 0;
    for (int leaf = 0; leaf < one.leaves; leaf++) {
        for (int match = 0; match < other.leaves; match++) {
            matches +=
                same_leaf(&one, leaf, &other, match, 1) || same_leaf(&one, leaf, &other, match, -1);
        }
    }
    return one.leaves == other.leaves && matches == one.leaves;
}

static void transposition_gives_the_papers_modules(void **state)
{
    (void)state;
    assert_true(same_but_for_order_and_signs("a1t", "a3"));
    assert_true(same_but_for_order_and_signs("a2t", "a4"));
    assert_true(same_but_for_order_and_signs("a5t", "a6"));
    assert_true(same_but_for_order_and_signs("a6t", "a5"));
    assert_true(same_but_for_order_and_signs("lm2a", "a1"));
    assert_true(same_but_for_order_and_signs("lm2s", "a3"));
    assert_false(same_but_for_order_and_signs("a1", "a3"));
    assert_false(same_but_for_order_and_signs("a5", "a6"));
}

static void numbers_name_the_transposed_modules(void **state)
{
    (void)state;
    assert_true(same_but_for_order_and_signs("2", "a3"));
    assert_true(same_but_for_order_and_signs("3", "a6"));
    assert_true(same_but_for_order_and_signs("5", "f5t"));
    Module module;
    assert_true(ft_module_find("3x2", 1, &module));
    static const char *const unknown[] = {"", "t", "4", "a", "a0", "a10", "a1tt", "2t", "A1"};
    for (size_t i = 0; i < sizeof unknown / sizeof unknown[0]; i++) {
        assert_false(ft_module_find(unknown[i], strlen(unknown[i]), &module));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_module_convolves_both_ways),
        cmocka_unit_test(counts_are_the_papers_and_survive_transposition),
        cmocka_unit_test(transposition_gives_the_papers_modules),
        cmocka_unit_test(numbers_name_the_transposed_modules),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
