/* firtree render --loop, against the last turn of a loop that has played for long enough. */
#include "tests/cli/sound.h"
#include "tests/support/reference.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

#include <math.h>
#include <stdlib.h>

/* Adds one path. */
static void add_path(const Sound *in, int input, const Sound *filter, int channel, double *right)
{
    const size_t frames = (size_t)in->info.frames;
    const size_t length = (size_t)filter->info.frames;
    const size_t start = (length / frames + 1) * frames;
    float *taps = sound_channel(filter, channel);
    float *played = must_calloc(start + frames, sizeof *played);
    double *heard = must_calloc(start + frames, sizeof *heard);
    for (size_t i = 0; i < start + frames; i++) {
        played[i] = in->samples[i % frames * in->info.channels + input];
    }
    reference_convolve(played, start + frames, taps, length, 0, heard, start + frames);
    for (size_t i = 0; i < frames; i++) {
        right[i] += heard[start + i];
    }
    free(taps);
    free(played);
    free(heard);
}

static void check_true_stereo(size_t frames, size_t length, const char *tree)
{
    const char *in_path = sound_write_noise("in.wav", FLOAT_WAV, 2, frames);
    const char *filter_path = sound_write_noise("filter.wav", FLOAT_WAV, 4, length);
    const char *out_path = scratch_path("out.wav");
    process_expect(FIRTREE("render", filter_path, in_path, out_path, "--loop", tree), 0,
                   MAY_BE_LOUD);
    const Sound in = sound_read(in_path);
    const Sound filter = sound_read(filter_path);
    const Sound out = sound_read(out_path);
    assert_int_equal(out.info.frames, frames);
    for (int output = 0; output < 2; output++) {
        double *right = must_calloc(frames, sizeof *right);
        float *got = sound_channel(&out, output);
        add_path(&in, 0, &filter, output, right);
        add_path(&in, 1, &filter, 2 + output, right);
        assert_below(error_db(got, right, frames), -115);
        free(right);
        free(got);
    }
    free(in.samples);
    free(filter.samples);
    free(out.samples);
}

static void the_tail_wraps_round(void **state)
{
    (void)state;
    check_true_stereo(4800, 1000, NULL);
    check_true_stereo(4801, 1000, NULL);
    check_true_stereo(303, 2000, NULL);
    check_true_stereo(65536, 30, NULL);
    check_true_stereo(70002, 30, NULL);
    check_true_stereo(900, 900, "--tree=tr3xtr3xa1");
}

static void short_transforms_filter_a_loop(void **state)
{
    (void)state;
    check_true_stereo(60, 200, "--tree=c4xc3xc5");
    check_true_stereo(4800, 1000, "--tree=c3xf5xc5xa1xa1xa1xc8");
    check_true_stereo(63 * 1009, 100, "--tree=c7xc9");
}

/* The filter is 0.5 after 3 frames, all of which count as latency. */
static void check_mix(const char *latency_option, size_t delay)
{
    enum { FRAMES = 100 };
    const char *in_path = sound_write_noise("in.wav", FLOAT_WAV, 1, FRAMES);
    const char *filter = sound_write("late.wav", FLOAT_WAV, 1, (const float[]){0, 0, 0, 0.5F}, 4);
    const char *out_path = scratch_path("out.wav");
    const char *line = "cat \"$2\" | \"$0\" render --loop --peak-latency --wet 20 --dry -20 $4 "
                       "\"$1\" - \"$3\"";
    process_expect(SHELL(line, filter, in_path, out_path, latency_option), 0, MAY_BE_LOUD);
    const Sound in = sound_read(in_path);
    const Sound out = sound_read(out_path);
    assert_int_equal(out.info.frames, FRAMES);
    for (size_t i = 0; i < FRAMES; i++) {
        assert_below(fabs(out.samples[(i + delay) % FRAMES] - 5.1 * in.samples[i]), 1e-5);
    }
    free(in.samples);
    free(out.samples);
}

static void wet_and_dry_stay_in_time(void **state)
{
    (void)state;
    check_mix("", 0);
    check_mix("--keep-latency", 3);
}

static void odd_input(void **state)
{
    (void)state;
    const char *filter = sound_write("sum.wav", FLOAT_WAV, 1, (const float[]){1, 1}, 2);
    const char *out_path = scratch_path("out.wav");
    const char *in = sound_write("nan.wav", FLOAT_WAV, 1, (const float[]){1, NAN, INFINITY, 2}, 4);
    process_expect(FIRTREE("render", "--loop", filter, in, out_path), 0, MAY_BE_LOUD);
    Sound out = sound_read(out_path);
    assert_below(error_db(out.samples, (const double[]){3, 1, 0, 2}, 4), -120);
    free(out.samples);

    process_expect(FIRTREE("render", "--loop", "--tree", "3", filter, in, out_path), 1, "4 frames");
    process_expect(FIRTREE("render", "--loop", "--tree", "c2", filter, in, out_path), 1,
                   "shares a factor with 2");
    process_expect(FIRTREE("render", "--loop", "--tree", "c6", filter, in, out_path), 2, "c7, c8");
    process_expect(FIRTREE("render", "--tree", "c4", filter, in, out_path), 2, "--tree");
    process_expect(FIRTREE("render", "--loop", "--period", "64", filter, in, out_path), 0,
                   "no effect");
    in = sound_write("empty.wav", FLOAT_WAV, 1, (const float[]){0}, 0);
    process_expect(FIRTREE("render", "--loop", filter, in, out_path), 0, NULL);
    out = sound_read(out_path);
    assert_int_equal(out.info.frames, 0);
    free(out.samples);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_tail_wraps_round),
        cmocka_unit_test(short_transforms_filter_a_loop),
        cmocka_unit_test(wet_and_dry_stay_in_time),
        cmocka_unit_test(odd_input),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
