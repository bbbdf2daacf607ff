/* The number-theoretic transform and distributed arithmetic against plain integer sums. */
#include "algorithms/distributed.h"
#include "algorithms/exact.h"
#include "tests/support/failing_alloc.h"
#include "tests/support/reference.h"
#include "tests/support/test.h"

#include <stdlib.h>

static int32_t *random_words(size_t count, int bits, uint64_t seed)
{
    int32_t *words = must_calloc(count, sizeof *words);
    for (size_t i = 0; i < count; i++) {
        const uint32_t high = random_next(&seed);
        const uint32_t word = high << 16 ^ random_next(&seed);
        words[i] = (int32_t)((int64_t)(word >> (32 - bits)) - (INT64_C(1) << (bits - 1)));
    }
    return words;
}

static int64_t plain_sum(const ExactFilter *filter, const int32_t *x, size_t frame, uint32_t output)
{
    int64_t sum = 0;
    for (const ExactPath *path = filter->paths; path < filter->paths + filter->path_count; path++) {
        for (size_t k = 0; path->output == output && k < path->length && k <= frame; k++) {
            sum += (int64_t)path->taps[k] * x[(frame - k) * filter->inputs + path->input];
        }
    }
    return sum;
}

/* Three blocks of noise, or of one value where that is not 0. */
static void check_exact(const ExactFilter *filter, int bits, int32_t constant)
{
    for (Overlap overlap = OVERLAP_SAVE; overlap <= OVERLAP_ADD; overlap++) {
        Exact *exact = exact_new(filter, overlap);
        assert_non_null(exact);
        const size_t block = exact_block(exact);
        int32_t *x = random_words(3 * block * filter->inputs, bits, 1);
        for (size_t i = 0; constant && i < 3 * block * filter->inputs; i++) {
            x[i] = constant;
        }
        int64_t *y = must_calloc(block * filter->outputs, sizeof *y);
        for (size_t start = 0; start < 3 * block; start += block) {
            exact_process(exact, x + start * filter->inputs, y);
            for (size_t i = 0; i < block * filter->outputs; i++) {
                assert_int_equal(y[i], plain_sum(filter, x, start + i / filter->outputs,
                                                 (uint32_t)(i % filter->outputs)));
            }
        }
        exact_free(exact);
        free(x);
        free(y);
    }
}

static void both_overlaps_give_the_plain_sums(void **state)
{
    (void)state;
    static const size_t lengths[] = {1, 2, 100, 2048, 2049};
    for (size_t i = 0; i < sizeof lengths / sizeof lengths[0]; i++) {
        int32_t *taps = random_words(lengths[i], 24, 2);
        check_exact(&(ExactFilter){1, 1, &(ExactPath){0, 0, taps, lengths[i]}, 1}, 28, 0);
        free(taps);
    }
}

static void a_sparse_matrix_with_shared_taps(void **state)
{
    (void)state;
    int32_t *taps = random_words(300, 32, 2);
    const ExactPath paths[] = {
        {0, 0, taps, 300}, {1, 0, taps, 17}, {1, 2, taps, 300}, {0, 2, taps + 5, 17}};
    check_exact(&(ExactFilter){2, 3, paths, 4}, 16, 0);
    check_exact(&(ExactFilter){1, 1, NULL, 0}, 16, 0);
    free(taps);
}

static void the_largest_sums_allowed_are_right(void **state)
{
    (void)state;
    /* The modulus leaves room for 2^63 - 2^31, which is 2^31 times 2^32 - 1. */
    int32_t taps[] = {INT32_MAX, INT32_MAX, 1};
    const ExactFilter filter = {1, 1, &(ExactPath){0, 0, taps, 3}, 1};
    assert_int_equal(exact_sample_bits(&filter), 32);
    check_exact(&filter, 32, INT32_MIN);
    check_exact(&filter, 32, INT32_MAX);
    taps[0] = taps[1] = -INT32_MAX;
    taps[2] = -1;
    check_exact(&filter, 32, INT32_MIN);
    taps[2] = 2;
    assert_int_equal(exact_sample_bits(&filter), 31);
}

