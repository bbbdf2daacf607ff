/* firtree render --exact, against sums of integers. */
#include "tests/cli/sound.h"
#include "tests/support/reference.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

#include <math.h>
#include <stdlib.h>

enum { FRAMES = 9000, TAPS = 300 };

/* Words are at the top of 32 bits, as libsndfile has them. */
static const char *words_write(const char *name, int bits, int rate, int channels, const int *words,
                               size_t frames)
{
    const int subtype = bits == 16   ? SF_FORMAT_PCM_16
                        : bits == 24 ? SF_FORMAT_PCM_24
                                     : SF_FORMAT_PCM_32;
    SF_INFO info = {.samplerate = rate, .channels = channels, .format = SF_FORMAT_WAV | subtype};
    const char *path = scratch_path("%s", name);
    SNDFILE *sound = sf_open(path, SFM_WRITE, &info);
    assert_int_equal(sf_writef_int(sound, words, (sf_count_t)frames), frames);
    sf_close(sound);
    return path;
}

static const char *mono_write(const char *name, int bits, const int *words, size_t frames)
{
    return words_write(name, bits, SOUND_RATE, 1, words, frames);
}

static void words_fill(int *words, size_t count, int bits, uint64_t seed)
{
    for (size_t i = 0; i < count; i++) {
        const uint32_t high = random_next(&seed);
        words[i] = (int)((high << 16 ^ random_next(&seed)) >> (32 - bits) << (32 - bits));
    }
}

static double *doubles_read(const char *path, size_t frames)
{
    SF_INFO info = {0};
    SNDFILE *sound = sf_open(path, SFM_READ, &info);
    assert_int_equal(info.frames, frames);
    double *samples = must_calloc(frames * (size_t)info.channels, sizeof *samples);
    sf_readf_double(sound, samples, info.frames);
    sf_close(sound);
    return samples;
}

static void check_stereo(int sample_bits, int tap_bits, const char *option, bool to_double)
{
    static int x[2 * FRAMES];
    static int h[2 * TAPS];
    words_fill(x, sizeof x / sizeof *x, sample_bits, 1);
    words_fill(h, sizeof h / sizeof *h, tap_bits, 2);
    const char *out = scratch_path("out.wav");
    process_expect(FIRTREE("render", "--exact", option,
                           words_write("filter.wav", tap_bits, SOUND_RATE, 2, h, TAPS),
                           words_write("in.wav", sample_bits, SOUND_RATE, 2, x, FRAMES), out),
                   0, MAY_BE_LOUD);
    double *y = doubles_read(out, FRAMES + TAPS - 1);
    for (size_t i = 0; i < (size_t)2 * (FRAMES + TAPS - 1); i++) {
        int64_t sum = 0;
        for (size_t k = i % 2, n = i; k < sizeof h / sizeof *h && k <= i; k += 2, n -= 2) {
            const int sample = n < sizeof x / sizeof *x ? x[n] : 0;
            sum += (int64_t)(h[k] >> (32 - tap_bits)) * (sample >> (32 - sample_bits));
        }
        assert_true(ldexp(y[i], sample_bits + tap_bits - 2) ==
                    (to_double ? (double)sum : (double)(float)sum));
    }
    free(y);
}

static void every_sample_is_the_sum_rounded_once(void **state)
{
    (void)state;
    check_stereo(16, 16, "--encoding=double", true);
    check_stereo(24, 24, "--encoding=double", true);
    check_stereo(16, 32, "--encoding=double", true);
    check_stereo(32, 24, "--encoding=double", true);
    check_stereo(24, 32, "--overlap=add", false);
    check_stereo(24, 24, "--overlap=save", false);
}

/* 2^60 + 2^36 + 1 lies just above a tie between floats, and as a double it would lie on it. */
static void no_rounding_comes_before_the_last(void **state)
{
    (void)state;
    const char *out = scratch_path("out.wav");
    process_expect(FIRTREE("render", "--exact", "--no-tail",
                           mono_write("filter.wav", 32, (const int[]){1, (1 << 30) + 64}, 2),
                           mono_write("in.wav", 32, (const int[]){1 << 30, 1}, 2), out),
                   0, NULL);
    double *y = doubles_read(out, 2);
    assert_true(ldexp(y[1], 62) == 0x1p60 + 0x1p37);
    free(y);
}

static void a_unit_tap_in_text_gives_the_file_back(void **state)
{
    (void)state;
    static int x[FRAMES];
    words_fill(x, FRAMES, 32, 1);
    const char *in = mono_write("in.wav", 32, x, FRAMES);
    const char *out = scratch_path("out.wav");
    process_expect(FIRTREE("render", "--exact", "--encoding", "pcm32", "--peak-latency",
                           "--filter-rate", "48000", scratch_text("late.txt", "0\n0\n1\n"), in,
                           out),
                   0, NULL);
    double *before = doubles_read(in, FRAMES);
    double *after = doubles_read(out, FRAMES);
    assert_memory_equal(before, after, FRAMES * sizeof *before);
    free(before);
    free(after);
}

static void refusals_leave_the_output_alone(void **state)
{
    (void)state;
    static const int loud[] = {INT32_MAX, INT32_MAX, INT32_MAX};
    const char *wide = mono_write("wide.wav", 32, loud, 3);
    const char *narrow = mono_write("narrow.wav", 16, loud, 3);
    const char *slow = words_write("slow.wav", 16, 44100, 1, loud, 3);
    const char *floats = sound_write("floats.wav", FLOAT_WAV, 1, (const float[]){0.1F}, 1);
    const char *raw = scratch_write("wide.raw", loud, sizeof loud);
    const char *out = scratch_text("kept.wav", "kept");
    process_expect(FIRTREE("render", "--exact", wide, wide, out), 1, "overflow");
    process_expect(FIRTREE("render", "--exact", "--encoding=pcm16", narrow, narrow, out), 1,
                   "overflow");
    process_expect(FIRTREE("render", "--exact", narrow, floats, out), 1, "integer audio");
    process_expect(FIRTREE("render", "--exact", floats, narrow, out), 1, "integer taps");
    process_expect(FIRTREE("render", "--exact", slow, narrow, out), 1, "resample");
    process_expect(FIRTREE("render", "--exact", "--pre-delay=1", wide, narrow, out), 1, "32-bit");
    process_expect(FIRTREE("render", "--exact", "--format=S32_LE", raw, narrow, out), 1, "32-bit");
    process_expect(FIRTREE("render", "--exact", "--wet=-3", narrow, narrow, out), 2, "--wet");
    process_expect(FIRTREE("render", "--exact", "--loop", narrow, narrow, out), 2, "--loop");
    process_expect(FIRTREE("render", "--overlap=add", narrow, narrow, out), 2, "--exact");
    assert_file_holds(out, "kept");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_sample_is_the_sum_rounded_once),
        cmocka_unit_test(no_rounding_comes_before_the_last),
        cmocka_unit_test(a_unit_tap_in_text_gives_the_file_back),
        cmocka_unit_test(refusals_leave_the_output_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
