/* firtree render and firtree plan, with --up and --down. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/cli/sound.h"
#include "tests/support/reference.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

typedef struct {
    size_t up;
    size_t down;
    int rate;
    size_t taps;
    size_t frames;
    int channels;
    int paths;   /* 1 for all the channels, or 4 for true stereo */
    size_t lead; /* where the peak is, which then counts as latency; or 0 */
} Case;

static const char *number_text(size_t number)
{
    return scratch_path("%zu", number) + strlen(scratch_folder()) + 1;
}

static const char *taps_write(const float *taps, size_t count, int columns)
{
    const char *path = scratch_path("taps.txt");
    FILE *file = fopen(path, "we");
    for (size_t index = 0; index < count * columns; index++) {
        fprintf(file, "%.9g%c", taps[index], (index + 1) % columns ? ' ' : '\n');
    }
    fclose(file);
    return path;
}

/* The sum of x[n] h[m down - n up], with `lead` more in that index. */
static double output_by_definition(const Case *with, const float *in, const float *taps,
                                   size_t frame, int output)
{
    const size_t time = frame * with->down + with->lead;
    double sum = 0;
    for (size_t tap = time % with->up; tap < with->taps && tap <= time; tap += with->up) {
        const size_t n = (time - tap) / with->up;
        if (n < with->frames && with->paths == 1) {
            sum += (double)in[n * with->channels + output] * taps[tap];
        } else if (n < with->frames) {
            sum += (double)in[2 * n] * taps[4 * tap + output] +
                   (double)in[2 * n + 1] * taps[4 * tap + 2 + output];
        }
    }
    return sum;
}

static void case_check(const Case *with)
{
    float *in = make_noise(with->frames * with->channels, with->up);
    float *taps = make_room(with->taps * with->paths, with->down);
    if (with->lead) {
        taps[with->lead * with->paths] = 1;
    }
    const char *out = scratch_path("out.wav");
    process_expect(
        FIRTREE("render", "--up", number_text(with->up), "--down", number_text(with->down),
                with->lead ? "--peak-latency" : "--keep-latency",
                taps_write(taps, with->taps, with->paths),
                sound_file_write("in.wav", FLOAT_WAV, with->rate, with->channels, in, with->frames),
                out),
        0, MAY_BE_LOUD);
    Sound sound = sound_read(out);
    const size_t frames =
        ((with->frames - 1) * with->up + with->taps - with->lead - 1) / with->down + 1;
    assert_int_equal(sound.info.frames, frames);
    assert_int_equal(sound.info.samplerate, with->rate * with->up / with->down);
    assert_int_equal(sound.info.channels, with->channels);
    double *right = must_calloc(frames, with->channels * sizeof *right);
    for (size_t index = 0; index < frames * with->channels; index++) {
        right[index] = output_by_definition(with, in, taps, index / with->channels,
                                            (int)(index % with->channels));
    }
    const double error = error_db(sound.samples, right, frames * with->channels);
    if (!(error < -120)) {
        fail_msg("%zu/%zu with %zu taps is off by %g dB", with->up, with->down, with->taps, error);
    }
    free(right);
    free(sound.samples);
    free(taps);
    free(in);
}

static void it_agrees_with_the_definition(void **state)
{
    (void)state;
    static const Case cases[] = {
        {4, 1, 48000, 2048, 20000, 1, 1, 0},    {1, 4, 48000, 2048, 70001, 2, 1, 0},
        {3, 2, 32000, 301, 40001, 2, 4, 0},     {4, 6, 48000, 97, 5000, 3, 1, 0},
        {5, 5, 48000, 97, 70000, 2, 1, 0},      {160, 147, 44100, 3201, 50000, 2, 1, 0},
        {147, 160, 48000, 3201, 999, 2, 4, 0},  {2, 3, 48000, 50, 700, 64, 1, 0},
        {1, 100, 48000, 1000, 60000, 1, 1, 0},  {3, 2, 48000, 301, 1000, 2, 1, 151},
        {160, 147, 44100, 801, 999, 1, 1, 400}, {1, 4, 48000, 2, 1, 1, 1, 0},
    };
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
        case_check(&cases[index]);
    }
}

/* The input ends just where one of render's own blocks does. */
static void a_filter_may_be_shorter_than_the_gaps(void **state)
{
    (void)state;
    case_check(&(Case){8, 1, 48000, 3, 16384, 1, 1, 0});
}

