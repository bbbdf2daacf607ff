/* The equaliser's window: its switches, curves and analyser. */
#include <stdlib.h>

#include "tests/plugin/ui/rig.h"
#include "tests/support/prototypes.h"
#include "tests/support/reference.h"
#include "tests/support/test.h"

#define SWITCH "off and on again"
#define MORE "The analogue curve"

static void band_set(Rig *rig, int band, Knobs knobs)
{
    const float fields[] = {knobs.type, knobs.freq, knobs.gain, knobs.q};
    for (int field = 0; field < FIELD_COUNT; field++) {
        model_set(&rig->view.model, BAND_PORT(band, field), fields[field]);
    }
    model_set(&rig->view.model, EQUALISER_FIRST_SLOPE + band, knobs.slope);
    rig_paint(rig);
}

static bool curve_passes(Rig *rig, double hertz, double db, Colour colour)
{
    const Plot *plot = &rig->view.curve;
    return rig_count(rig, (Box){plot_x(plot, hertz) - 1, plot_y(plot, db) - 1, 2, 2}, colour) > 0;
}

static void one_click_switches_a_band_and_loses_nothing(void **state)
{
    (void)state;
    Rig *rig = rig_open(URI_EQ_MONO, 2);
    const Knobs pass = {4, 300, 0, 0.707F, 36};
    band_set(rig, 0, pass);
    for (int click = 0; click < 3; click++) {
        const bool on = click % 2 == 0;
        assert_true(rig->ports[EQUALISER_FIRST_ON] == on && rig->ports[BAND_PORT(0, 0)] == 4);
        assert_int_equal(curve_passes(rig, 240, prototype_db(pass, false, 48000, 240), COLOUR_TEXT),
                         on);
        assert_int_equal(curve_passes(rig, 30, 0, COLOUR_TEXT), !on);
        rig_press(rig, SWITCH, EQUALISER_FIRST_ON);
    }
    rig_point(rig, "shape the band", 0);
    rig_drag(rig, 10, 0, false);
    assert_true(rig->ports[EQUALISER_FIRST_ON] == 1 && rig->ports[BAND_PORT(0, 0)] == 4);

    band_set(rig, 1, (Knobs){0, 1000, 3, 1, 12});
    rig_press(rig, SWITCH, EQUALISER_FIRST_ON + 1);
    assert_true(rig->ports[EQUALISER_FIRST_ON + 1] == 1 && rig->ports[BAND_PORT(1, 0)] == 1);
    rig_close(rig);
}

static void what_few_need_is_folded_away(void **state)
{
    (void)state;
    for (int stereo = 0; stereo < 2; stereo++) {
        Rig *rig = rig_open(stereo ? URI_EQ_STEREO : URI_EQ_MONO, 1);
        assert_false(rig_has_spot(rig, "top octave") || rig_has_spot(rig, "acts on") ||
                     rig_has_spot(rig, "How steeply"));
        rig_press(rig, MORE, 0);
        const Box button = rig->view.hot.box;
        assert_int_equal(rig_has_spot(rig, "acts on"), stereo);
        rig_press(rig, "top octave", EQUALISER_CURVE * 16 + 1);
        assert_int_equal(rig_count(rig, button, COLOUR_ACCENT), 0);
        rig_press(rig, MORE, 0);
        assert_false(rig_has_spot(rig, "top octave"));
        assert_true(rig_count(rig, button, COLOUR_ACCENT) > 10);
        rig_close(rig);
    }
}

static void the_wheel_steps_through_the_slopes(void **state)
{
    (void)state;
    Rig *rig = rig_open(URI_EQ_MONO, 0.5);
    band_set(rig, 2, (Knobs){5, 300, 0, 0.707F, 6});
    rig_point_at_port(rig, EQUALISER_FIRST_SLOPE + 2);
    for (int slope = 12; slope <= 96; slope += 6) {
        rig_click(rig, BUTTON_WHEEL_DOWN);
        assert_int_equal((int)rig->ports[EQUALISER_FIRST_SLOPE + 2], slope);
    }
    rig_close(rig);
}

