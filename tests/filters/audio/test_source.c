/* All the audio that is there is read, from a file or a pipe, and what is missing is told. */
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <unistd.h>

#include "filters/audio_source.h"
#include "tests/filters/loading.h"

enum { FRAMES = 60000, CHANNELS = 2, RATE = 48000, ROOM = 3 * FRAMES };

static const int pcm_types[] = {
    SF_FORMAT_WAV | SF_FORMAT_PCM_16,  SF_FORMAT_WAV | SF_FORMAT_FLOAT | SF_ENDIAN_BIG,
    SF_FORMAT_WAVEX | SF_FORMAT_FLOAT, SF_FORMAT_RF64 | SF_FORMAT_PCM_24,
    SF_FORMAT_W64 | SF_FORMAT_DOUBLE,  SF_FORMAT_AIFF | SF_FORMAT_PCM_24,
    SF_FORMAT_CAF | SF_FORMAT_FLOAT,   SF_FORMAT_CAF | SF_FORMAT_PCM_16 | SF_ENDIAN_LITTLE,
    SF_FORMAT_AU | SF_FORMAT_PCM_16,   SF_FORMAT_AU | SF_FORMAT_PCM_32 | SF_ENDIAN_LITTLE,
};
static const int chain_types[] = {SF_FORMAT_OGG | SF_FORMAT_VORBIS, SF_FORMAT_OGG | SF_FORMAT_OPUS,
                                  SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III};

static float *noise;

typedef struct {
    char *bytes; /* with room for as much again, and a tag */
    size_t size;
    int descriptor;
} File;

typedef struct {
    int64_t frames; /* -1 after a failure */
    const char *missing;
    const char *doubt;
    char error[256];
    float samples[ROOM * CHANNELS];
} Result;

static Result result;

static File file_make(int format, int rate, const char *title)
{
    const char *path = scratch_path("made");
    SF_INFO info = {.samplerate = rate, .channels = CHANNELS, .format = format};
    SNDFILE *sound = sf_open(path, SFM_WRITE, &info);
    assert_non_null(sound);
    if (title) {
        sf_set_string(sound, SF_STR_TITLE, title);
    }
    assert_int_equal(sf_writef_float(sound, noise, FRAMES), FRAMES);
    sf_close(sound);
    File file = {0};
    char *bytes = file_read(path, &file.size);
    file.bytes = memcpy(must_calloc(2 * file.size + 256, 1), bytes, file.size);
    free(bytes);
    return file;
}

static void file_append(File *file, const void *bytes, size_t size)
{
    memmove(file->bytes + file->size, bytes, size);
    file->size += size;
}

static char *file_find(const File *file, const char *mark)
{
    char *found = memmem(file->bytes, file->size, mark, strlen(mark));
    assert_non_null(found);
    return found;
}

static void *pipe_feed(void *argument)
{
    const File *file = argument;
    ssize_t count = 1;
    for (size_t done = 0; done < file->size && count > 0; done += (size_t)count) {
        count = write(file->descriptor, file->bytes + done, file->size - done);
    }
    close(file->descriptor);
    return NULL;
}

static void read_whole(File file, bool piped)
{
    int ends[2] = {0};
    pthread_t feeder = {0};
    if (piped) {
        assert_int_equal(pipe(ends), 0);
        file.descriptor = ends[1];
        assert_int_equal(pthread_create(&feeder, NULL, pipe_feed, &file), 0);
    } else {
        ends[0] = open(scratch_write("read", file.bytes, file.size), O_RDONLY);
    }
    AudioSource source;
    const bool opened = audio_source_open(&source, ends[0], NULL);
    result.frames = opened ? audio_source_read(&source, result.samples, ROOM) : -1;
    result.missing = source.missing;
    result.doubt = source.doubt;
    memcpy(result.error, source.error, sizeof result.error);
    audio_source_close(&source);
    close(ends[0]);
    if (piped) {
        pthread_join(feeder, NULL);
    }
}

static void assert_noise_read(int64_t frames)
{
    assert_int_equal(result.frames, frames);
    double worst = 0;
    for (int64_t index = 0; index < frames * CHANNELS; index++) {
        worst = worse_of(worst, fabsf(result.samples[index] - noise[index]));
    }
    assert_below(worst, 1e-4);
}

static void assert_whole(File file, bool doubted_as_a_file)
{
    for (int piped = 0; piped < 2; piped++) {
        read_whole(file, piped);
        assert_noise_read(FRAMES);
        assert_null(result.missing);
        assert_true(piped || (result.doubt != NULL) == doubted_as_a_file);
    }
}

