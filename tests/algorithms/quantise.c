/* Shift-invariance and quantised subfilters, against Lin and Mitra and against runs in time. */
#include "algorithms/simulate.h"
#include "algorithms/transfer.h"
#include "modules/catalogue.h"
#include "modules/module.h"
#include "tests/support/failing_alloc.h"
#include "tests/support/reference.h"
#include "tests/support/test.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { TAPS = 100, FRAMES = 360 };

static const char *const trees[] = {"",   "a1",  "a3",   "2x3",  "a5xa1",  "5",       "f5x2",
                                    "a7", "a8t", "lm3a", "lm3s", "tr3xa9", "a1xa1xa1"};

static Nesting nesting_of(const char *tree)
{
    Nesting nesting;
    assert_true(ft_nesting_parse(&nesting, tree));
    return nesting;
}

static const double *room(void)
{
    static double taps[TAPS];
    float *noise = make_room(TAPS, 4);
    for (size_t i = 0; i < TAPS; i++) {
        taps[i] = noise[i];
    }
    free(noise);
    return taps;
}

static bool is_shift_invariant(const char *tree, double fault)
{
    const Nesting nesting = nesting_of(tree);
    Subfilters subfilters;
    Transfer transfer;
    assert_true(subfilters_split(&nesting, room(), TAPS, &subfilters));
    subfilters.taps[subfilters.length + 1] += fault;
    assert_true(transfer_find(&nesting, &subfilters, &transfer));
    const bool invariant = transfer_is_pseudocirculant(&transfer);
    free(subfilters.taps);
    free(transfer.weights);
    return invariant;
}

static void every_module_is_pseudocirculant_until_a_tap_is_off(void **state)
{
    (void)state;
    static const char *const forms[] = {"%s", "%st", "%sx3", "a1x%st"};
    for (size_t i = 0; ft_module_name(i); i++) {
        for (size_t form = 0; form < sizeof forms / sizeof forms[0]; form++) {
            char tree[32];
            snprintf(tree, sizeof tree, forms[form], ft_module_name(i));
            assert_true(is_shift_invariant(tree, 0));
            assert_false(is_shift_invariant(tree, 1e-9));
        }
    }
}

/* The paper's example: taps of 2.3 and 7.4 steps, so that the sum rounds to 10 and not to 9. */
static void the_papers_example_follows_equations_32_to_35(void **state)
{
    (void)state;
    const Nesting nesting = nesting_of("lm2a");
    const Design design = {&nesting, (const double[]){2.3, 7.4}, 2, 5, "lm2a"};
    const double energy = 2.3 * 2.3 + 7.4 * 7.4;
    static const double middle[] = {9, 10};
    static const double response_errors[] = {0.3 * 0.3 + 0.4 * 0.4, 0.2 * 0.2 + 0.1 * 0.1};
    static const double aliasing[] = {0, 0.5 * 0.5 + 0.5 * 0.5};
    for (Scheme scheme = 0; scheme < SCHEME_COUNT; scheme++) {
        Quantised quantised;
        Effects effects;
        assert_true(quantise(&design, scheme, &quantised));
        assert_true(quantise_effects(&design, &quantised, &effects));
        assert_int_equal(quantised.shift, 0);
        assert_memory_equal(quantised.words.taps, ((double[]){2, middle[scheme], 7}),
                            3 * sizeof(double));
        assert_below(fabs(effects.response_error * energy - response_errors[scheme]), 1e-12);
        assert_below(fabs(effects.aliasing * energy - aliasing[scheme]), 1e-12);
        assert_int_equal(effects.shift_invariant, scheme == SCHEME_ROUND_TAPS);
        free(quantised.words.taps);
        free(effects.error_taps);
    }
}

/* The structure in time, as the equations of module.h state it. Adds to `y`. */
static void run_in_time(const Nesting *nesting, size_t level, const Subfilters *words, size_t index,
                        const double *x, int frames, double *y)
{
    if (level == nesting->depth) {
        for (int n = 0; n < frames; n++) {
            for (int k = 0; k <= n && k < (int)words->length; k++) {
                y[n] += words->taps[index * words->length + k] * x[n - k];
            }
        }
        return;
    }
    const Module *module = &nesting->modules[level];
    const int size = module->size;
    for (int leaf = 0; leaf < module->leaves; leaf++) {
        double a[FRAMES] = {0};
        double m[1 + FRAMES] = {0};
        for (int block = 0; block < frames / size; block++) {
            for (int j = block ? 0 : size - 1; j < 2 * size - 1; j++) {
                a[block] += module->pre[leaf][j] * x[block * size + j - (size - 1)];
            }
        }
        run_in_time(nesting, level + 1, words, index * module->leaves + leaf, a, frames / size,
                    m + 1);
        for (int n = 0; n < frames; n++) {
            y[n] += module->post[n % size][0][leaf] * m[1 + n / size] +
                    module->post[n % size][1][leaf] * m[n / size];
        }
    }
}

