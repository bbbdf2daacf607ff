/* Winograd's short transforms, and the counts of their nestings. */
#include "algorithms/counts.h"
#include "algorithms/sections.h"
#include "tests/support/reference.h"
#include "tests/support/test.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Makes every weight of the taps whole. */
enum { SCALE = 8 * 9 * 5 * 7 };

static void run_in_integers(const Flow *flow, const int64_t *in, int64_t *out)
{
    int64_t nodes[FLOW_MAX_NODES] = {0};
    for (int i = 0; i < flow->input_count; i++) {
        nodes[flow->inputs[i]] = in[i];
    }
    for (int i = 0; i < flow->branch_count; i++) {
        const Branch branch = flow->branches[i];
        assert_true(fabs(branch.gain) == 1 && !branch.delayed); /* no product is hidden here */
        nodes[branch.to] += (int64_t)branch.gain * nodes[branch.from];
    }
    for (int i = 0; i < flow->output_count; i++) {
        out[i] = nodes[flow->outputs[i]];
    }
}

/* The result is linear in each, so every pair of one sample and one tap is a proof. */
static void check_pair(const Level *level, size_t sample, size_t tap)
{
    int64_t x[WINOGRAD_MAX_SIZE] = {0};
    int64_t m[MODULE_MAX_LEAVES] = {0};
    int64_t y[WINOGRAD_MAX_SIZE] = {0};
    x[sample] = 1;
    run_in_integers(&level->pre, x, m);
    for (size_t leaf = 0; leaf < level->leaves; leaf++) {
        const int64_t whole = llround(level->split[leaf][tap] * SCALE);
        assert_true((double)whole / SCALE == level->split[leaf][tap]);
        m[leaf] *= whole;
    }
    run_in_integers(&level->post, m, y);
    for (size_t n = 0; n < level->size; n++) {
        assert_int_equal(y[n], n == (sample + tap) % level->size ? SCALE : 0);
    }
}

static void each_transform_is_exact(void **state)
{
    (void)state;
    size_t count = 0;
    for (; winograd_name(count); count++) {
        const char *name = winograd_name(count);
        Level level;
        assert_true(level_find(&level, name, strlen(name)));
        assert_int_equal(level.size, name[1] - '0');
        for (size_t sample = 0; sample < level.size; sample++) {
            for (size_t tap = 0; tap < level.size; tap++) {
                check_pair(&level, sample, tap);
            }
        }
    }
    assert_int_equal(count, 7);
}

static Counts search(size_t points, Criterion criterion, Counts *padded)
{
    Counts best;
    assert_true(counts_search_cyclic(points, criterion, &best, padded ? padded : &(Counts){0}));
    return best;
}

static void agarwal_and_cooleys_products_are_matched(void **state)
{
    (void)state;
    static const uint64_t rows[][3] = {
        {2, 2, 4},   {3, 4, 11}, {4, 5, 15},    {5, 10, 31},   {7, 16, 67},   {8, 14, 46},
        {9, 19, 74}, {6, 8, 34}, {12, 20, 100}, {20, 50, 230}, {30, 80, 418}, {60, 200, 1120}};
    for (size_t i = 0; i < 2 * sizeof rows / sizeof rows[0]; i++) {
        const Counts best = search(rows[i / 2][0], i % 2 ? CRITERION_OPS : CRITERION_MULTS, NULL);
        assert_int_equal(best.multiplications, rows[i / 2][1]);
        assert_int_equal(best.additions, rows[i / 2][2]);
    }
}

