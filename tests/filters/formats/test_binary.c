/* Audio files, raw samples, and things that are not files. */
#include <sys/stat.h>

#include "tests/filters/loading.h"

enum { FRAMES = 6000 };

static const int lossless[] = {
    SF_FORMAT_WAV | SF_FORMAT_PCM_16,  SF_FORMAT_WAV | SF_FORMAT_FLOAT | SF_ENDIAN_BIG,
    SF_FORMAT_WAV | SF_FORMAT_DOUBLE,  SF_FORMAT_WAVEX | SF_FORMAT_PCM_24,
    SF_FORMAT_RF64 | SF_FORMAT_FLOAT,  SF_FORMAT_W64 | SF_FORMAT_PCM_32,
    SF_FORMAT_AIFF | SF_FORMAT_PCM_24, SF_FORMAT_AU | SF_FORMAT_FLOAT,
    SF_FORMAT_CAF | SF_FORMAT_FLOAT,   SF_FORMAT_FLAC | SF_FORMAT_PCM_24,
};

static void audio_loads_whatever_its_name(void **state)
{
    (void)state;
    static const char *const names[] = {"a.irs", "a.txt", "a.pcm", "a", "a.raw"};
    float *noise = make_noise(2 * FRAMES, 1);
    for (size_t index = 0; index < COUNT(lossless) * COUNT(names); index++) {
        Taps *taps =
            must_load(write_sound(names[index % COUNT(names)], lossless[index / COUNT(names)],
                                  44100, 2, noise, 2 * FRAMES),
                      NULL);
        assert_true(taps->rate == 44100 && taps->file_channels == 2 && taps->path_count == 2);
        assert_int_equal(taps_length(taps), FRAMES);
        for (size_t sample = 0; sample < 2 * FRAMES; sample++) {
            const Impulse *impulse = taps_find(taps, sample % 2, sample % 2);
            assert_below(fabsf(impulse->taps[sample / 2] - noise[sample]), 1e-4);
        }
        taps_free(taps);
    }
    free(noise);
}

static void assert_cuts_refused(int format, const float *noise)
{
    const char *path = write_sound("whole", format, 48000, 1, noise, FRAMES);
    Taps *taps = must_load(path, NULL);
    assert_int_equal(taps_length(taps), FRAMES);
    taps_free(taps);
    size_t size = 0;
    char *bytes = file_read(path, &size);
    const size_t cuts[] = {14, 40, size / 2, size - 200, size - 12};
    for (size_t cut = 0; cut < COUNT(cuts); cut++) {
        char name[32];
        snprintf(name, sizeof name, "%x-%zu", (unsigned)format, cut);
        assert_refused(scratch_write(name, bytes, cuts[cut]), NULL, 0, "cut off");
    }
    free(bytes);
}

static void cut_off_audio_is_refused(void **state)
{
    (void)state;
    float *noise = make_noise(FRAMES, 2);
    for (size_t index = 0; index < COUNT(lossless); index++) {
        assert_cuts_refused(lossless[index], noise);
    }
    assert_cuts_refused(SF_FORMAT_OGG | SF_FORMAT_VORBIS, noise);
    free(noise);
}

static const char *with_sizes(const char *path, int byte)
{
    size_t size = 0;
    char *bytes = file_read(path, &size);
    memset(bytes + 4, byte, 4);
    memset((char *)memmem(bytes, size, "data", 4) + 4, byte, 4);
    path = scratch_write("sized.wav", bytes, size);
    free(bytes);
    return path;
}

static void headers_that_were_never_finished(void **state)
{
    (void)state;
    const char *path = write_wav("a.wav", 48000, 1, TAPS(1, 0.5F));
    Taps *piped = must_load(with_sizes(path, 0xFF), NULL);
    assert_path(piped, 0, 0, TAPS(1, 0.5F));
    taps_free(piped);
    Taps *unsized = must_load(with_sizes(path, 0), NULL);
    assert_path(unsized, 0, 0, TAPS(1, 0.5F));
    assert_warned("more than its header says");
    taps_free(unsized);

    SF_INFO info = {.samplerate = 48000, .channels = 1, .format = SF_FORMAT_WAV | SF_FORMAT_FLOAT};
    SNDFILE *unfinished = sf_open(path, SFM_WRITE, &info);
    sf_write_float(unfinished, TAPS(1, 0.5F, 0.25F, 0));
    assert_refused(path, NULL, 0, "cut off");
    sf_close(unfinished);
}

static void bad_audio_is_refused(void **state)
{
    (void)state;
    assert_refused(write_wav("a.wav", 48000, 2, TAPS(1, 0, 0, NAN)), NULL, 0,
                   "frame 1 of channel 2");
    assert_refused(write_wav("a.wav", 48000, 1, NULL, 0), NULL, 0, "no taps");
    assert_refused(write_wav("a.wav", 7999, 1, TAPS(1)), NULL, 0, "limits of 8000 to 768000");
    assert_refused(write_wav("a.wav", 48000, 1, TAPS(1)), OPTIONS(.rate = 768001), 0, "limits");
}

