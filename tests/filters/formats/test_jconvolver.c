/* jconvolver files, and the finding of included files. */
#include <unistd.h>

#include "tests/filters/loading.h"
#include "tests/support/process.h"

#define NEW "/convolver/new 2 2 64 100\n"

enum { FRAMES = 12000, INPUTS = 2, OUTPUTS = 3 };

static void the_matrix_nulls_against_fconvolver(void **state)
{
    (void)state;
    float *room = make_room(2 * 3000, 1);
    float *noise = make_noise(INPUTS * FRAMES, 2);
    write_wav("null/my room.wav", 44100, 2, room, 2 * 3000);
    const char *in = write_wav("in.wav", 44100, INPUTS, noise, INPUTS * FRAMES);
    const char *path =
        scratch_text("null/all.conf", "/convolver/new 2 3 256 4096 1\n"
                                      "/impulse/read 1 1 0.5 100 20 0 1 my\\ room.wav\n"
                                      "/impulse/copy 2 3 1 1\n"
                                      "/impulse/dirac 1 1 -0.25 7 # added to both\n"
                                      "/impulse/read 2 1 0.3 0 500 800 2 'my room.wav'\n"
                                      "/impulse/read 2 2 1 2000 0 0 2 \"my room.wav\"\n"
                                      "/impulse/hilbert 1 2 0.7 600 1000\n"
                                      "/impulse/hilbert 1 2 0.7 10 64\n");
    Process *peer = process_run(WORDS("fconvolver", path, in, scratch_path("out.wav")), NULL, 120);
    const int status = peer->status;
    process_free(peer);
    Taps *theirs = status == 0 ? must_load(scratch_path("out.wav"), NULL) : NULL;
    Taps *input = must_load(in, NULL);
    Taps *taps = must_load(path, NULL);
    assert_int_equal(last_report.warning_count, 2); /* one is cut, and one left out */
    for (uint32_t output = 0; theirs && output < OUTPUTS; output++) {
        double *ours = must_calloc(FRAMES, sizeof *ours);
        for (uint32_t source = 0; source < INPUTS; source++) {
            const Impulse *impulse = taps_find(taps, source, output);
            if (impulse) {
                reference_convolve(input->impulses[source].taps, FRAMES, impulse->taps,
                                   impulse->length, 0, ours, FRAMES);
            }
        }
        const double null = error_db(theirs->impulses[output].taps, ours, FRAMES);
        print_message("output %u nulls to %.1f dB\n", output + 1, null);
        assert_below(null, -110);
        free(ours);
    }
    taps_free(theirs);
    taps_free(input);
    taps_free(taps);
    free(noise);
    free(room);
    if (status == PROCESS_NOT_FOUND) {
        skip();
    }
    assert_int_equal(status, 0);
}

static void names_and_resaved_forms_are_read(void **state)
{
    (void)state;
    const char *path = scratch_text("a.txt", "\xef\xbb\xbfMy room\r\n/JACK/client room\r\n" NEW
                                             "  /input/name 2 in system:capture_1\r\n"
                                             "/output/name 1 \"out L\" # no connection\r\n"
                                             "/Impulse/Dirac\t2 1 0,5 1\r\n/impulse/copy 1 2 2 1");
    Taps *taps = must_load(path, OPTIONS(.rate = 96000));
    assert_string_equal(taps->ports->client, "room");
    assert_string_equal(taps->ports->inputs[1].connection, "system:capture_1");
    assert_string_equal(taps->ports->outputs[0].name, "out L");
    assert_string_equal(taps->ports->outputs[0].connection, "");
    assert_path(taps, 0, 1, TAPS(0, 0.5F));
    assert_true(taps->impulse_count == 1 && taps->rate_origin == RATE_ASSUMED);
    taps_free(taps);
}

static Taps *load_reading(const char *commands, const LoadOptions *options)
{
    char text[512];
    snprintf(text, sizeof text, NEW "%s\n", commands);
    Taps *taps = must_load(scratch_text("home/a.conf", text), options);
    assert_path(taps, 0, 0, TAPS(0.5F));
    return taps;
}