static void paths_to_one_output_overflow_together(void **state)
{
    (void)state;
    const int32_t tap = INT32_MIN;
    const ExactPath apart[] = {{0, 0, &tap, 1}, {1, 1, &tap, 1}};
    const ExactPath together[] = {{0, 1, &tap, 1}, {1, 1, &tap, 1}};
    assert_int_equal(exact_sample_bits(&(ExactFilter){2, 2, apart, 2}), 32);
    assert_int_equal(exact_sample_bits(&(ExactFilter){2, 2, together, 2}), 31);
}

static void lack_of_memory_leaks_nothing(void **state)
{
    (void)state;
    const int32_t taps[] = {1, 2};
    const ExactPath paths[] = {{0, 0, taps, 2}, {1, 1, taps, 2}, {1, 0, taps, 1}};
    const long live = failing_alloc_live();
    bool failed = true;
    for (size_t successes = 0; failed; successes++) {
        failing_alloc_arm(successes);
        Exact *exact = exact_new(&(ExactFilter){2, 2, paths, 3}, OVERLAP_ADD);
        failed = failing_alloc_disarm();
        assert_int_equal(exact == NULL, failed);
        exact_free(exact);
        assert_int_equal(failing_alloc_live(), live);
    }
}

static void check_look_up(size_t length, int tap_bits, int sample_bits)
{
    enum { FRAMES = 50, MAX_LENGTH = 16 };
    int32_t *words = random_words(length, tap_bits, length);
    int32_t *x = random_words(length - 1 + FRAMES, sample_bits, 5);
    x[length] = -(1 << (sample_bits - 1));
    x[length + 1] = (1 << (sample_bits - 1)) - 1;
    double taps[MAX_LENGTH];
    int64_t input[MAX_LENGTH + FRAMES];
    int64_t output[FRAMES];
    for (size_t i = 0; i < length; i++) {
        taps[i] = words[i];
    }
    for (size_t i = 0; i < length - 1 + FRAMES; i++) {
        input[i] = x[i];
    }
    Distributed filter;
    assert_true(distributed_make(&filter, taps, length));
    assert_true(distributed_filter(&filter, sample_bits, input, output, FRAMES));
    const ExactFilter plain = {1, 1, &(ExactPath){0, 0, words, length}, 1};
    for (size_t i = 0; i < FRAMES; i++) {
        assert_int_equal(output[i], plain_sum(&plain, x, length - 1 + i, 0));
    }
    free(filter.tables);
    free(words);
    free(x);
}

static void table_look_up_gives_the_plain_sums(void **state)
{
    (void)state;
    for (size_t length = 1; length <= 13; length++) {
        check_look_up(length, 12, 16);
        check_look_up(length, 32, 24);
        check_look_up(length, 2, 1);
    }
}

static void tables_are_as_wide_as_their_widest_sum(void **state)
{
    (void)state;
    Distributed filter;
    assert_true(distributed_make(&filter, (const double[]){-64, -64, 100, 27, 5}, 5));
    assert_int_equal(filter.table_count, 2);
    assert_int_equal(filter.entry_bits, 8);
    free(filter.tables);
    assert_true(distributed_make(&filter, (const double[]){-64, -64, 100, 28}, 4));
    assert_int_equal(filter.table_count, 1);
    assert_int_equal(filter.entry_bits, 9);
    free(filter.tables);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_overlaps_give_the_plain_sums),
        cmocka_unit_test(a_sparse_matrix_with_shared_taps),
        cmocka_unit_test(the_largest_sums_allowed_are_right),
        cmocka_unit_test(paths_to_one_output_overflow_together),
        cmocka_unit_test(lack_of_memory_leaks_nothing),
        cmocka_unit_test(table_look_up_gives_the_plain_sums),
        cmocka_unit_test(tables_are_as_wide_as_their_widest_sum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
