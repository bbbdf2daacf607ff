/* Each allocation of a load fails in turn. */
#include "tests/filters/loading.h"
#include "tests/support/failing_alloc.h"

/* Reads, saves, restores and derives, as a plugin does. */
static bool load_by_steps(const char *path, const LoadOptions *options, Report *report)
{
    static char blob[1 << 16];
    Taps *read = filter_read(path, options, report);
    if (read) {
        assert_below(taps_blob_size(read), sizeof blob);
        taps_to_blob(read, blob);
    }
    Taps *restored = read ? taps_from_blob(blob, taps_blob_size(read), report) : NULL;
    Taps *derived = restored ? filter_derive(read, options, report) : NULL;
    firtree_prepared *prepared = derived ? taps_prepare(derived, NULL, report) : NULL;
    const bool loaded = prepared;
    firtree_discard(prepared);
    taps_free(read);
    taps_free(restored);
    taps_free(derived);
    if (options->files_tried) {
        file_list_clear(options->files_tried);
    }
    return loaded;
}

static void fail_each(const char *path, const LoadOptions *options)
{
    static Report report;
    size_t successes = 0;
    for (bool failed = true; failed; successes++) {
        memset(&report, 0, sizeof report);
        const long before = failing_alloc_live();
        failing_alloc_arm(successes);
        const bool loaded = load_by_steps(path, options, &report);
        failed = failing_alloc_disarm();
        assert_int_equal(failing_alloc_live(), before);
        if (failed) {
            assert_false(loaded);
            assert_mentions(report.error, "memory");
        } else {
            assert_string_equal(report.error, "");
        }
    }
    assert_true(successes > 10);
}

static void in_every_step(void **state)
{
    (void)state;
    const char *path = write_wav("a.wav", 44100, 2, TAPS(1, 0.5F, 0.25F, -1));
    fail_each(path, OPTIONS(.rate = 8000, .inputs = 1, .outputs = 2, .more_files = &path,
                            .more_file_count = 1, .picks = (const uint32_t[]){1, 0, 3, 4},
                            .pick_count = 4,
                            .shaping = {.minimum_phase = true,
                                        .reverse = true,
                                        .pre_delay.frames = 3,
                                        .normalise = NORMALISE_PEAK}));
}

static void in_every_reader(void **state)
{
    (void)state;
    fail_each(scratch_text("a.txt", "K\xfc"
                                    "che\n1 0.5\n0.25 0\n"),
              OPTIONS(.shaping.normalise = NORMALISE_LOUDNESS));
    fail_each(scratch_text("b.txt", "b0 = 1,\nb1 = 0.5\n"), OPTIONS(0));
    fail_each(scratch_write("c.pcm", "\0\0\0\x3f", 4), OPTIONS(0));
    FileList tried = {0};
    fail_each(scratch_text("d.conf", "/convolver/new 2 2 64 100\n"
                                     "/impulse/read 1 1 1 0 0 0 1 a.txt\n/impulse/copy 2 2 1 1\n"
                                     "/impulse/dirac 1 1 1 50\n/impulse/hilbert 1 2 1 32 64\n"),
              OPTIONS(.files_tried = &tried));
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(in_every_step),
                                       cmocka_unit_test(in_every_reader)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