static void files_are_found(void **state)
{
    (void)state;
    write_wav("home/Sub/Room.wav", 44100, 1, TAPS(0.5F));
    write_wav("home/beside.wav", 44100, 1, TAPS(0.5F));
    taps_free(load_reading("/cd Sub\n/impulse/read 1 1 1 0 0 0 1 Room.wav", NULL));
    taps_free(load_reading("/impulse/read 1 1 1 0 0 0 1 'sub\\ROOM.WAV'", NULL));
    assert_int_equal(last_report.warning_count, 0);
    taps_free(load_reading("/cd /no/such/folder\n/impulse/read 1 1 1 0 0 0 1 beside.wav", NULL));
    assert_warned("a.conf:3: there is no \"/no/such/folder/beside.wav\"");

    assert_int_equal(symlink(scratch_path("home/a.conf"), scratch_path("session/link.conf")), 0);
    Taps *taps = must_load(scratch_path("session/link.conf"), NULL);
    assert_true(taps->rate == 44100 && taps->files.count == 2);
    assert_mentions(taps->files.entries[1].path, "home/beside.wav");
    taps_free(taps);
}

static const char *moved(void *context, const char *name)
{
    return strcmp(name, "gone/room.wav") == 0 ? context : NULL;
}

static void included_files_can_be_watched_and_moved(void **state)
{
    (void)state;
    const char *elsewhere = write_wav("elsewhere.wav", 48000, 1, TAPS(0.5F));
    Taps *taps = load_reading("/impulse/read 1 1 1 0 0 0 1 gone/room.wav",
                              OPTIONS(.map_include = moved, .map_context = (void *)elsewhere));
    assert_string_equal(taps->files.entries[1].name, "gone/room.wav");
    taps_free(taps);

    FileList tried = {0};
    assert_refused(scratch_path("home/a.conf"), OPTIONS(.files_tried = &tried), 2, "cannot find");
    assert_int_equal(tried.count, 2);
    assert_mentions(tried.entries[1].path, "home/gone/room.wav");
    file_list_clear(&tried);
}

static void faults_name_their_line(void **state)
{
    (void)state;
    write_wav("44.wav", 44100, 1, TAPS(1));
    write_wav("48.wav", 48000, 1, TAPS(1));
    static const struct {
        const char *text;
        long line;
        const char *cause;
    } cases[] = {
        {NEW, 0, "no /impulse"},
        {NEW NEW, 2, "already"},
        {"/impulse/dirac 1 1 1 0\n", 1, "must come before"},
        {"/convolver/new 65 1 64 100\n", 1, "limits of 1 to 64"},
        {"/convolver/new 1 1 64 16777217\n", 1, "limits of 1 to 16777216"},
        {NEW "/impulse/delay 1 1\n", 2, "not a jconvolver command"},
        {NEW "impulse/dirac 1 1 1 0\n", 2, "not a jconvolver command"},
        {NEW "/impulse/dirac 3 1 1 0\n", 2, "the input"},
        {NEW "/impulse/dirac 1 1 -6dB 0\n", 2, "the gain"},
        {NEW "/impulse/dirac 1 1 1", 2, "the delay"},
        {NEW "/impulse/hilbert 1 1 1 50 32\n", 2, "the length"},
        {NEW "/impulse/copy 1 1 2 2\n", 2, "destination is named first"},
        {NEW "/impulse/dirac 1 1 1 0\n/impulse/copy 2 2 1 1\n/impulse/dirac 2 2 1 0\n", 4,
         "a copy"},
        {NEW "/impulse/read 1 1 1 0 0 0 1 \"44.wav\n", 2, "closing quote"},
        {NEW "/impulse/read 1 1 1 0 0 0 2 44.wav\n", 2, "no channel 2"},
        {NEW "/impulse/read 1 1 1 0 1 0 1 44.wav\n", 2, "offset"},
        {NEW "/impulse/read 1 1 1 0 0 0 1 bad.conf\n", 0, "not a jconvolver configuration"},
        {NEW "/impulse/read 1 1 1 0 0 0 1 44.wav\n/impulse/read 2 2 1 0 0 0 1 48.wav\n", 3,
         "48000 Hz"},
    };
    for (size_t index = 0; index < COUNT(cases); index++) {
        assert_refused(scratch_text("bad.conf", cases[index].text), NULL, cases[index].line,
                       cases[index].cause);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_matrix_nulls_against_fconvolver),
        cmocka_unit_test(names_and_resaved_forms_are_read),
        cmocka_unit_test(files_are_found),
        cmocka_unit_test(included_files_can_be_watched_and_moved),
        cmocka_unit_test(faults_name_their_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
