/* Each loudspeaker keeps its own signal, whatever the types of IN and OUT. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "tests/cli/sound.h"
#include "tests/support/reference.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

enum { FRAMES = 9600, TONE_STEP_HZ = 30 };
enum { L = SF_CHANNEL_MAP_LEFT, R = SF_CHANNEL_MAP_RIGHT, C = SF_CHANNEL_MAP_CENTER };
enum { LFE = SF_CHANNEL_MAP_LFE, RL = SF_CHANNEL_MAP_REAR_LEFT, RR = SF_CHANNEL_MAP_REAR_RIGHT };
enum { SL = SF_CHANNEL_MAP_SIDE_LEFT, SR = SF_CHANNEL_MAP_SIDE_RIGHT };

#define MAP(...) ((const int[]){__VA_ARGS__})

static const int wavex = SF_FORMAT_WAVEX | SF_FORMAT_FLOAT;
static const char *unit;

/* Each digit of `tones` is a channel, with a sine of that many steps. `map` may be NULL. */
static const char *tones_write(const char *name, int format, const char *tones, const int *map)
{
    const int channels = (int)strlen(tones);
    const char *path = scratch_path("%s", name);
    SF_INFO info = {.samplerate = SOUND_RATE, .channels = channels, .format = format};
    SNDFILE *file = sf_open(path, SFM_WRITE, &info);
    assert_true(file && (!map || sf_command(file, SFC_SET_CHANNEL_MAP_INFO, (void *)map,
                                            channels * (int)sizeof *map)));
    float *samples = must_calloc(FRAMES, channels * sizeof *samples);
    for (int index = 0; index < FRAMES * channels; index++) {
        const int frame = index / channels;
        const double hertz = TONE_STEP_HZ * (tones[index % channels] - '0');
        samples[index] = (float)(0.25 * sin(2 * M_PI * hertz * frame / SOUND_RATE));
    }
    assert_int_equal(sf_writef_float(file, samples, FRAMES), FRAMES);
    sf_close(file);
    free(samples);
    return path;
}

/* In the file's own order, with 0 for silence. */
static void assert_tones(const char *path, const char *tones)
{
    Sound sound = sound_read(path);
    char found[16] = "";
    for (int channel = 0; channel < sound.info.channels; channel++) {
        float *samples = sound_channel(&sound, channel);
        found[channel] = '0';
        for (int tone = 1; tone <= 8; tone++) {
            const double frequency = (double)tone * TONE_STEP_HZ / SOUND_RATE;
            if (reference_gain_db(samples, FRAMES, frequency) > 20 * log10(0.25 * FRAMES / 4)) {
                found[channel] = (char)('0' + tone);
            }
        }
        free(samples);
    }
    free(sound.samples);
    assert_string_equal(found, tones);
}

/* NULL for none. */
static void assert_map(const char *path, const int *map)
{
    SF_INFO info = {0};
    SNDFILE *file = sf_open(path, SFM_READ, &info);
    int found[8] = {0};
    const int size = info.channels * (int)sizeof *found;
    assert_int_equal(sf_command(file, SFC_GET_CHANNEL_MAP_INFO, found, size), map != NULL);
    assert_true(!map || memcmp(found, map, (size_t)size) == 0);
    sf_close(file);
}

static void assert_bytes_hold(const char *path, const char *part, size_t part_size)
{
    size_t size = 0;
    char *bytes = file_read(path, &size);
    assert_non_null(memmem(bytes, size, part, part_size));
    free(bytes);
}

static const char *rendered(const char *filter, const char *input, const char *name)
{
    const char *output = scratch_path("%s", name);
    process_expect(FIRTREE("render", filter, input, output), 0, NULL);
    return output;
}

