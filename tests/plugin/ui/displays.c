/* What both windows show: meters, warnings, presets and the pointer. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "filters/load.h"
#include "filters/preset.h"
#include "plugin/cures.h"
#include "tests/plugin/ui/rig.h"
#include "tests/support/test.h"

#define METERS "Peak levels"
#define NORMALISE "loudness of its input"

static const char *const both[] = {URI_STEREO, URI_EQ_STEREO};

static Box meter_of(Rig *rig, Side side)
{
    rig_point(rig, METERS, 0);
    Box box = rig->view.hot.box;
    box.width /= 2;
    box.x += box.width * side;
    return box;
}

static void peaks_send(Rig *rig, float in, float out, uint32_t span)
{
    static Feed feed;
    feed.peaks[SIDE_IN][0] = in;
    feed.peaks[SIDE_OUT][1] = out;
    feed.span = span;
    rig_send_feed(rig, &feed);
    rig_refresh(rig);
}

static void meters_follow_the_peaks_and_hold_a_clip(void **state)
{
    (void)state;
    for (size_t index = 0; index < 2; index++) {
        Rig *rig = rig_open(both[index], 1 + 0.5 * index);
        const Box in = meter_of(rig, SIDE_IN);
        const Box out = meter_of(rig, SIDE_OUT);
        peaks_send(rig, 0.01F, 0.1F, 512); /* 20 and 40 dB over the floor */
        const double ratio =
            rig_count(rig, out, COLOUR_ACCENT) / (double)rig_count(rig, in, COLOUR_ACCENT);
        assert_below(fabs(ratio - 2), 0.1);
        peaks_send(rig, 0.99F, 0.99F, 512);
        assert_int_equal(rig_count(rig, in, COLOUR_ERROR) + rig_count(rig, out, COLOUR_ERROR), 0);

        peaks_send(rig, NAN, INFINITY, 512);
        peaks_send(rig, 0, 0, 3 * 48000);
        assert_int_equal(rig_count(rig, out, COLOUR_ACCENT), 0);
        assert_int_equal(rig_count(rig, in, COLOUR_ERROR), 0);
        assert_true(rig_count(rig, out, COLOUR_ERROR) > 200);
        rig_click(rig, BUTTON_LEFT);
        assert_int_equal(rig_count(rig, out, COLOUR_ERROR), 0);

        peaks_send(rig, 32767 / 32768.0F, 0, 512); /* as a converter clips */
        assert_true(rig_count(rig, in, COLOUR_ERROR) > 200);
        rig_close(rig);
    }
}

static void a_stopped_plugin_is_seldom_asked_and_its_meters_come_to_rest(void **state)
{
    (void)state;
    Rig *rig = rig_open(URI_STEREO, 1);
    const Box in = meter_of(rig, SIDE_IN);
    for (int tick = 1; tick <= 3; tick++) {
        model_listen(&rig->view.model);
        assert_int_equal(rig->wishes, tick);
        peaks_send(rig, 0.5F, 0, 512);
    }
    assert_int_equal(rig->wish, FEED_PEAKS);
    for (int tick = 0; tick < 120; tick++) {
        model_listen(&rig->view.model);
    }
    assert_in_range(rig->wishes, 3 + 4, 3 + 12);
    rig_refresh(rig);
    assert_int_equal(rig_count(rig, in, COLOUR_ACCENT), 0);
    peaks_send(rig, 0, 0, 512);
    rig_send_feed(rig, &rig->view.model.feed);
    assert_false(rig->view.model.moving);
    rig_close(rig);
}

/* Under a menu too, and at a scale where edges fall between pixels. */
static void a_refresh_gives_what_a_whole_painting_gives(void **state)
{
    (void)state;
    Rig *rig = rig_open(URI_EQ_STEREO, 1.37);
    rig_press(rig, "factory presets", 0);
    rig_paint(rig); /* without the hint */
    peaks_send(rig, 0.5F, 2, 512);
    peaks_send(rig, 0.1F, 0.2F, 48000);
    cairo_surface_flush(rig->image);
    const size_t size = (size_t)cairo_image_surface_get_stride(rig->image) *
                        (size_t)cairo_image_surface_get_height(rig->image);
    void *refreshed = memcpy(test_malloc(size), cairo_image_surface_get_data(rig->image), size);
    rig_paint(rig);
    cairo_surface_flush(rig->image);
    assert_true(memcmp(refreshed, cairo_image_surface_get_data(rig->image), size) == 0);
    test_free(refreshed);
    rig_close(rig);
}

static void a_loud_filter_gets_a_button_that_normalises(void **state)
{
    (void)state;
    Rig *rig = rig_open(URI_MONO, 1);
    rig_send_filter(rig, (const float[]){2, 2}, 2);
    assert_false(rig_has_spot(rig, NORMALISE));
    rig_send_filter(rig, (const float[]){16, 16}, 2);
    assert_true(rig_count(rig, (Box){0, 50, VIEW_WIDTH, 60}, COLOUR_WARNING) > 20);
    model_set(&rig->view.model, CONVOLVER_WET, -24);
    rig_paint(rig);
    assert_false(rig_has_spot(rig, NORMALISE));
    model_set(&rig->view.model, CONVOLVER_WET, 0);
    rig_paint(rig);
    rig_press(rig, NORMALISE, 0);
    assert_true(rig->ports[CONVOLVER_NORMALISE] == NORMALISE_LOUDNESS);
    assert_false(rig_has_spot(rig, NORMALISE));
    rig_close(rig);
}