/* An impulse at each phase of the block: the mean response is the shift-invariant part, and the
 * spread is the aliasing. Both are powers against the taps' energy, which is 1. */
static void measure_in_time(const Design *design, const Quantised *quantised, double *error,
                            double *aliasing)
{
    const int block = (int)design->nesting->block;
    double sums[FRAMES] = {0};
    double squares = 0;
    for (int phase = 0; phase < block; phase++) {
        double x[FRAMES] = {0};
        double y[FRAMES] = {0};
        x[block + phase] = pow(2, -quantised->shift) / quantised->divisor;
        run_in_time(design->nesting, 0, &quantised->words, 0, x, FRAMES, y);
        for (int n = phase; n < FRAMES; n++) {
            const int tap = n - block - phase;
            const double off = y[n] - (tap >= 0 && tap < TAPS ? design->taps[tap] : 0);
            sums[n - phase] += off;
            squares += off * off / block;
        }
    }
    *error = 0;
    for (int n = 0; n < FRAMES; n++) {
        *error += pow(sums[n] / block, 2);
    }
    *aliasing = squares - *error;
}

static void check_words(const Quantised *quantised, int bits)
{
    double largest = 0;
    for (size_t i = 0; i < quantised->words.count * quantised->words.length; i++) {
        const double word = quantised->words.taps[i];
        assert_true(word == floor(word) && word >= -pow(2, bits - 1) && word < pow(2, bits - 1));
        largest = fmax(largest, fabs(word));
    }
    assert_true(largest > 0.4 * pow(2, bits - 1));
}

static void check_predictions(const char *tree, int bits, Scheme scheme)
{
    const Nesting nesting = nesting_of(tree);
    const Design design = {&nesting, room(), TAPS, bits, tree};
    Quantised quantised;
    Effects effects;
    Simulation simulation;
    assert_true(quantise(&design, scheme, &quantised));
    assert_true(quantise_effects(&design, &quantised, &effects));
    assert_true(simulate(&design, &quantised, &effects, &simulation));
    check_words(&quantised, bits);

    double error = 0;
    double aliasing = 0;
    measure_in_time(&design, &quantised, &error, &aliasing);
    assert_below(fabs(effects.response_error - error), 1e-4 * error);
    assert_below(fabs(effects.aliasing - aliasing), 1e-4 * (error + aliasing));
    assert_below(fabs(10 * log10(simulation.error / (error + aliasing))), 0.5);
    if (scheme == SCHEME_ROUND_TAPS || nesting.depth == 0) {
        assert_true(effects.shift_invariant && effects.aliasing == 0 && simulation.aliasing == 0);
    } else {
        assert_false(effects.shift_invariant);
        assert_below(fabs(10 * log10(simulation.aliasing / aliasing)), 0.5);
    }
    free(quantised.words.taps);
    free(effects.error_taps);
}

static void predictions_agree_with_runs(void **state)
{
    (void)state;
    for (size_t i = 0; i < sizeof trees / sizeof trees[0]; i++) {
        for (Scheme scheme = 0; scheme < SCHEME_COUNT; scheme++) {
            check_predictions(trees[i], 10, scheme);
            check_predictions(trees[i], 22, scheme);
        }
    }
}

static void lack_of_memory_leaks_nothing(void **state)
{
    (void)state;
    const Nesting nesting = nesting_of("2x2");
    const Design design = {&nesting, room(), 8, 8, "2x2"};
    const long live = failing_alloc_live();
    bool failed = true;
    for (size_t successes = 0; failed; successes++) {
        Quantised quantised;
        Effects effects = {0};
        failing_alloc_arm(successes);
        const bool done = quantise(&design, SCHEME_ROUND_SUBFILTERS, &quantised) &&
                          quantise_effects(&design, &quantised, &effects) &&
                          simulate(&design, &quantised, &effects, &(Simulation){0});
        failed = failing_alloc_disarm();
        assert_int_equal(done, !failed);
        free(quantised.words.taps);
        free(effects.error_taps);
        assert_int_equal(failing_alloc_live(), live);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_module_is_pseudocirculant_until_a_tap_is_off),
        cmocka_unit_test(the_papers_example_follows_equations_32_to_35),
        cmocka_unit_test(predictions_agree_with_runs),
        cmocka_unit_test(lack_of_memory_leaks_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
