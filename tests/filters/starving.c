#include "tests/filters/starving.h"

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

void fail_each(const char *path, const LoadOptions *options)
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