static void a_layout_comes_back_from_each_type_that_holds_one(void **state)
{
    (void)state;
    const struct {
        const char *tones;
        const int *map;
    } layouts[] = {{"12", MAP(C, LFE)},
                   {"123", MAP(L, R, LFE)},
                   {"123456", MAP(L, R, C, LFE, RL, RR)},
                   {"123456", MAP(L, R, C, LFE, SL, SR)},
                   {"12345678", MAP(L, R, C, LFE, RL, RR, SL, SR)}};
    for (size_t index = 0; index < sizeof layouts / sizeof *layouts; index++) {
        const char *in = tones_write("in.wav", wavex, layouts[index].tones, layouts[index].map);
        for (const char *const *name = WORDS("o.wav", "o.rf64", "o.caf", "o.aiff", "o.flac"); *name;
             name++) {
            const char *back = rendered(unit, rendered(unit, in, *name), "back.wav");
            assert_map(back, layouts[index].map);
            assert_tones(back, layouts[index].tones);
        }
        const char *w64 = scratch_path("o.w64");
        process_expect(FIRTREE("render", "--encoding", "pcm24", unit, in, w64), 0, NULL);
        assert_tones(w64, layouts[index].tones);
        assert_map(rendered(unit, w64, "back.wav"), layouts[index].map);
        const char *piped = scratch_path("piped.wav");
        process_expect(
            SHELL("cat \"$2\" | \"$0\" render \"$1\" - - | cat >\"$3\"", unit, in, piped), 0, NULL);
        assert_map(piped, layouts[index].map);
    }
}

static void other_programs_can_read_it(void **state)
{
    (void)state;
    const char *in = tones_write("in.wav", wavex, "123456", MAP(L, R, C, LFE, RL, RR));
    static const char comment[] = "\x28\0\0\0WAVEFORMATEXTENSIBLE_CHANNEL_MASK=0x003F";
    static const char chunk[] = "CHAN\0\0\0\x0C\0\1\0\0\0\0\0\x3F\0\0\0\0";
    assert_bytes_hold(rendered(unit, in, "o.flac"), comment, sizeof comment - 1);
    assert_tones(scratch_path("o.flac"), "123456");
    assert_bytes_hold(rendered(unit, in, "o.aiff"), chunk, sizeof chunk - 1);
    assert_tones(rendered(unit, in, "o.ogg"), "132564");
}

static void none_is_made_up(void **state)
{
    (void)state;
    const char *in = tones_write("in.wav", FLOAT_WAV, "12345678", NULL);
    assert_map(rendered(unit, in, "o.wav"), NULL);
    assert_map(rendered(unit, in, "o.rf64"), NULL);
}

static void the_centre_is_the_centre_in_every_order(void **state)
{
    (void)state;
    const char *mute = scratch_text("mute.txt", "Channel: C\nPreamp: -90 dB\nDelay: 1 samples\n");
    const char *const inputs[] = {
        tones_write("a.ogg", SF_FORMAT_OGG | SF_FORMAT_VORBIS, "132564", NULL),
        tones_write("a.caf", SF_FORMAT_CAF | SF_FORMAT_FLOAT, "312564", MAP(C, L, R, RL, RR, LFE)),
        tones_write("a.aiff", SF_FORMAT_AIFF | SF_FORMAT_PCM_16, "125634",
                    MAP(L, R, RL, RR, C, LFE)),
    };
    for (size_t index = 0; index < sizeof inputs / sizeof *inputs; index++) {
        const char *out = rendered(mute, inputs[index], "o.wav");
        assert_tones(out, "120456");
        assert_map(out, MAP(L, R, C, LFE, RL, RR));
        const char *taps = scratch_path("taps.wav");
        process_expect(FIRTREE("convert", inputs[index], taps), 0, MAY_BE_LOUD);
        assert_tones(taps, "123456");
    }
}

static void the_third_channel_of_2_1_is_not_the_centre(void **state)
{
    (void)state;
    const char *in = tones_write("in.wav", wavex, "123", MAP(L, R, LFE));
    const char *out = scratch_path("o.wav");
    process_expect(FIRTREE("render",
                           scratch_text("c.txt", "Channel: C\nPreamp: -90 dB\nDelay: 1 samples\n"),
                           in, out),
                   0, "channel C is left out, as the channels are L R LFE");
    assert_tones(out, "123");
    assert_tones(
        rendered(scratch_text("sub.txt", "Channel: SUB\nPreamp: -90 dB\nDelay: 1 samples\n"), in,
                 "o.wav"),
        "120");
    process_expect(FIRTREE("render", unit, in, scratch_path("o.ogg")), 1, "would play as L R C");
    process_expect(FIRTREE("render", unit, in, scratch_path("o.w64")), 0, "will not say");
}

int main(void)
{
    unit = scratch_text("unit.txt", "1\n0\n");
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_layout_comes_back_from_each_type_that_holds_one),
        cmocka_unit_test(other_programs_can_read_it),
        cmocka_unit_test(none_is_made_up),
        cmocka_unit_test(the_centre_is_the_centre_in_every_order),
        cmocka_unit_test(the_third_channel_of_2_1_is_not_the_centre),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
