/* The search against Tables II, III and IV of Mou and Duhamel. */
#include "algorithms/counts.h"
#include "tests/support/test.h"

#include <firtree/firtree.h>

static Counts search(size_t taps, Criterion criterion)
{
    return counts_search(&(Search){taps, criterion, UINT64_MAX, false});
}

static void table_two_fewest_multiplications(void **state)
{
    (void)state;
    static const unsigned rows[][3] = {{2, 3, 4},
                                       {3, 6, 10},
                                       {4, 9, 20},
                                       {5, 12, 40},
                                       {6, 18, 42},
                                       {8, 27, 76},
                                       {9, 36, 90},
                                       {10, 36, 128},
                                       {12, 54, 150},
                                       {15, 72, 240},
                                       {16, 81, 260},
                                       {18, 108, 306},
                                       {20, 108, 400},
                                       {24, 162, 498},
                                       {25, 144, 680},
                                       {27, 216, 630},
                                       {30, 216, 744},
                                       {32, 243, 844},
                                       {36, 324, 990},
                                       {60, 648, 2280},
                                       {64, 729, 2660},
                                       {128, 2187, 8236},
                                       {256, 6561, 25220},
                                       {512, 19683, 76684},
                                       {1024, 59049, 232100}};
    for (size_t i = 0; i < sizeof rows / sizeof rows[0]; i++) {
        const Counts counts = search(rows[i][0], CRITERION_MULTS);
        assert_int_equal(counts_total(&counts, CRITERION_MULTS), rows[i][1]);
        assert_int_equal(counts.additions, rows[i][2]);
        assert_int_equal(counts.block, rows[i][0]);
    }
}

/* Each row is the taps, the total and the block. */
static void check_rows(const unsigned (*rows)[3], size_t count, Criterion criterion)
{
    for (size_t i = 0; i < count; i++) {
        const Counts counts = search(rows[i][0], criterion);
        assert_int_equal(counts_total(&counts, criterion), rows[i][1]);
        assert_int_equal(counts.block, rows[i][2]);
    }
}

static void table_three_fewest_operations(void **state)
{
    (void)state;
    /* The paper prints a block of 10 for 30 taps, beside a nesting whose block is 15. */
    static const unsigned rows[][3] = {
        {2, 6, 1},    {3, 15, 1},    {4, 26, 2},     {5, 45, 1},     {6, 56, 3},
        {8, 94, 4},   {9, 120, 3},   {10, 152, 5},   {12, 192, 6},   {15, 300, 5},
        {16, 314, 8}, {18, 396, 6},  {20, 472, 10},  {24, 624, 12},  {25, 740, 5},
        {27, 810, 9}, {30, 912, 15}, {32, 1006, 16}, {36, 1260, 12}, {60, 2784, 30}};
    check_rows(rows, sizeof rows / sizeof rows[0], CRITERION_OPS);
}

static void table_four_fewest_multiply_accumulates(void **state)
{
    (void)state;
    /* At 18 and 36 taps the paper's nestings, counted below, are not the cheapest. */
    static const unsigned rows[][3] = {
        {2, 4, 1},       {3, 9, 1},        {4, 16, 1},       {5, 25, 1},         {6, 36, 1},
        {8, 64, 1},      {9, 81, 1},       {10, 95, 2},      {12, 132, 2},       {15, 200, 3},
        {16, 224, 2},    {18, 276, 3},     {20, 325, 4},     {24, 444, 4},       {25, 500, 5},
        {27, 576, 3},    {32, 736, 4},     {36, 900, 6},     {60, 2064, 10},     {64, 2336, 8},
        {128, 7264, 16}, {256, 22304, 32}, {512, 67936, 64}, {1024, 205856, 128}};
    check_rows(rows, sizeof rows / sizeof rows[0], CRITERION_MACS);
    Counts counts;
    assert_true(counts_of_tree("2", 18, &counts));
    assert_int_equal(counts_total(&counts, CRITERION_MACS), 279);
    assert_true(counts_of_tree("2x2", 36, &counts));
    assert_int_equal(counts_total(&counts, CRITERION_MACS), 909);
}

static void no_order_beats_that_of_the_quality_factor(void **state)
{
    (void)state;
    assert_string_equal(search(120, CRITERION_MULTS).tree, "5x2x2x2x3");
    const Counts best = search(30, CRITERION_MULTS);
    static const char *const others[] = {"5x3x2", "2x5x3", "2x3x5", "3x5x2", "3x2x5"};
    for (size_t i = 0; i < sizeof others / sizeof others[0]; i++) {
        Counts counts;
        assert_true(counts_of_tree(others[i], 30, &counts));
        assert_int_equal(counts.multiplications, best.multiplications);
        assert_true(counts.additions > best.additions);
    }
}

static void the_block_limit_holds(void **state)
{
    (void)state;
    assert_string_equal(counts_search(&(Search){1024, CRITERION_MACS, 1, false}).tree, "");
    assert_string_equal(counts_search(&(Search){1024, CRITERION_MACS, 7, false}).tree, "2x2");
    assert_string_equal(counts_search(&(Search){1024, CRITERION_MACS, 8, false}).tree, "2x2x2");
}

static void padding_helps_a_prime_length(void **state)
{
    (void)state;
    assert_int_equal(search(127, CRITERION_MACS).block, 1);
    const Counts padded = counts_search(&(Search){127, CRITERION_MACS, 16, true});
    assert_true(padded.taps >= 127 && padded.taps % padded.block == 0);
    assert_below(counts_per_output(&padded, CRITERION_MACS), 7264 / 128.0 + 1e-9);
}

static void the_longest_filter_is_counted_without_overflow(void **state)
{
    (void)state;
    const Counts counts = search(FIRTREE_MAX_TAPS, CRITERION_MULTS);
    const uint64_t three_to_the_24th = 282429536481;
    assert_int_equal(counts.multiplications, three_to_the_24th);
    assert_int_equal(counts.additions, 4 * (three_to_the_24th - FIRTREE_MAX_TAPS));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(table_two_fewest_multiplications),
        cmocka_unit_test(table_three_fewest_operations),
        cmocka_unit_test(table_four_fewest_multiply_accumulates),
        cmocka_unit_test(no_order_beats_that_of_the_quality_factor),
        cmocka_unit_test(the_block_limit_holds),
        cmocka_unit_test(padding_helps_a_prime_length),
        cmocka_unit_test(the_longest_filter_is_counted_without_overflow),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