static void the_loaders_word_on_loudness_is_not_shown_as_well(void **state)
{
    (void)state;
#define LOUD "a.wav: very loud; " CURE_FOR_LOUDNESS
    static const char *const cases[][2] = {
        {LOUD, ""}, {"one\n" LOUD "\ntwo", "one\ntwo"}, {LOUD "\none\n" LOUD, "one"}};
    static Status status;
    Rig *rig = rig_open(URI_MONO, 0.5);
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
        snprintf(status.warnings, sizeof status.warnings, "%s", cases[index][0]);
        rig_send_data(rig, rig->view.model.uris.status, &status, sizeof status);
        assert_string_equal(rig->view.model.status.warnings, cases[index][1]);
    }
    rig_close(rig);
}

static void preset_choose(Rig *rig, const char *name)
{
    rig_press(rig, "factory presets", 0);
    for (size_t index = 0; index < menu_preset_count; index++) {
        if (menu_presets[index].family == rig->view.model.variant->family &&
            strcmp(menu_presets[index].sentence, preset_find(name)->description) == 0) {
            rig_press(rig, menu_presets[index].sentence, (int)index);
        }
    }
    assert_int_equal(rig->view.overlay.kind, OVERLAY_NONE);
}

static void the_convolvers_menu_has_every_preset_that_it_can_play(void **state)
{
    (void)state;
    Rig *rig = rig_open(URI_STEREO, 0.5);
    rig_press(rig, "factory presets", 0);
    for (size_t index = 0; preset_at(index); index++) {
        assert_true(rig_has_spot(rig, preset_at(index)->description));
    }
    for (const Spot *spot = rig->view.spots; spot < rig->view.spots + rig->view.spot_count;
         spot++) {
        assert_true(spot->box.x >= 0 && spot->box.x + spot->box.width <= VIEW_WIDTH);
    }
    rig_type(rig, "", KEY_ESCAPE);
    model_set(&rig->view.model, CONVOLVER_REVERSE, 1);
    model_set(&rig->view.model, CONVOLVER_MAX_DELAY, 20);
    preset_choose(rig, "room-hall");
    assert_string_equal(rig->loaded, "/lv2/firtree.lv2/room-hall.txt");
    assert_true(rig->ports[CONVOLVER_REVERSE] == 0 && rig->ports[CONVOLVER_MAX_DELAY] == 20);
    rig_close(rig);

    rig = rig_open(URI_MONO, 0.5);
    rig_press(rig, "factory presets", 0);
    assert_false(rig_has_spot(rig, preset_find("crossfeed-light")->description));
    rig_close(rig);
}

static void an_equalisers_preset_sets_every_band(void **state)
{
    (void)state;
    Rig *rig = rig_open(URI_EQ_MONO, 0.5);
    model_set(&rig->view.model, BAND_PORT(7, FIELD_GAIN), 9);
    preset_choose(rig, "eq-warm");
    const float shelves[] = {2, 300, 2, 0.5F, 3, 3000, -2, 0.5F};
    assert_memory_equal(&rig->ports[BAND_PORT(0, 0)], shelves, sizeof shelves);
    assert_true(rig->ports[EQUALISER_GAIN] == -2 && rig->ports[BAND_PORT(7, FIELD_GAIN)] == 0);
    assert_int_equal(rig->loads, 0);
    rig_press(rig, "factory presets", 0);
    assert_false(rig_has_spot(rig, preset_find("room-hall")->description));
    rig_close(rig);
}

static void the_curve_is_dim_while_bypassed(void **state)
{
    (void)state;
    for (size_t index = 0; index < 2; index++) {
        Rig *rig = rig_open(both[index], 2);
        rig_send_filter(rig, (const float[]){1}, 1);
        const Colour ink = index ? COLOUR_TEXT : COLOUR_ACCENT;
        const Box area = rig->view.curve.area;
        assert_true(rig_count(rig, area, ink) > 400);
        rig_point_at_port(rig, PORT_ENABLED);
        rig_click(rig, BUTTON_LEFT);
        assert_int_equal(rig_count(rig, area, ink), 0);
        rig_close(rig);
    }
}

static void the_pointers_place_is_told_and_follows_it(void **state)
{
    (void)state;
    for (size_t index = 0; index < 2; index++) {
        Rig *rig = rig_open(both[index], 2);
        rig_send_filter(rig, (const float[]){1}, 1);
        const Plot plot = rig->view.curve;
        const Box row = {plot.box.x, plot.box.y, 200, 28};
        assert_int_equal(rig_count(rig, row, COLOUR_TEXT), 0);
        view_move(&rig->view, 2 * plot_x(&plot, 700), 2 * plot_y(&plot, 3), false);
        rig_paint(rig);
        assert_true(rig_count(rig, row, COLOUR_TEXT) > 50);
        view_move(&rig->view, 2 * plot_x(&plot, 710), 2 * plot_y(&plot, 3), false);
        assert_true(rig->view.stale);
        rig_paint(rig);
        view_move(&rig->view, -1, -1, false);
        assert_true(rig->view.stale);
        rig_paint(rig);
        assert_int_equal(rig_count(rig, row, COLOUR_TEXT), 0);
        rig_close(rig);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(meters_follow_the_peaks_and_hold_a_clip),
        cmocka_unit_test(a_stopped_plugin_is_seldom_asked_and_its_meters_come_to_rest),
        cmocka_unit_test(a_refresh_gives_what_a_whole_painting_gives),
        cmocka_unit_test(a_loud_filter_gets_a_button_that_normalises),
        cmocka_unit_test(the_loaders_word_on_loudness_is_not_shown_as_well),
        cmocka_unit_test(the_convolvers_menu_has_every_preset_that_it_can_play),
        cmocka_unit_test(an_equalisers_preset_sets_every_band),
        cmocka_unit_test(the_curve_is_dim_while_bypassed),
        cmocka_unit_test(the_pointers_place_is_told_and_follows_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