static void the_curve_is_the_one_that_is_chosen(void **state)
{
    (void)state;
    Rig *rig = rig_open(URI_EQ_MONO, 2);
    const Knobs bell = {1, 15400, 8.5F, 0.707F, 12};
    band_set(rig, 7, bell);
    for (int i = 0; i < 4; i++) {
        model_set(&rig->view.model, EQUALISER_CURVE, i / 2 == 1);
        rig_paint(rig);
        assert_int_equal(
            curve_passes(rig, 20000, prototype_db(bell, i % 2, 48000, 20000), COLOUR_TEXT),
            i / 2 == i % 2);
    }
    rig_close(rig);
}

static void mid_and_side_have_a_curve_each(void **state)
{
    (void)state;
    Rig *rig = rig_open(URI_EQ_STEREO, 2);
    const Colour side = series_colour(2);
    model_set(&rig->view.model, EQUALISER_FIRST_CHANNEL, CHANNEL_SIDE);
    band_set(rig, 0, (Knobs){2, 60, -9, 0.707F, 12});
    for (int linear = 0; linear < 2; linear++) {
        model_set(&rig->view.model, EQUALISER_PHASE, linear);
        rig_paint(rig);
        assert_true(curve_passes(rig, 14, -9, side) && curve_passes(rig, 14, 0, COLOUR_TEXT));
    }

    /* Too short a filter, whose solid curve leaves the dots. */
    const Box cut = {rig->view.curve.area.x, plot_y(&rig->view.curve, -9) - 2, 40, 4};
    const int solid = rig_count(rig, cut, side);
    model_set(&rig->view.model, EQUALISER_LENGTH, 10);
    rig_paint(rig);
    assert_in_range(rig_count(rig, cut, side), 1, solid / 2);
    rig_close(rig);
}

typedef struct {
    double rate;
    double hertz; /* or 0 for noise */
    bool gaps;
} Tone;

/* A second of it, at -12 dB before and -36 dB after. The channels are in opposite phase. */
static void tone_play(Rig *rig, Tone tone)
{
    static Feed feed = {.span = FEED_FRAMES, .count = FEED_FRAMES};
    static Status status;
    status.rate = (float)tone.rate;
    rig_send_data(rig, rig->view.model.uris.status, &status, sizeof status);
    float *noise = make_noise(2 * (size_t)tone.rate, 5);
    for (size_t start = 0; start < (size_t)tone.rate; start += FEED_FRAMES) {
        for (size_t n = 0; n < FEED_FRAMES; n++) {
            const double time = (double)(start * (tone.gaps ? 3 : 1) + n) / tone.rate;
            const double sample =
                tone.hertz > 0 ? sin(2 * M_PI * tone.hertz * time) : noise[start + n];
            for (size_t lane = 0; lane < 4; lane++) {
                feed.frames[n][lane / 2][lane % 2] =
                    (float)(sample * (lane % 2 ? -1 : 1) * pow(10, lane / 2 ? -1.8 : -0.6));
            }
        }
        feed.follows = start > 0 && !tone.gaps;
        rig_send_feed(rig, &feed);
        model_listen(&rig->view.model);
    }
    rig_refresh(rig);
    free(noise);
}

static double spectrum_at(const Rig *rig, Side side, double hertz)
{
    const long point = lround(axis_share(rig->view.curve.x, hertz) * (ANALYSER_POINTS - 1));
    return analyser_spectrum_db(rig->view.model.analyser, side)[point];
}

