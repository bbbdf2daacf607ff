/* Each preset loads by name, and does what its name and description say at every rate. */
#include "filters/preset.h"
#include "tests/filters/formats/eq/checks.h"

static const uint32_t rates[] = {44100, 48000, 96000};

/* The gain at `hz` lies from `least` to `most` dB. */
static const struct {
    const char *name;
    struct {
        double hz, least, most;
    } points[4];
} tones[] = {
    {"cabinet-bass", {{20, -30, -12}, {60, -6, 0}, {1800, -4, 0}, {8000, -45, -28}}},
    {"cabinet-closed-back", {{110, -3, 0}, {600, -14, -11}, {2300, -3, 0}, {10000, -50, -30}}},
    {"cabinet-open-back", {{40, -30, -18}, {150, -7, -3}, {2600, -2, 0}, {11000, -50, -28}}},
    {"crossover-high-2000", {{500, -49, -48}, {2000, -6.05, -6}, {16000, -0.05, 0.05}}},
    {"crossover-high-80", {{20, -49, -48}, {80, -6.05, -6}, {900, -0.05, 0.05}}},
    {"crossover-low-2000", {{200, -0.05, 0.05}, {2000, -6.05, -6}, {8000, -53, -48}}},
    {"crossover-low-80", {{20, -0.05, 0.05}, {80, -6.05, -6}, {320, -49, -48}}},
    {"crossover-mid-80-2000", {{80, -6.05, -6}, {400, -0.05, 0.05}, {2000, -6.05, -6}}},
    {"eq-bass-boost", {{20, -0.1, 0}, {100, -3.05, -2.95}, {1000, -6.05, -5.95}}},
    {"eq-loudness", {{20, -0.1, 0}, {1000, -9.05, -8.95}, {18000, -5.5, -4.95}}},
    {"eq-rumble-filter", {{15, -24.5, -23.5}, {30, -3.05, -2.95}, {100, -0.05, 0.05}}},
    {"eq-speech", {{40, -20, -17}, {300, -7.5, -6.5}, {3000, -0.2, 0}}},
    {"eq-telephone", {{150, -25, -24}, {300, -3.1, -2.9}, {1000, -0.1, 0.1}, {3400, -3.1, -2.9}}},
    {"eq-warm", {{20, -0.05, 0}, {950, -2.1, -1.9}, {20000, -4.05, -3.9}}},
};

static const struct {
    const char *name;
    double figure; /* the dB between the ears, or the seconds of decay */
} crossfeeds[] = {{"crossfeed-light", 10}, {"crossfeed-medium", 6}, {"crossfeed-strong", 4}},
  rooms[] = {{"room-small", 0.4}, {"room-chamber", 1}, {"room-hall", 2}, {"room-cathedral", 5}};

static void every_preset_is_listed_tested_and_loads_in_mono(void **state)
{
    (void)state;
    size_t count = 0;
    for (const Preset *preset = NULL; (preset = preset_at(count)); count++) {
        assert_ptr_equal(preset_find(preset->name), preset);
        assert_true(count == 0 || strcmp(preset_at(count - 1)->name, preset->name) < 0);
        assert_in_range(strlen(preset->description), 20, 100);
        taps_free(load_file(preset->name, (LoadOptions){.inputs = 1, .outputs = 1}));
        assert_int_equal(report.warning_count, 0);
    }
    assert_int_equal(count, COUNT(tones) + COUNT(crossfeeds) + COUNT(rooms));
    assert_null(preset_find("room"));
}

static void tones_have_their_shapes(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT(tones) * COUNT(rates); i++) {
        const size_t tone = i / COUNT(rates);
        Taps *taps = load_file(tones[tone].name, STEREO(rates[i % COUNT(rates)]));
        for (size_t p = 0; p < 4 && tones[tone].points[p].hz; p++) {
            const double db = decibels(path_at(taps, 1, 1, tones[tone].points[p].hz));
            if (!(db >= tones[tone].points[p].least && db <= tones[tone].points[p].most)) {
                fail_msg("%s: %g dB at %g Hz", tones[tone].name, db, tones[tone].points[p].hz);
            }
        }
        taps_free(taps);
    }
}

