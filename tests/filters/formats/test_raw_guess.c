/* Raw samples whose format nobody names. */
#include "tests/filters/loading.h"

enum { LENGTH = 120 };

typedef struct {
    const char *name;
    size_t bytes;
    int bits; /* 0 for a float */
} Kind;

static const Kind kinds[] = {{"FLOAT", 4, 0},  {"FLOAT64", 8, 0},   {"S16", 2, 16},
                             {"S24_3", 3, 24}, {"S24_4_RJ", 4, 24}, {"S32", 4, 32}};

static const char *write_raw(const char *name, Kind kind, bool big_endian, const double *taps)
{
    unsigned char bytes[8 * LENGTH];
    for (size_t tap = 0; tap < LENGTH; tap++) {
        const union {
            float value;
            uint32_t word;
        } single = {(float)taps[tap]};
        const union {
            double value;
            uint64_t word;
        } twice = {taps[tap]};
        const uint64_t word = kind.bits         ? (uint64_t)llround(ldexp(taps[tap], kind.bits - 1))
                              : kind.bytes == 4 ? single.word
                                                : twice.word;
        for (size_t byte = 0; byte < kind.bytes; byte++) {
            bytes[tap * kind.bytes + (big_endian ? kind.bytes - 1 - byte : byte)] =
                (unsigned char)(word >> 8 * byte);
        }
    }
    return scratch_write(name, bytes, kind.bytes * LENGTH);
}

/* A low-pass, an echoing room, and a smooth decay that is never negative. */
static void make_filter(size_t shape, double *taps)
{
    uint64_t seed = 7;
    for (int tap = 0; tap < LENGTH; tap++) {
        const double angle = M_PI * (tap - 60) / 3;
        const double window = pow(sin(M_PI * tap / LENGTH), 2);
        const double noise = random_next(&seed) / 4294967296.0 - 0.5;
        taps[tap] = shape == 0   ? 0.5 * window * (tap == 60 ? 1 : sin(angle) / angle)
                    : shape == 1 ? noise * pow(0.95, tap)
                                 : 0.49 * pow(0.8, tap);
    }
}

static void the_data_shows_the_format(void **state)
{
    (void)state;
    for (size_t round = 0; round < 9 * COUNT(kinds); round++) {
        const Kind kind = kinds[round / 9];
        const bool big_endian = round % 3 == 1;
        const bool as_pcm = round % 3 == 2;
        double right[LENGTH];
        make_filter(round / 3 % 3, right);
        Taps *taps =
            must_load(write_raw(as_pcm ? "a.pcm" : "a.raw", kind, big_endian, right), NULL);
        char name[32];
        snprintf(name, sizeof name, "(%s_%s)", kind.name, big_endian ? "BE" : "LE");
        if (as_pcm && round < 9) {
            assert_int_equal(last_report.warning_count, 0);
        } else {
            assert_warned(name);
        }
        assert_int_equal(taps_length(taps), LENGTH);
        for (size_t tap = 0; tap < LENGTH; tap++) {
            assert_below(fabs(taps->impulses[0].taps[tap] - right[tap]), 2e-5);
        }
        taps_free(taps);
    }
}

static void a_doubt_is_refused_or_told(void **state)
{
    (void)state;
    unsigned char noise[2400];
    uint64_t seed = 1;
    for (size_t index = 0; index < sizeof noise; index++) {
        noise[index] = (unsigned char)(random_next(&seed) >> 8);
    }
    assert_needs(scratch_write("noise.raw", noise, sizeof noise), NULL, 0, NEED_RAW_FORMAT);
    /* As floats, these integers are silence. */
    const char *path = scratch_write("quiet.pcm", "\0\0\0\x10\0\0\0\x08\0\0\0\x04", 12);
    assert_needs(path, NULL, 0, NEED_RAW_FORMAT);
    Taps *taps = must_load(path, OPTIONS(.format = "S32_LE"));
    assert_int_equal(last_report.warning_count, 0);
    assert_path(taps, 0, 0, TAPS(0.125F, 0.0625F, 0.03125F));
    taps_free(taps);
    taps_free(must_load(scratch_write("half.pcm", "\0\0\0\x40\0\0\0\x20\0\0\0\x10", 12), NULL));
    assert_warned("by the file's name, but could be S32_LE");
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_data_shows_the_format),
                                       cmocka_unit_test(a_doubt_is_refused_or_told)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
