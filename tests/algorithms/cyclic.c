/* Cyclic convolution against its definition. */
#include "algorithms/cyclic.h"
#include "algorithms/counts.h"
#include "tests/support/failing_alloc.h"
#include "tests/support/reference.h"
#include "tests/support/test.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static double *noise_of(size_t frames)
{
    float *noise = make_noise(frames, frames);
    double *samples = must_calloc(frames, sizeof *samples);
    for (size_t i = 0; i < frames; i++) {
        samples[i] = noise[i];
    }
    free(noise);
    return samples;
}

static void check(size_t frames, size_t length, const char *tree)
{
    float *taps = make_room(length, 3);
    double *x = noise_of(frames);
    double *y = noise_of(frames);
    assert_int_equal(cyclic_convolve(&(CyclicFilter){taps, length, tree, 2}, y, frames),
                     FIRTREE_OK);
    double error = 0;
    for (size_t n = 0; n < frames; n++) {
        double right = 0;
        for (size_t k = 0; k < length; k++) {
            right += taps[k] * x[(n + frames - k % frames) % frames];
        }
        error += (y[n] - right) * (y[n] - right);
    }
    /* Against the noise's power, which taps of unit energy keep. */
    const double error_level = 10 * log10(error / (double)frames * 12);
    const bool in_double = tree && strchr(tree, 'c');
    if (!(error_level < (in_double ? -250 : -112))) {
        fail_msg("%zu frames, %zu taps, %s: %.1f dB", frames, length, tree, error_level);
    }
    free(taps);
    free(x);
    free(y);
}

static void every_short_length(void **state)
{
    (void)state;
    for (size_t frames = 1; frames <= 40; frames++) {
        check(frames, frames, NULL);
        check(frames, 1, NULL);
        check(frames, 3 * frames + 1, NULL);
    }
}

static void long_lengths_primes_among_them(void **state)
{
    (void)state;
    check(4801, 3000, NULL);
    check(4802, 5000, NULL);
    check(4803, 700, NULL);
    check(140002, 50, NULL);
}

static void any_nesting_of_radices_and_other_modules(void **state)
{
    (void)state;
    static const char *const trees[] = {"",       "a1",           "tr3", "tr3xtr3", "tr3xa1",
                                        "a1xtr3", "a1xa1xa1xtr3", "5x2", "a7",      "lm3s"};
    for (size_t i = 0; i < sizeof trees / sizeof trees[0]; i++) {
        check(360, 360, trees[i]);
        check(720, 101, trees[i]);
    }
}

static void every_planned_tree_runs(void **state)
{
    (void)state;
    for (size_t frames = 1; frames <= 150; frames++) {
        Counts best;
        assert_true(counts_search_cyclic(frames, frames % 7 < 4 ? CRITERION_MULTS : CRITERION_OPS,
                                         &best, &(Counts){0}));
        check(frames, frames, best.tree);
        check(frames, 1 + frames / 5, best.tree);
    }
}

static void short_transforms_nest_with_modules_over_any_sections(void **state)
{
    (void)state;
    check(2520, 2520, "c9xc8xc7xc5");
    check(2520, 6000, "c5x2xc7xlm3sxc4xc3");
    check(63 * 64, 900, "c7xc9");
    check(63 * 65, 900, "c7xc9");
    check(6 * 1009, 1, "c2xc3");
    check(4 * 12 * 129, 700, "a7xa1xc4");
    check(2 * 6 * 5 * 65, 700, "5xa6xc4");
    check(1 << 13, 300, "a1xa2xa3xa4xa8xa9xa8txa9txlm2sxlm2axc8");
}

static void check_threads(const char *tree)
{
    enum { FRAMES = 6006, LENGTH = 900 };
    float *taps = make_room(LENGTH, 3);
    double *alone = noise_of(FRAMES);
    double *shared = noise_of(FRAMES);
    assert_int_equal(cyclic_convolve(&(CyclicFilter){taps, LENGTH, tree, 1}, alone, FRAMES), 0);
    assert_int_equal(cyclic_convolve(&(CyclicFilter){taps, LENGTH, tree, 7}, shared, FRAMES), 0);
    assert_memory_equal(alone, shared, FRAMES * sizeof *alone);
    free(taps);
    free(alone);
    free(shared);
}

static void threads_do_not_change_the_samples(void **state)
{
    (void)state;
    check_threads(NULL);
    check_threads("c2xc3xc7");
}

static void check_lack_of_memory(const char *tree)
{
    double samples[130] = {0};
    const long live = failing_alloc_live();
    for (size_t successes = 0;; successes++) {
        failing_alloc_arm(successes);
        const firtree_status status =
            cyclic_convolve(&(CyclicFilter){(const float[]){1}, 1, tree, 1}, samples, 130);
        const bool failed = failing_alloc_disarm();
        assert_int_equal(status, failed ? FIRTREE_NO_MEMORY : FIRTREE_OK);
        assert_int_equal(failing_alloc_live(), live);
        if (!failed) {
            break;
        }
    }
}

static void faults_are_told_apart(void **state)
{
    (void)state;
    double samples[8] = {0};
    const float taps[] = {1, 0, 3e38F, 3e38F};
    assert_int_equal(cyclic_convolve(&(CyclicFilter){taps, 1, "tr3", 1}, samples, 8),
                     FIRTREE_BAD_TREE);
    assert_int_equal(cyclic_convolve(&(CyclicFilter){taps, 4, NULL, 1}, samples, 8),
                     FIRTREE_BAD_TAP);
    assert_int_equal(cyclic_convolve(&(CyclicFilter){taps, 1, "c4", 1}, samples, 8),
                     FIRTREE_BAD_TREE);
    check_lack_of_memory(NULL);
    check_lack_of_memory("c2");
    check_lack_of_memory("c2xc5");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_short_length),
        cmocka_unit_test(long_lengths_primes_among_them),
        cmocka_unit_test(any_nesting_of_radices_and_other_modules),
        cmocka_unit_test(every_planned_tree_runs),
        cmocka_unit_test(short_transforms_nest_with_modules_over_any_sections),
        cmocka_unit_test(threads_do_not_change_the_samples),
        cmocka_unit_test(faults_are_told_apart),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