static void pipes_cores_and_no_tail_change_no_sample(void **state)
{
    (void)state;
    float *room = make_room(500, 1);
    const char *taps = taps_write(room, 500, 1);
    const char *in = sound_write_noise("in.wav", FLOAT_WAV, 3, 30001);
    const char *outs[] = {scratch_path("whole.wav"), scratch_path("cut.wav")};
    process_expect(FIRTREE("render", "--up", "3", "--down", "2", taps, in, outs[0]), 0, NULL);
    const char *on_one_core = "cat \"$2\" | taskset -c \"$(taskset -cp $$ | sed 's/.*[^0-9]//')\" "
                              "\"$0\" render --up 3 --down 2 --no-tail \"$1\" - \"$3\"";
    process_expect(SHELL(on_one_core, taps, in, outs[1]), 0, NULL);
    Sound whole = sound_read(outs[0]);
    Sound cut = sound_read(outs[1]);
    assert_int_equal(cut.info.frames, 45002);
    assert_memory_equal(cut.samples, whole.samples, 3 * 45002 * sizeof(float));
    free(whole.samples);
    free(cut.samples);
    free(room);
}

static void the_gain_that_makes_up_for_the_zeros_is_not_loud(void **state)
{
    (void)state;
    float hold[16];
    for (size_t tap = 0; tap < 16; tap++) {
        hold[tap] = 1;
    }
    const char *taps = taps_write(hold, 16, 1);
    const char *in = sound_write_noise("in.wav", FLOAT_WAV, 1, 10);
    process_expect(FIRTREE("render", "--up", "16", taps, in, scratch_path("out.wav")), 0, NULL);
}

static void what_cannot_be_done_is_refused_with_the_cause(void **state)
{
    (void)state;
    const char *taps = taps_write((float[]){0.5F, 0.25F}, 2, 1);
    const char *in = sound_write_noise("in.wav", FLOAT_WAV, 1, 10);
    const char *out = scratch_path("refused/out.wav");
    process_expect(FIRTREE("render", "--down", "7", taps, in, out), 1, "no whole rate");
    process_expect(FIRTREE("render", "--up", "17", taps, in, out), 1, "the limit is 768000 Hz");
    process_expect(FIRTREE("render", "--up", "641", taps, in, out), 2, "from 1 to 640");
    process_expect(FIRTREE("render", "--up", "2", "--loop", taps, in, out), 2, "none of");
    process_expect(FIRTREE("render", "--up", "2", "--dry", "0", taps, in, out), 2, "none of");
    process_expect(FIRTREE("render", "--up", "147", "--down", "160", in, in, out), 1,
                   "taps that state no rate");
    process_expect(FIRTREE("render", "--up", "639", "--down", "640", taps,
                           sound_write_noise("wide.wav", FLOAT_WAV, 32, 10), out),
                   1, "subfilters");
    assert_int_equal(folder_count_files(scratch_path("refused")), 0);
}

static void plan_shows_the_matrix_and_the_saving(void **state)
{
    (void)state;
    Process *run = FIRTREE("plan", "--taps", "600", "--up", "3", "--down", "2");
    assert_non_null(strstr(run->out, "y1         h[6j+2]         h[6j-1]\n"));
    process_expect(run, 0, NULL);
    run = FIRTREE("plan", "--json", "--taps", "2048", "--down", "4");
    assert_non_null(strstr(run->out, "\"output_rate\":12000,\"block_inputs\":4,\"block_outputs\":1,"
                                     "\"subfilters\":4,\"subfilter_taps\":513,"));
    assert_non_null(strstr(run->out, "\"plain_multiplications\":2048,"));
    process_expect(run, 0, NULL);
    run = FIRTREE("plan", "--json", "--up", "2", taps_write((float[]){0.5F, 0, 0.25F, 0}, 4, 1));
    assert_non_null(strstr(run->out, "\"subfilters\":1,"));
    process_expect(run, 0, NULL);
    process_expect(FIRTREE("plan", "--taps", "9", "--down", "7", "--rate", "48000"), 1,
                   "no whole rate");
    process_expect(FIRTREE("plan", "--taps", "9", "--up", "2", "--dot"), 2, "none of");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_agrees_with_the_definition),
        cmocka_unit_test(a_filter_may_be_shorter_than_the_gaps),
        cmocka_unit_test(pipes_cores_and_no_tail_change_no_sample),
        cmocka_unit_test(the_gain_that_makes_up_for_the_zeros_is_not_loud),
        cmocka_unit_test(what_cannot_be_done_is_refused_with_the_cause),
        cmocka_unit_test(plan_shows_the_matrix_and_the_saving),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