static void a_cut_is_told_and_no_tag_is_taken_for_one(void **state)
{
    (void)state;
    for (size_t type = 0; type < COUNT(pcm_types); type++) {
        File file = file_make(pcm_types[type], RATE, "truncated\ndata : 9 (should be 1)");
        assert_whole(file, false);
        taps_free(must_load(scratch_write("filter", file.bytes, file.size), NULL));
        file.size /= 2;
        for (int piped = 0; piped < 2; piped++) {
            read_whole(file, piped);
            assert_in_range(result.frames, FRAMES / 2 - 600, FRAMES / 2);
            assert_noise_read(result.frames);
            assert_non_null(result.missing);
        }
        free(file.bytes);
    }
}

static void a_cut_is_told_in_old_types_too(void **state)
{
    (void)state;
    static const int types[] = {SF_FORMAT_VOC, SF_FORMAT_NIST, SF_FORMAT_MAT4, SF_FORMAT_MAT5,
                                SF_FORMAT_AVR};
    for (size_t type = 0; type < COUNT(types); type++) {
        File file = file_make(types[type] | SF_FORMAT_PCM_16, RATE, NULL);
        read_whole(file, false);
        assert_noise_read(FRAMES);
        assert_null(result.missing);
        file.size /= 2;
        read_whole(file, false);
        assert_in_range(result.frames, FRAMES / 2 - 600, FRAMES / 2);
        assert_non_null(result.missing);
        free(file.bytes);
    }
}

static void a_voc_file_of_many_blocks_is_not_garbled(void **state)
{
    (void)state;
    enum { FIRST_BLOCK = 26, HEAD = 4, FIRST_SIZE = 0x100C };
    File file = file_make(SF_FORMAT_VOC | SF_FORMAT_PCM_16, RATE, NULL);
    memcpy(file.bytes + FIRST_BLOCK, (uint8_t[]){9, 0x0C, 0x10, 0}, HEAD);
    memcpy(file.bytes + FIRST_BLOCK + HEAD + FIRST_SIZE, (uint8_t[]){2, 0, 0x10, 0}, HEAD);
    for (int piped = 0; piped < 2; piped++) {
        read_whole(file, piped);
        assert_int_equal(result.frames, -1);
        assert_mentions(result.error, "many blocks");
    }
    free(file.bytes);
}

static void a_size_that_says_nothing_is_not_believed(void **state)
{
    (void)state;
    static const struct {
        size_t type;
        const char *mark;
        size_t offset;
        const char size[9];
        uint8_t width;
        bool doubted;
    } cases[] = {
        {0, "data", 4, "\0\0\0\0", 4, true},
        {0, "data", 4, "\0\x10\0\0", 4, true},
        {0, "data", 4, "\0\0\xFF\x7F", 4, false},
        {0, "data", 4, "\0\0\0\x80", 4, false},
        {2, "data", 4, "\xFF\xFF\xFF\xFF", 4, false},
        {3, "ds64", 16, "\0\0\0\0\0\0\0\0", 8, true},
        {4, "data", 16, "\xFF\xFF\xFF\xFF\xFF\xFF\xFF\x7F", 8, false},
        {5, "SSND", 4, "\0\0\0\0", 4, true},
        {5, "SSND", 4, "\x7F\0\0\x08", 4, false},
        {6, "data", 4, "\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF", 8, false},
        {8, ".snd", 8, "\xFF\xFF\xFF\xFF", 4, false},
    };
    for (size_t index = 0; index < COUNT(cases); index++) {
        File file = file_make(pcm_types[cases[index].type], RATE, NULL);
        memcpy(file_find(&file, cases[index].mark) + cases[index].offset, cases[index].size,
               cases[index].width);
        assert_whole(file, cases[index].doubted);
        free(file.bytes);
    }
}

static void what_follows_the_samples_is_not_audio(void **state)
{
    (void)state;
    static const char tags[] = "LIST\x10\0\0\0INFOINAM\4\0\0\0end";
    File file = file_make(pcm_types[0], RATE, NULL);
    file_append(&file, tags, sizeof tags);
    assert_whole(file, false);
    memcpy(file_find(&file, "data") + 4, (uint8_t[]){0, 0, 0xFF, 0x7F}, 4);
    assert_whole(file, false);
    file.size -= sizeof tags;
    file_append(&file, file.bytes, 44); /* the header, sent again at a stream's end */
    assert_whole(file, false);
    free(file.bytes);

    file = file_make(pcm_types[0], RATE, NULL);
    file_append(&file, file.bytes, file.size);
    assert_whole(file, true);
    free(file.bytes);
}