/* Tries every order of every level, from a table of its own. */
static uint64_t least_cost(uint64_t points, uint64_t outer_weight, uint64_t inner_weight)
{
    static const uint64_t rows[][4] = {
        /* size, leaves, additions, and the prime that may not remain */
        {2, 2, 4, 2},   {3, 4, 11, 3},  {4, 5, 15, 2}, {5, 10, 31, 5}, {7, 16, 67, 7},
        {8, 14, 46, 2}, {9, 19, 74, 3}, {2, 3, 4, 0},  {3, 6, 10, 0},  {3, 5, 19, 0},
        {3, 7, 10, 0},  {5, 12, 40, 0}, {6, 24, 42, 0}};
    uint64_t least = points * points + inner_weight * points * (points - 1);
    for (size_t i = 0; i < sizeof rows / sizeof rows[0]; i++) {
        const uint64_t rest = points / rows[i][0];
        if (points % rows[i][0] == 0 && (!rows[i][3] || rest % rows[i][3] != 0)) {
            const uint64_t cost = rows[i][1] * least_cost(rest, outer_weight, inner_weight) +
                                  outer_weight * rows[i][2] * rest;
            least = cost < least ? cost : least;
        }
    }
    return least;
}

static void no_tree_is_cheaper(void **state)
{
    (void)state;
    for (size_t points = 1; points <= 2700; points += points < 200 ? 1 : 50) {
        for (Criterion criterion = CRITERION_MULTS; criterion <= CRITERION_MACS; criterion++) {
            const Counts best = search(points, criterion, NULL);
            assert_int_equal(
                counts_total(&best, criterion),
                least_cost(points, criterion != CRITERION_MULTS, criterion == CRITERION_OPS));
        }
    }
}

static firtree_status count_products(const void *context, const Section *section)
{
    **(uint64_t *const *)context += section->frames * section->length;
    return FIRTREE_OK;
}

static void the_products_counted_are_those_that_run(void **state)
{
    (void)state;
    static const size_t lengths[] = {1, 11, 16, 22, 54, 60, 250, 1008, 2520};
    for (size_t i = 0; i < sizeof lengths / sizeof lengths[0]; i++) {
        const size_t points = lengths[i];
        const Counts best = search(points, CRITERION_MULTS, NULL);
        Levels levels;
        assert_true(levels_parse(&levels, best.tree));
        double *zeros = must_calloc(2 * points, sizeof *zeros);
        uint64_t products = 0;
        const Sections sections = {&levels, count_products, &(uint64_t *){&products}};
        const Section whole = {zeros, points, zeros + points, points, 0};
        assert_int_equal(sections_run(&sections, &whole, 1), FIRTREE_OK);
        assert_int_equal(products, best.multiplications);
        free(zeros);
    }
}

static void padding_is_offered_where_it_pays(void **state)
{
    (void)state;
    Counts padded;
    search(11, CRITERION_MULTS, &padded);
    assert_int_equal(padded.taps, 24);
    assert_int_equal(padded.multiplications, 56);
    search(11, CRITERION_OPS, &padded);
    assert_int_equal(padded.taps, 11);
    search(FIRTREE_MAX_TAPS / 2 - 15, CRITERION_MULTS, &padded);
    assert_int_equal(padded.taps, FIRTREE_MAX_TAPS);
    Levels levels;
    assert_true(levels_parse(&levels, padded.tree));
}

static void trees_past_the_limits_are_refused(void **state)
{
    (void)state;
    static const char *const trees[] = {"c6",
                                        "c4t",
                                        "c3x",
                                        "xc3",
                                        "c",
                                        "5x5x5x5x5",
                                        "c9xc9xc9xc9xc9xc9xc9xc9xc9",
                                        "c2x2x2x2x2x2x2x2x2x2x2x2x2x2x2x2x2x2x2x2x2x2x2x2x2x2x2x2"};
    Levels levels;
    for (size_t i = 0; i < sizeof trees / sizeof trees[0]; i++) {
        assert_false(levels_parse(&levels, trees[i]));
    }
    assert_false(counts_of_tree("c4", 4, &(Counts){0}));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_transform_is_exact),
        cmocka_unit_test(agarwal_and_cooleys_products_are_matched),
        cmocka_unit_test(no_tree_is_cheaper),
        cmocka_unit_test(the_products_counted_are_those_that_run),
        cmocka_unit_test(padding_is_offered_where_it_pays),
        cmocka_unit_test(trees_past_the_limits_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