static void raw_formats_in_every_spelling(void **state)
{
    (void)state;
    static const struct {
        const char *names[4];
        size_t size;
        const char *bytes; /* -0.5 and 0.25 */
    } cases[] = {
        {{"S8"}, 2, "\xc0\x20"},
        {{"S16_LE", "s16le"}, 4, "\0\xc0\0\x20"},
        {{"S16_BE"}, 4, "\xc0\0\x20\0"},
        {{"S24_LE", "S24_3_LE", "S24LE3", "S24_3LE"}, 6, "\0\0\xc0\0\0\x20"},
        {{"S24_BE"}, 6, "\xc0\0\0\x20\0\0"},
        {{"S24_4LE", "S24_4_RJ_LE", "S24LE"}, 8, "\0\0\xc0\0\0\0\x20\0"},
        {{"S24_4BE"}, 8, "\xff\xc0\0\0\0\x20\0\0"},
        {{"S24_4_LJ_LE"}, 8, "\x7f\0\0\xc0\0\0\0\x20"},
        {{"S32_LE", "S32LE"}, 8, "\0\0\0\xc0\0\0\0\x20"},
        {{"FLOAT_LE", "F32_LE", "FLOAT32LE"}, 8, "\0\0\0\xbf\0\0\x80\x3e"},
        {{"FLOAT_BE"}, 8, "\xbf\0\0\0\x3e\x80\0\0"},
        {{"FLOAT64_LE", "F64_LE", "FLOAT64LE"}, 16, "\0\0\0\0\0\0\xe0\xbf\0\0\0\0\0\0\xd0\x3f"},
    };
    for (size_t index = 0; index < COUNT(cases); index++) {
        const char *path = scratch_write("taps.raw", cases[index].bytes, cases[index].size);
        for (size_t name = 0; name < 4 && cases[index].names[name]; name++) {
            Taps *taps = must_load(path, OPTIONS(.format = cases[index].names[name]));
            assert_path(taps, 0, 0, TAPS(-0.5F, 0.25F));
            taps_free(taps);
        }
        assert_refused(path, NULL, 0, "raw samples");
    }
    assert_false(filter_format_known("S17_LE") || filter_format_known(""));
}

static void extensions_imply_floats(void **state)
{
    (void)state;
    const char *const paths[] = {
        scratch_write("a.PCM", "\xcd\xcc\xcc\x3d", 4), /* which could be Latin-1 */
        scratch_write("a.dbl", "\x9a\x99\x99\x99\x99\x99\xb9\x3f", 8),
        scratch_text("text.pcm", "0.1\n"),
    };
    for (size_t index = 0; index < COUNT(paths); index++) {
        Taps *taps = must_load(paths[index], NULL);
        assert_path(taps, 0, 0, TAPS(0.1F));
        assert_true(filter_extension_known(paths[index]));
        taps_free(taps);
    }
    assert_refused(scratch_write("short.dbl", "\0\0\0\0\0\0\0\0\0", 9), NULL, 0, "cut off");
    assert_needs(scratch_write("int16.pcm", "\1\0\xfe\xff", 4), NULL, 0, NEED_RAW_FORMAT);
    assert_needs(scratch_write("mpeg.raw", "\xff\xfb\x90\0\0\0\0\0\0\0\0\0\0\0\0", 16), NULL, 0,
                 NEED_RAW_FORMAT);
}

static void only_files_are_read(void **state)
{
    (void)state;
    assert_int_equal(mkfifo(scratch_path("pipe"), 0600), 0);
    assert_refused(scratch_path("pipe"), NULL, 0, "a pipe");
    assert_refused(scratch_folder(), NULL, 0, "a folder");
    assert_refused("/dev/zero", NULL, 0, "a device");
    assert_refused(scratch_path("absent.wav"), NULL, 0, "No such file");
    assert_refused("absent", NULL, 0, "no such preset");
}

static void a_room_that_is_called_ambisonic_gets_a_warning(void **state)
{
    (void)state;
    taps_free(must_load(write_wav("Nave_B-Format.wav", 48000, 4, TAPS(0.5F, 0, 0, 0.5F)), NULL));
    assert_warned("not true stereo");
    taps_free(must_load(write_wav("club format.wav", 48000, 4, TAPS(0.5F, 0, 0, 0.5F)), NULL));
    assert_int_equal(last_report.warning_count, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_room_that_is_called_ambisonic_gets_a_warning),
        cmocka_unit_test(audio_loads_whatever_its_name),
        cmocka_unit_test(cut_off_audio_is_refused),
        cmocka_unit_test(headers_that_were_never_finished),
        cmocka_unit_test(bad_audio_is_refused),
        cmocka_unit_test(raw_formats_in_every_spelling),
        cmocka_unit_test(extensions_imply_floats),
        cmocka_unit_test(only_files_are_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