static void crossover_bands_add_up_flat(void **state)
{
    (void)state;
    const char *const ways[][3] = {
        {"crossover-low-80", "crossover-high-80"},
        {"crossover-low-2000", "crossover-high-2000"},
        {"crossover-low-80", "crossover-mid-80-2000", "crossover-high-2000"},
    };
    for (size_t w = 0; w < COUNT(ways); w++) {
        double complex sums[10] = {0};
        for (size_t band = 0; band < 3 && ways[w][band]; band++) {
            Taps *taps = load_file(ways[w][band], STEREO(48000));
            for (size_t octave = 0; octave < COUNT(sums); octave++) {
                sums[octave] += path_at(taps, 0, 0, 20 << octave);
            }
            taps_free(taps);
        }
        for (size_t octave = 0; octave < COUNT(sums); octave++) {
            assert_below(fabs(decibels(sums[octave])), 0.05);
        }
    }
}

static void crossfeed_leaks_late_bass_and_keeps_the_centre(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT(crossfeeds) * COUNT(rates); i++) {
        Taps *taps = load_file(crossfeeds[i / 3].name, STEREO(rates[i % 3]));
        for (uint32_t ear = 0; ear < 2; ear++) {
            const double complex bass = path_at(taps, !ear, ear, 50) / path_at(taps, ear, ear, 50);
            assert_below(fabs(decibels(bass) + crossfeeds[i / 3].figure), 0.1);
            assert_in_range(lround(-1e6 * carg(bass) / (2 * M_PI * 50)), 250,
                            400); /* microseconds */
            assert_below(decibels(path_at(taps, !ear, ear, 8000)), -28);
            for (int hz = 20; hz < 20000; hz *= 2) {
                assert_below(cabs(path_at(taps, 0, ear, hz) + path_at(taps, 1, ear, hz) - 1), 1e-5);
            }
        }
        taps_free(taps);
    }
}

/* Schroeder's integral of the tail, from -15 to -45 dB. */
static double decay_seconds(const Impulse *impulse, double rate, double *energy)
{
    *energy = 0;
    for (size_t n = 1; n < impulse->length; n++) {
        *energy += (double)impulse->taps[n] * impulse->taps[n];
    }
    size_t frames = 0;
    double left = 0;
    for (size_t n = impulse->length - 1; n > 0; n--) {
        left += (double)impulse->taps[n] * impulse->taps[n];
        frames += left > *energy * pow(10, -4.5) && left < *energy * pow(10, -1.5);
    }
    return 2 * frames / rate;
}

static void rooms_decay_as_they_say_and_alike_at_every_rate(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT(rooms); i++) {
        Taps *usual = load_file(rooms[i].name, STEREO(48000));
        for (size_t r = 0; r < COUNT(rates); r += 2) {
            Taps *taps = load_file(rooms[i].name, STEREO(rates[r]));
            const Impulse *left = taps_find(taps, 0, 0);
            const Impulse *right = taps_find(taps, 1, 1);
            double energy = 0;
            assert_below(fabs(decay_seconds(left, rates[r], &energy) / rooms[i].figure - 1), 0.1);
            assert_below(fabs(decibels(left->taps[0]) + 3), 0.01);
            double shared = 0;
            for (size_t n = 1; n < left->length && n < right->length; n++) {
                shared += (double)left->taps[n] * right->taps[n];
            }
            assert_below(fabs(shared) / energy, 0.15);
            for (int hz = 40; hz < 20000; hz *= 2) {
                assert_below(cabs(path_at(taps, 0, 0, hz) - path_at(usual, 0, 0, hz)), 0.005);
            }
            taps_free(taps);
        }
        taps_free(usual);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_preset_is_listed_tested_and_loads_in_mono),
        cmocka_unit_test(tones_have_their_shapes),
        cmocka_unit_test(crossover_bands_add_up_flat),
        cmocka_unit_test(crossfeed_leaks_late_bass_and_keeps_the_centre),
        cmocka_unit_test(rooms_decay_as_they_say_and_alike_at_every_rate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
