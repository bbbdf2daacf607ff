/* The latency meter's analysis, on loops that are made up. */
#include <math.h>
#include <stdlib.h>

#include "cli/latency/noise.h"
#include "tests/support/reference.h"
#include "tests/support/test.h"

enum { LENGTH = 4096, FRAMES = NOISE_REPEATS * LENGTH, TRIALS = 100 };

static const double LEVEL = 0.01;

typedef struct {
    size_t delay;
    size_t later_delay; /* in the last repeat */
    double gain;
    double hiss_rms;
    double hum;
    double click;
} Loop;

static Echo loop_measure(Loop loop, uint64_t seed)
{
    static float recording[FRAMES];
    static float response[LENGTH];
    Noise *noise = noise_create(LENGTH, LEVEL, seed);
    float *hiss = make_noise(FRAMES, seed + 1);
    for (size_t frame = 0; frame < FRAMES; frame++) {
        const size_t delay = frame < FRAMES - LENGTH ? loop.delay : loop.later_delay;
        const double sent = frame < delay ? 0 : noise_samples(noise)[(frame - delay) % LENGTH];
        recording[frame] = (float)(loop.gain * sent + loop.hiss_rms * sqrt(12) * hiss[frame] +
                                   loop.hum * (1 + sin(2 * M_PI * (double)frame / 1024)));
    }
    recording[LENGTH + 99] += (float)loop.click;
    const Echo echo = noise_find(noise, recording, response);
    free(hiss);
    noise_destroy(noise);
    return echo;
}

static void every_delay_is_exact_in_noise(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (size_t trial = 0; trial < TRIALS; trial++) {
        const size_t delay =
            trial < 2 ? trial * (LENGTH - 1) : random_between(&seed, 0, LENGTH - 1);
        const double gain = trial % 2 ? 0.01 : -3;
        const double hiss_rms = LEVEL * fabs(gain) * (trial % 4 < 2 ? 0.1 : 2); /* -20 and +6 dB */
        const Echo echo = loop_measure((Loop){delay, delay, gain, .hiss_rms = hiss_rms}, trial);
        assert_int_equal(echo.verdict, ECHO_FOUND);
        assert_int_equal(echo.delay, delay);
        assert_below(fabs(echo.gain / gain - 1), 0.1);
    }
}

static void nothing_else_passes_for_an_echo(void **state)
{
    (void)state;
    const Loop loops[] = {{0}, {.hiss_rms = 0.3}, {.hum = 0.1}, {.click = 1}, {.click = NAN}};
    for (size_t trial = 0; trial < TRIALS; trial++) {
        assert_int_equal(loop_measure(loops[trial % 5], trial).verdict, ECHO_NONE);
    }
}

static void a_delay_past_the_length_is_never_taken_for_a_short_one(void **state)
{
    (void)state;
    for (size_t delay = LENGTH; delay < FRAMES; delay += 97) {
        const Loop loop = {delay, delay, .gain = 1};
        assert_int_not_equal(loop_measure(loop, delay).verdict, ECHO_FOUND);
    }
}

static void a_delay_that_moves_is_refused(void **state)
{
    (void)state;
    for (size_t trial = 0; trial < 10; trial++) {
        assert_int_not_equal(loop_measure((Loop){100, 164, .gain = 1}, trial).verdict, ECHO_FOUND);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_delay_is_exact_in_noise),
        cmocka_unit_test(nothing_else_passes_for_an_echo),
        cmocka_unit_test(a_delay_past_the_length_is_never_taken_for_a_short_one),
        cmocka_unit_test(a_delay_that_moves_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
