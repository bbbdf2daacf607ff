/* What firtree render writes, against a double-precision convolution. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "filters/preset.h"
#include "tests/cli/sound.h"
#include "tests/support/reference.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

enum { BLOCK = 65536, MAX_WORDS = 16 };

typedef struct {
    int inputs;
    int filter_channels;
    size_t frames;
    size_t taps;
    const char *const *options;
} Case;

/* Four channels are LL LR RL RR; otherwise each output has one path. */
static void output_check(const Sound *filter, const Sound *in, const Sound *out, int output)
{
    const bool matrix = filter->info.channels == 4 && in->info.channels == 2;
    const size_t frames = out->info.frames;
    double *right = must_calloc(frames + 1, sizeof *right);
    for (int input = 0; input < in->info.channels; input++) {
        if (matrix || input == output % in->info.channels) {
            float *x = sound_channel(in, input);
            float *h =
                sound_channel(filter, matrix ? 2 * input + output : output % filter->info.channels);
            reference_convolve(x, in->info.frames, h, filter->info.frames, 0, right, frames);
            free(x);
            free(h);
        }
    }
    float *got = sound_channel(out, output);
    assert_below(error_db(got, right, frames), -115);
    free(got);
    free(right);
}

static void case_check(Case test, int outputs)
{
    const char *words[MAX_WORDS] = {
        firtree_program(), "render",
        sound_write_noise("filter.wav", FLOAT_WAV, test.filter_channels, test.taps),
        sound_write_noise("in.wav", FLOAT_WAV, test.inputs, test.frames), scratch_path("out.wav")};
    for (size_t index = 0; test.options && test.options[index]; index++) {
        words[5 + index] = test.options[index];
    }
    process_expect(process_run(words, NULL, COMMAND_SECONDS), 0, MAY_BE_LOUD);
    Sound filter = sound_read(words[2]);
    Sound in = sound_read(words[3]);
    Sound out = sound_read(words[4]);
    assert_int_equal(out.info.format, FLOAT_WAV);
    assert_int_equal(out.info.samplerate, SOUND_RATE);
    assert_int_equal(out.info.channels, outputs);
    assert_int_equal(out.info.frames, test.frames + test.taps - 1);
    for (int output = 0; output < outputs; output++) {
        output_check(&filter, &in, &out, output);
    }
    free(filter.samples);
    free(in.samples);
    free(out.samples);
}

static void lengths_around_a_block_keep_time_and_tail(void **state)
{
    (void)state;
    const size_t lengths[][2] = {
        {1, 1},       {0, 5},           {1, 3 * BLOCK},   {BLOCK, 1},           {BLOCK - 99, 100},
        {BLOCK, 100}, {BLOCK + 1, 700}, {500, BLOCK + 1}, {6 * BLOCK + 7, 300},
    };
    for (size_t index = 0; index < sizeof lengths / sizeof *lengths; index++) {
        case_check((Case){1, 1, lengths[index][0], lengths[index][1], NULL}, 1);
    }
}

static void channels_are_routed(void **state)
{
    (void)state;
    case_check((Case){2, 1, 70001, 300, NULL}, 2);
    case_check((Case){2, 2, 70001, 300, NULL}, 2);
    case_check((Case){1, 2, 70001, 300, NULL}, 2);
    case_check((Case){2, 4, 70001, 300, NULL}, 2);
    case_check((Case){5, 5, 70001, 300, NULL}, 5);
    case_check((Case){64, 1, 1001, 30, NULL}, 64);
}

static void engine_options_leave_the_result_alone(void **state)
{
    (void)state;
    case_check((Case){2, 2, 70001, 1000, WORDS("--period", "441")}, 2);
    case_check((Case){2, 2, 70001, 1000, WORDS("--period=64", "--max-delay", "50ms")}, 2);
    case_check((Case){1, 1, 100, 9000, WORDS("--period=1", "--max-delay", "10s")}, 1);
    case_check((Case){2, 2, 9001, 500, WORDS("--method", "direct")}, 2);
    case_check((Case){2, 2, 9001, 500, WORDS("--method", "tree", "--tree", "2x3")}, 2);
}

static void one_core_and_pipes_give_the_same_samples(void **state)
{
    (void)state;
    const char *filter = sound_write_noise("filter.wav", FLOAT_WAV, 4, 20000);
    const char *in = sound_write_noise("in.wav", FLOAT_WAV, 2, 150000);
    const char *out = scratch_path("out.wav");
    const char *other = scratch_path("other.wav");
    process_expect(FIRTREE("render", filter, in, out), 0, MAY_BE_LOUD);
    Sound wanted = sound_read(out);
    const char *const *lines = WORDS(
        "taskset -c \"$(taskset -cp $$ | sed 's/.*[ ,-]//')\" \"$0\" render \"$@\"",
        "cat \"$2\" | \"$0\" render \"$1\" - \"$3\"", "\"$0\" render \"$1\" \"$2\" - | cat >\"$3\"",
        "cat \"$2\" | \"$0\" render \"$1\" - - | cat >\"$3\"",
        "\"$0\" render \"$1\" - - <\"$2\" >\"$3\"");
    for (; *lines; lines++) {
        remove(other);
        process_expect(SHELL(*lines, filter, in, other), 0, MAY_BE_LOUD);
        Sound got = sound_read(other);
        assert_int_equal(got.info.frames, wanted.info.frames);
        assert_memory_equal(got.samples, wanted.samples, 2 * sizeof(float) * got.info.frames);
        free(got.samples);
    }
    free(wanted.samples);
}

