/* Picking channels, and routing them. */
#include "tests/filters/loading.h"

/* Channel n is the single tap n. */
static const char *numbered(int channels)
{
    float taps[128];
    for (int channel = 0; channel < channels; channel++) {
        taps[channel] = (float)channel + 1;
    }
    return write_wav("numbered.wav", 48000, channels, taps, (size_t)channels);
}

/* `right` has a row of first taps for each input: "10/02". Frees the taps. */
static void assert_matrix(Taps *taps, const char *right)
{
    char got[256];
    char *end = got;
    for (uint32_t input = 0; input < taps->inputs; input++) {
        for (uint32_t output = 0; output < taps->outputs; output++) {
            const Impulse *impulse = taps_find(taps, input, output);
            *end++ = (char)('0' + (impulse ? (int)impulse->taps[0] : 0));
        }
        *end++ = input + 1 < taps->inputs ? '/' : '\0';
    }
    assert_string_equal(got, right);
    taps_free(taps);
}

static void channels_are_routed(void **state)
{
    (void)state;
    static const struct {
        int channels;
        uint32_t inputs, outputs;
        int warnings;
        const char *matrix;
    } cases[] = {
        {1, 0, 0, 0, "1"},
        {1, 1, 2, 0, "11"},
        {1, 3, 0, 0, "100/010/001"},
        {1, 0, 2, 0, "10/01"},
        {2, 0, 0, 0, "10/02"},
        {2, 1, 0, 0, "12"},
        {2, 2, 1, 0, "1/2"},
        {2, 1, 1, 1, "1"},
        {3, 0, 0, 0, "100/020/003"},
        {3, 1, 0, 0, "123"},
        {4, 0, 0, 0, "12/34"},
        {4, 2, 0, 0, "12/34"},
        {4, 1, 0, 0, "46"},
        {4, 1, 2, 0, "46"},
        {4, 1, 4, 0, "1234"},
        {4, 1, 1, 1, "1"},
        {6, 2, 0, 0, "123/456"},
        {6, 0, 2, 0, "12/34/56"},
        {4, 4, 0, 0, "1000/0200/0030/0004"},
    };
    for (size_t index = 0; index < COUNT(cases); index++) {
        const LoadOptions options = {.inputs = cases[index].inputs,
                                     .outputs = cases[index].outputs};
        assert_matrix(must_load(numbered(cases[index].channels), &options), cases[index].matrix);
        const int loud = last_report.warning_count &&
                         last_report.warning_needs[last_report.warning_count - 1] == NEED_LESS_GAIN;
        assert_int_equal(last_report.warning_count - loud, cases[index].warnings);
    }
}

static void a_mono_file_is_stored_once(void **state)
{
    (void)state;
    Taps *taps = must_load(numbered(1), OPTIONS(.inputs = 64));
    firtree_filter *view = taps_view(taps, &last_report);
    assert_true(view->path_count == 64 && view->paths[0].taps == view->paths[63].taps);
    free(view);
    taps_free(taps);
}

static void misfits_are_refused(void **state)
{
    (void)state;
    assert_refused(numbered(3), OPTIONS(.inputs = 2), 0, "3 channels fit no routing of 2 by 2");
    assert_refused(numbered(3), OPTIONS(.inputs = 1, .outputs = 1), 0, "no routing");
    assert_refused(numbered(2), OPTIONS(.inputs = 6), 0, "no routing");
    assert_refused(numbered(1), OPTIONS(.inputs = 2, .outputs = 1), 0, "no routing");
    assert_refused(numbered(65), NULL, 0, "limit of 64");
    assert_refused(numbered(1), OPTIONS(.inputs = 65), 0, "limit of 64");
}

static void matrices_are_refitted(void **state)
{
    (void)state;
    const char *single =
        scratch_text("1.conf", "/convolver/new 1 1 64 9\n/impulse/dirac 1 1 5 0\n");
    const char *split = scratch_text("2.conf", "/convolver/new 1 2 64 9\n"
                                               "/impulse/dirac 1 1 1 0\n/impulse/dirac 1 2 2 0\n");
    const char *cross = scratch_text("4.conf", "/convolver/new 2 2 64 9\n/impulse/dirac 1 1 1 0\n"
                                               "/impulse/dirac 2 1 2 2\n/impulse/dirac 2 2 3 0\n");
    assert_matrix(must_load(single, OPTIONS(.inputs = 2)), "50/05");
    assert_matrix(must_load(split, OPTIONS(.inputs = 2)), "10/02");
    assert_warned("each feeds its own output");
    assert_refused(split, OPTIONS(.inputs = 3), 0, "matrix of 1 by 2");
    Taps *taps = must_load(cross, OPTIONS(.inputs = 1));
    assert_path(taps, 0, 0, TAPS(1, 0, 2));
    assert_matrix(taps, "13");
    assert_refused(cross, OPTIONS(.picks = (const uint32_t[]){1}, .pick_count = 1), 0,
                   "own routing");
}

static void channels_are_picked_and_joined(void **state)
{
    (void)state;
    const uint32_t picks[] = {3, 0, 1, 3};
    assert_matrix(must_load(numbered(3), OPTIONS(.picks = picks, .pick_count = 4)), "30/13");
    assert_refused(numbered(2), OPTIONS(.picks = picks, .pick_count = 1), 0, "no channel 3");

    const char *const more[] = {write_wav("b.wav", 48000, 2, TAPS(7, 8)),
                                scratch_text("c.txt", "9\n"),
                                write_wav("d.wav", 44100, 1, TAPS(1))};
    Taps *taps = must_load(numbered(1), OPTIONS(.more_files = more, .more_file_count = 2));
    assert_int_equal(taps->files.count, 3);
    assert_matrix(taps, "17/89");
    assert_null(try_load(numbered(1), OPTIONS(.more_files = more, .more_file_count = 3)));
    assert_mentions(last_report.error, "d.wav: its rate is 44100 Hz");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(channels_are_routed),
        cmocka_unit_test(a_mono_file_is_stored_once),
        cmocka_unit_test(misfits_are_refused),
        cmocka_unit_test(matrices_are_refitted),
        cmocka_unit_test(channels_are_picked_and_joined),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
