/* Filters as bytes in saved state. */
#include "tests/filters/loading.h"

/* Sessions hold these bytes, so every later version must read them. */
static const unsigned char first_version[] = {
    't',       'a', 'p', 's', 1,    0,    0, 0, /* version */
    1,         0,   0,   0,   2,    0,    0, 0,    0x44, 0xAC, 0,    0,    1,
    0,         0,   0, /* 1 by 2, 44100 Hz, latency 1 */
    1,         0,   0,   0,   0x44, 0xAC, 0, 0,    1,    0,    0,    0,   /* one channel, at a given
                                                                             rate */
    1,         0,   0,   0,   2,    0,    0, 0,    't',  'e',  'x',  't', /* one impulse, two paths
                                                                           */
    [108] = 2, 0,   0,   0,   0,    0,    0, 0xBF, 0,    0,    0x80, 0x3F, /* -0.5 and 1 */
    0,         0,   0,   0,   0,    0,    0, 0,    0,    0,    0,    0,    /* to the left */
    0,         0,   0,   0,   1,    0,    0, 0,    0,    0,    0,    0,    /* to the right */
};

static void the_first_version_is_read_and_written(void **state)
{
    (void)state;
    Report report = {0};
    Taps *taps = taps_from_blob(first_version, sizeof first_version, &report);
    assert_non_null(taps);
    assert_path(taps, 0, 1, TAPS(-0.5F, 1));
    assert_true(taps->rate == 44100 && taps->latency == 1 && taps->rate_origin == RATE_GIVEN);
    unsigned char blob[sizeof first_version];
    assert_int_equal(taps_blob_size(taps), sizeof blob);
    taps_to_blob(taps, blob);
    assert_memory_equal(blob, first_version, sizeof blob);
    taps_free(taps);
}

static void damage_is_refused(void **state)
{
    (void)state;
    for (size_t size = 0; size < sizeof first_version; size++) {
        Report report = {0};
        assert_null(taps_from_blob(first_version, size, &report));
        assert_mentions(report.error, "damaged");
    }
    unsigned char later[sizeof first_version];
    memcpy(later, first_version, sizeof later);
    later[4] = 2;
    Report report = {0};
    assert_null(taps_from_blob(later, sizeof later, &report));
    assert_mentions(report.error, "later version");
}

static void a_restored_filter_derives_as_its_file_loads(void **state)
{
    (void)state;
    const char *const paths[] = {write_wav("a.wav", 44100, 4, TAPS(1, 0.5F, 0.25F, -1)),
                                 scratch_text("no-rate.txt", "0\n1\n0.5\n")};
    const LoadOptions later = {.rate = 96000, .inputs = 1, .outputs = 2, .shaping.reverse = true};
    for (size_t index = 0; index < COUNT(paths); index++) {
        Report report = {0};
        Taps *read = filter_read(paths[index], OPTIONS(.rate = 48000), &report);
        unsigned char blob[256];
        taps_to_blob(read, blob + 1);
        Taps *restored = taps_from_blob(blob + 1, taps_blob_size(read), &report);
        Taps *derived = filter_derive(restored, &later, &report);
        Taps *loaded = must_load(paths[index], &later);
        assert_path(derived, 0, 1, taps_find(loaded, 0, 1)->taps, taps_find(loaded, 0, 1)->length);
        taps_free(read);
        taps_free(restored);
        taps_free(derived);
        taps_free(loaded);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_first_version_is_read_and_written),
        cmocka_unit_test(damage_is_refused),
        cmocka_unit_test(a_restored_filter_derives_as_its_file_loads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