static void the_analyser_reads_a_sine_at_its_level(void **state)
{
    (void)state;
    static const Tone tones[] = {{44100, 50, false},
                                 {48000, 997, false},
                                 {96000, 17000, false},
                                 {192000, 440, false},
                                 {48000, 3001, true}};
    for (const Tone *tone = tones; tone < tones + sizeof tones / sizeof *tones; tone++) {
        Rig *rig = rig_open(URI_EQ_STEREO, 1);
        tone_play(rig, *tone);
        assert_int_equal(rig->wish, FEED_SAMPLES);
        assert_below(fabs(spectrum_at(rig, SIDE_IN, tone->hertz) + 12), 0.2);
        assert_below(fabs(spectrum_at(rig, SIDE_OUT, tone->hertz) + 36), 0.2);
        assert_below(spectrum_at(rig, SIDE_IN, tone->hertz * (tone->hertz < 100 ? 3 : 0.5)), -60);
        rig_close(rig);
    }
}

static void white_noise_has_its_power_in_each_sixth_of_an_octave(void **state)
{
    (void)state;
    Rig *rig = rig_open(URI_EQ_STEREO, 1);
    tone_play(rig, (Tone){48000, 0, false});
    for (int hertz = 4000; hertz <= 16000; hertz *= 2) {
        const double share = hertz * (pow(2, 1 / 12.0) - pow(2, -1 / 12.0)) / 24000;
        assert_below(fabs(spectrum_at(rig, SIDE_IN, hertz) + 12 - 10 * log10(share / 6)), 1.2);
    }
    rig_close(rig);
}

static void the_analyser_lies_behind_the_curve_and_can_be_switched_off(void **state)
{
    (void)state;
    Rig *rig = rig_open(URI_EQ_STEREO, 2);
    rig_press(rig, MORE, 0);
    tone_play(rig, (Tone){48000, 3500, false});
    assert_true(curve_passes(rig, 3500, 3, COLOUR_FAINT)); /* -36 dB on the scale at the right */
    assert_false(curve_passes(rig, 7000, 3, COLOUR_FAINT));
    assert_true(curve_passes(rig, 3500, 0, COLOUR_TEXT));
    rig_press(rig, "Shows the spectrum", 0);
    tone_play(rig, (Tone){48000, 3500, false});
    assert_false(curve_passes(rig, 3500, 3, COLOUR_FAINT));
    assert_int_equal(rig->wish, FEED_PEAKS);
    rig_close(rig);
}

static void the_analyser_outlives_bad_samples_and_comes_to_rest(void **state)
{
    (void)state;
    static Feed feed = {.span = FEED_FRAMES, .count = FEED_FRAMES};
    feed.frames[900][SIDE_IN][0] = NAN;
    feed.frames[1000][SIDE_IN][1] = INFINITY;
    Rig *rig = rig_open(URI_EQ_STEREO, 0.5);
    rig_send_feed(rig, &feed);
    model_listen(&rig->view.model);
    tone_play(rig, (Tone){48000, 997, false});
    assert_below(fabs(spectrum_at(rig, SIDE_IN, 997) + 12), 0.2);
    for (int tick = 0; tick < 150; tick++) {
        model_listen(&rig->view.model);
    }
    rig_refresh(rig);
    model_listen(&rig->view.model);
    assert_true(spectrum_at(rig, SIDE_IN, 997) == ANALYSER_FLOOR_DB && !rig->view.model.moving);
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_click_switches_a_band_and_loses_nothing),
        cmocka_unit_test(what_few_need_is_folded_away),
        cmocka_unit_test(the_wheel_steps_through_the_slopes),
        cmocka_unit_test(the_curve_is_the_one_that_is_chosen),
        cmocka_unit_test(mid_and_side_have_a_curve_each),
        cmocka_unit_test(the_analyser_reads_a_sine_at_its_level),
        cmocka_unit_test(white_noise_has_its_power_in_each_sixth_of_an_octave),
        cmocka_unit_test(the_analyser_lies_behind_the_curve_and_can_be_switched_off),
        cmocka_unit_test(the_analyser_outlives_bad_samples_and_comes_to_rest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
