#include "tests/filters/gain.h"
#include "tests/filters/loading.h"

#define SHAPED(text, ...)                                                                          \
    must_load(scratch_text("taps.txt", text), OPTIONS(.format = "text", .shaping = {__VA_ARGS__}))

static void trimming_keeps_channels_in_step(void **state)
{
    (void)state;
    Taps *taps = SHAPED("0 0\n0.0005 0\n0.25 0\n1 0\n0 0.5\n", .trim = true, .peak_latency = true);
    assert_path(taps, 0, 0, TAPS(0.25F, 1, 0));
    assert_path(taps, 1, 1, TAPS(0, 0, 0.5F));
    assert_int_equal(taps->latency, 1);
    taps_free(taps);
}

static void a_cut_fades_out(void **state)
{
    (void)state;
    Taps *taps = SHAPED("1 1 1 1 1 1", .length.frames = 4, .fade.frames = 2);
    assert_path(taps, 0, 0, TAPS(1, 1, 0.75F, 0.25F));
    taps_free(taps);
    taps = SHAPED("1 1 1 1 1 1 1 1 1 1 1", .length.seconds = 10 / 48000.0);
    assert_path(taps, 0, 0, TAPS(1, 1, 1, 1, 1, 1, 1, 1, 1, 0.5F));
    taps_free(taps);
    taps = SHAPED("1 1", .length.seconds = 1e30);
    assert_path(taps, 0, 0, TAPS(1, 1));
    taps_free(taps);
}

static void pre_delay_follows_reversal_and_is_not_latency(void **state)
{
    (void)state;
    Taps *taps =
        SHAPED("-1 0.5 0.25", .reverse = true, .pre_delay.frames = 2, .peak_latency = true);
    assert_path(taps, 0, 0, TAPS(0, 0, 0.25F, 0.5F, -1));
    assert_int_equal(taps->latency, 2);
    taps_free(taps);
    assert_refused(scratch_path("taps.txt"), OPTIONS(.shaping.pre_delay.seconds = 1e30), 0,
                   "limit");
}

static void paths_of_unequal_length_reverse_together(void **state)
{
    (void)state;
    const char *path = scratch_text("a.conf", "/convolver/new 1 2 64 9\n"
                                              "/impulse/dirac 1 1 1 0\n/impulse/dirac 1 2 1 2\n");
    Taps *taps = must_load(path, OPTIONS(.shaping.reverse = true));
    assert_path(taps, 0, 0, TAPS(0, 0, 1));
    assert_path(taps, 0, 1, TAPS(1, 0, 0));
    taps_free(taps);
}

static void minimum_phase_keeps_the_gain(void **state)
{
    (void)state;
    Taps *taps = SHAPED("0 0.5 1", .minimum_phase = true);
    assert_below(error_db(taps->impulses[0].taps, (const double[]){1, 0.5, 0}, 3), -80);
    assert_below(worst_gain_error(&(Impulse){(float[]){0.5F, 1}, 2}, 48000, taps->impulses, 48000),
                 0.01);
    taps_free(taps);
}

static void normalising_keeps_the_balance(void **state)
{
    (void)state;
    Taps *taps = SHAPED("2 1\n2 0\n", .normalise = NORMALISE_PEAK);
    assert_below(fabsf(taps_find(taps, 0, 0)->taps[0] - 0.5F), 1e-4);
    assert_below(fabsf(taps_find(taps, 1, 1)->taps[0] - 0.25F), 1e-4);
    taps_free(taps);
    taps = SHAPED("3 0 4 1\n0 0 0 0\n", .normalise = NORMALISE_LOUDNESS);
    assert_path(taps, 0, 0, TAPS(0.6F, 0));
    assert_path(taps, 1, 1, TAPS(0.2F, 0));
    taps_free(taps);
    for (Normalise how = NORMALISE_PEAK; how <= NORMALISE_LOUDNESS; how++) {
        taps = SHAPED("0 0", .normalise = how, .trim = true, .minimum_phase = true);
        assert_path(taps, 0, 0, TAPS(0, 0));
        taps_free(taps);
    }
}

static void loudness_is_the_same_at_every_rate(void **state)
{
    (void)state;
    float *room = make_room(9600, 4);
    const char *path = write_wav("room.wav", 48000, 1, room, 9600);
    Taps *own = must_load(path, OPTIONS(.shaping.normalise = NORMALISE_LOUDNESS));
    Taps *high = must_load(path, OPTIONS(.rate = 176400, .shaping.normalise = NORMALISE_LOUDNESS));
    assert_below(worst_gain_error(own->impulses, 48000, high->impulses, 176400), 0.1);
    taps_free(own);
    taps_free(high);
    free(room);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(trimming_keeps_channels_in_step),
        cmocka_unit_test(a_cut_fades_out),
        cmocka_unit_test(pre_delay_follows_reversal_and_is_not_latency),
        cmocka_unit_test(paths_of_unequal_length_reverse_together),
        cmocka_unit_test(minimum_phase_keeps_the_gain),
        cmocka_unit_test(normalising_keeps_the_balance),
        cmocka_unit_test(loudness_is_the_same_at_every_rate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