/* Renders 1, 0, 0, 0.5 through a filter that peaks at its third tap. */
static void short_check(const char *options, const float *wanted, size_t frames)
{
    const char *filter = sound_write("f.wav", FLOAT_WAV, 1, (float[]){0.25F, 0, 1, 0.5F}, 4);
    const char *in = sound_write("in.wav", FLOAT_WAV, 1, (float[]){1, 0, 0, 0.5F}, 4);
    const char *out = scratch_path("out.wav");
    process_expect(SHELL("\"$0\" render $1 \"$2\" \"$3\" \"$4\"", options, filter, in, out), 0,
                   MAY_BE_LOUD);
    Sound sound = sound_read(out);
    assert_int_equal(sound.info.frames, frames);
    for (size_t frame = 0; frame < frames; frame++) {
        assert_below(fabsf(sound.samples[frame] - wanted[frame]), 1e-5);
    }
    free(sound.samples);
}

static void mix_tail_and_latency(void **state)
{
    (void)state;
    const float whole[] = {0.25F, 0, 1, 0.625F, 0, 0.5F, 0.25F};
    short_check("", whole, 7);
    short_check("--no-tail", whole, 4);
    short_check("--peak-latency", whole + 2, 5);
    short_check("--peak-latency --no-tail", whole + 2, 4);
    short_check("--peak-latency --keep-latency", whole, 7);
    short_check("--wet -20 --dry 0 --no-tail", (float[]){1.025F, 0, 0.1F, 0.5625F}, 4);
    short_check("--dry 0 --peak-latency --period 2 --max-delay 1s",
                (float[]){2, 0.625F, 0, 1, 0.25F}, 5);
}

static void presets_go_by_name(void **state)
{
    (void)state;
    const char *in = sound_write_noise("in.wav", FLOAT_WAV, 2, 1000);
    const char *out = scratch_path("out.wav");
    process_expect(FIRTREE("render", preset_at(0)->name, in, out), 0, NULL);
    Sound sound = sound_read(out);
    assert_true(sound.info.frames > 1000 && sound.samples[1000] != 0);
    free(sound.samples);
}

static void clipping_is_reported_in_words_and_json(void **state)
{
    (void)state;
    const char *filter = sound_write("f.wav", FLOAT_WAV, 1, (float[]){10, 0}, 2);
    const char *in = sound_write("in.wav", FLOAT_WAV, 1, (float[]){1, 0.01F, -0.5F}, 3);
    Process *run = FIRTREE("render", "--json", filter, in, scratch_path("out.flac"));
    assert_non_null(strstr(run->out, "{\"rate\":48000,\"inputs\":1,\"outputs\":1,\"taps\":2,"
                                     "\"input_frames\":3,\"frames\":4,\"peak_db\":"));
    assert_non_null(strstr(run->out, ",\"clipped\":2}\n"));
    process_expect(run, 0, "out.flac: 2 samples clipped: the peak is +20.00 dBFS");
}

static void tags_are_carried_over(void **state)
{
    (void)state;
    const char *in = scratch_path("song.flac");
    SF_INFO info = {0, SOUND_RATE, 1, SF_FORMAT_FLAC | SF_FORMAT_PCM_16, 0, 0};
    SNDFILE *file = sf_open(in, SFM_WRITE, &info);
    sf_set_string(file, SF_STR_TITLE, "Caf\xc3\xa9");
    sf_writef_float(file, (float[]){0.5F}, 1);
    sf_close(file);
    for (const char *const *type = WORDS("wav", "flac", "ogg"); *type; type++) {
        const char *out = scratch_path("tagged.%s", *type);
        process_expect(FIRTREE("render", in, in, out), 0, NULL);
        file = sf_open(out, SFM_READ, &info);
        assert_string_equal(sf_get_string(file, SF_STR_TITLE), "Caf\xc3\xa9");
        sf_close(file);
    }
}

static void a_terminal_shows_progress(void **state)
{
    (void)state;
    const char *line = "export P=\"$0\" F=\"$1\" O=\"$2\" SHELL=/bin/sh;"
                       "script -qec '\"$P\" render \"$F\" \"$F\" \"$O\"' /dev/null";
    Process *run =
        SHELL(line, sound_write_noise("in.wav", FLOAT_WAV, 1, BLOCK), scratch_path("out.wav"));
    assert_non_null(strstr(run->out, "\rRendering  25%"));
    process_expect(run, 0, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lengths_around_a_block_keep_time_and_tail),
        cmocka_unit_test(channels_are_routed),
        cmocka_unit_test(engine_options_leave_the_result_alone),
        cmocka_unit_test(one_core_and_pipes_give_the_same_samples),
        cmocka_unit_test(mix_tail_and_latency),
        cmocka_unit_test(presets_go_by_name),
        cmocka_unit_test(clipping_is_reported_in_words_and_json),
        cmocka_unit_test(tags_are_carried_over),
        cmocka_unit_test(a_terminal_shows_progress),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
