/* HeSuVi's 14 channels. The one tap of channel n, from 0, is (n + 1) / 64. */
#include "filters/speakers.h"
#include "tests/filters/loading.h"

enum { CHANNELS = 14 };

/* The left ear and the right, as PipeWire's example of a HeSuVi sink takes them. */
#define FL 0, 1
#define FR 8, 7
#define FC 6, 13
#define RL 4, 5
#define RR 12, 11
#define SL 2, 3
#define SR 10, 9

#define ORDER(...) (const int[]){__VA_ARGS__}, COUNT(((const int[]){__VA_ARGS__}))

static const char *write_hesuvi(void)
{
    float taps[CHANNELS];
    for (int channel = 0; channel < CHANNELS; channel++) {
        taps[channel] = (float)(channel + 1) / 64;
    }
    return write_wav("hesuvi.wav", 48000, CHANNELS, taps, CHANNELS);
}

/* The channels go input by input. */
static void assert_routed(const LoadOptions *options, uint32_t outputs, const int *order,
                          size_t count)
{
    Taps *taps = must_load(write_hesuvi(), options);
    assert_int_equal(taps->outputs, outputs);
    assert_int_equal(taps->path_count, count);
    for (uint32_t path = 0; path < count; path++) {
        assert_path(taps, path / outputs, path % outputs, TAPS((float)(order[path] + 1) / 64));
    }
    taps_free(taps);
}

static void loudspeakers_reach_two_ears(void **state)
{
    (void)state;
    assert_routed(OPTIONS(.inputs = 2), 2, ORDER(FL, FR));
    assert_warned("taken as HeSuVi's");
    assert_routed(OPTIONS(0), 2, ORDER(FL, FR, FC, FC, RL, RR, SL, SR));
    assert_routed(OPTIONS(.inputs = 1, .speakers = SPEAKER_L), 2, ORDER(FC));
    assert_routed(OPTIONS(.inputs = 8), 2, ORDER(FL, FR, FC, FC, RL, RR, SL, SR));
    assert_int_equal(last_report.warning_count, 0);
    assert_routed(OPTIONS(.inputs = 6), 2, ORDER(FL, FR, FC, FC, RL, RR));
    assert_routed(OPTIONS(.inputs = 2, .outputs = 2), 2, ORDER(FL, FR));
    assert_int_equal(last_report.warning_count, 0);
}

static void the_inputs_layout_chooses_the_loudspeakers(void **state)
{
    (void)state;
    const uint32_t pair = SPEAKER_L | SPEAKER_R;
    const uint32_t sides = SPEAKER_SL | SPEAKER_SR;
    assert_routed(OPTIONS(.inputs = 6, .speakers = pair | SPEAKER_C | SPEAKER_LFE | sides), 2,
                  ORDER(FL, FR, FC, FC, SL, SR));
    assert_routed(OPTIONS(.inputs = 5, .speakers = pair | SPEAKER_LFE | sides), 2,
                  ORDER(FL, FR, FC, SL, SR));
    assert_refused(write_hesuvi(), OPTIONS(.inputs = 4, .speakers = pair | SPEAKER_C | SPEAKER_RC),
                   0, "no routing");
}

static void a_matrix_that_fits_is_plain(void **state)
{
    (void)state;
    static const int plain[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13};
    static const uint32_t sizes[] = {1, 2, 7, 14};
    for (size_t index = 0; index < COUNT(sizes); index++) {
        const uint32_t outputs = CHANNELS / sizes[index];
        assert_routed(OPTIONS(.inputs = sizes[index], .outputs = outputs), outputs, plain,
                      CHANNELS);
        assert_int_equal(last_report.warning_count, 0);
    }
    assert_routed(OPTIONS(.inputs = 7), 2, plain, CHANNELS);
    assert_warned("a plain matrix of 7 by 2");
    Taps *taps = must_load(write_hesuvi(), OPTIONS(.keep_channels = true));
    assert_int_equal(taps->outputs, CHANNELS);
    assert_int_equal(taps->path_count, CHANNELS);
    taps_free(taps);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(loudspeakers_reach_two_ears),
                                       cmocka_unit_test(the_inputs_layout_chooses_the_loudspeakers),
                                       cmocka_unit_test(a_matrix_that_fits_is_plain)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