static void a_file_may_pass_the_sizes_that_its_header_can_hold(void **state)
{
    (void)state;
    const uint64_t frames = (UINT64_C(1) << 30) + FRAMES; /* which a size of 32 bits gets wrong */
    const uint32_t sizes[] = {0x7FFF0000, UINT32_MAX, 0, (uint32_t)(4 * frames)};
    for (size_t index = 0; index < COUNT(sizes); index++) {
        File file = file_make(pcm_types[0], RATE, NULL);
        memcpy(file_find(&file, "data") + 4, &sizes[index], 4);
        const int descriptor = open(scratch_write("long", file.bytes, file.size), O_RDWR);
        assert_int_equal(ftruncate(descriptor, (off_t)(44 + 4 * frames)), 0);
        AudioSource source;
        assert_true(audio_source_open(&source, descriptor, NULL));
        assert_int_equal(source.frames, frames);
        audio_source_close(&source);
        close(descriptor);
        free(file.bytes);
    }
}

static void a_chain_is_read_to_its_end(void **state)
{
    (void)state;
    for (size_t type = 0; type < COUNT(chain_types); type++) {
        File file = file_make(chain_types[type], RATE, "truncated");
        const size_t part = file.size;
        file_append(&file, file.bytes, part);
        for (int piped = 0; piped < 2; piped++) {
            read_whole(file, piped);
            assert_int_equal(result.frames, 2 * FRAMES);
            assert_true(!result.missing && !result.doubt);
            assert_memory_equal(result.samples, result.samples + FRAMES * CHANNELS,
                                FRAMES * CHANNELS * sizeof(float));
        }
        Taps *taps = must_load(scratch_write("filter", file.bytes, file.size), NULL);
        assert_int_equal(taps_length(taps), 2 * FRAMES);
        taps_free(taps);
        file.size -= part / 20;
        for (int piped = 0; piped < 2; piped++) {
            read_whole(file, piped);
            assert_in_range(result.frames, FRAMES, 2 * FRAMES - 1);
            assert_non_null(result.missing);
        }
        free(file.bytes);
    }
}

static void a_damaged_page_and_a_change_of_rate_are_told(void **state)
{
    (void)state;
    File file = file_make(chain_types[0], RATE, NULL);
    File slower = file_make(chain_types[0], 32000, NULL);
    file_append(&slower, file.bytes, file.size < slower.size ? file.size : slower.size);
    file.bytes[file.size / 2] ^= 1;
    for (int piped = 0; piped < 2; piped++) {
        read_whole(file, piped);
        assert_in_range(result.frames, FRAMES / 2, FRAMES);
        assert_mentions(result.missing, "damaged");
        read_whole(slower, piped);
        assert_int_equal(result.frames, -1);
        assert_mentions(result.error, "from 32000 to 48000 Hz");
    }
    free(file.bytes);
    free(slower.bytes);
}

static void extensible_w64_holds_floats(void **state)
{
    (void)state;
    enum { FORMAT = 64, PLAIN = 16, EXTENSION = 24 };
    static const char extension[EXTENSION + 1] =
        "\x16\0\x20\0\3\0\0\0\3\0\0\0\0\0\x10\0\x80\0\0\xAA\0\x38\x9B\x71";
    File file = file_make(SF_FORMAT_W64 | SF_FORMAT_FLOAT, RATE, NULL);
    char *end = file.bytes + FORMAT + PLAIN;
    memmove(end + EXTENSION, end, file.size - FORMAT - PLAIN);
    memcpy(end, extension, EXTENSION);
    memcpy(file.bytes + FORMAT, (uint8_t[]){0xFE, 0xFF}, 2);
    file.bytes[FORMAT - 8] += EXTENSION;
    file.size += EXTENSION;
    assert_whole(file, false);
    free(file.bytes);
}

int main(void)
{
    signal(SIGPIPE, SIG_IGN);
    noise = make_noise(FRAMES * CHANNELS, 1);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_cut_is_told_and_no_tag_is_taken_for_one),
        cmocka_unit_test(a_cut_is_told_in_old_types_too),
        cmocka_unit_test(a_voc_file_of_many_blocks_is_not_garbled),
        cmocka_unit_test(a_size_that_says_nothing_is_not_believed),
        cmocka_unit_test(what_follows_the_samples_is_not_audio),
        cmocka_unit_test(a_file_may_pass_the_sizes_that_its_header_can_hold),
        cmocka_unit_test(a_chain_is_read_to_its_end),
        cmocka_unit_test(a_damaged_page_and_a_change_of_rate_are_told),
        cmocka_unit_test(extensible_w64_holds_floats),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
