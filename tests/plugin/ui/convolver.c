/* The convolver's second file, and the menus that say what a file does not. */
#include <string.h>

#include "plugin/ui/file_row.h"
#include "tests/plugin/ui/rig.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

static void the_second_file_is_folded_away_until_it_is_used(void **state)
{
    (void)state;
    const char *first = scratch_text("cabs/1.wav", "1");
    const char *second = scratch_text("cabs/2.wav", "1");
    const char *third = scratch_text("cabs/3.wav", "1");
    Rig *rig = rig_open(URI_MONO, 1);
    rig_send_file(rig, first);
    assert_false(rig_has_spot(rig, "share of the second") || rig_has_spot(rig, "Takes the bass"));
    rig_press(rig, "a low cut", 0);
    rig_press(rig, "next second file", 1);
    assert_true(rig->slot == FILE_B && strcmp(rig->loaded, second) == 0);
    rig_send_path(rig, FILE_B, second);
    rig_press(rig, "a low cut", 0);
    assert_true(rig_has_spot(rig, "share of the second") && !rig_has_spot(rig, "Takes the bass"));

    rig_press(rig, "next second file", 1);
    assert_true(rig->slot == FILE_B && strcmp(rig->loaded, third) == 0);
    rig_press(rig, "next filter", 1);
    assert_true(rig->slot == FILE_A && strcmp(rig->loaded, second) == 0);
    rig_press(rig, "Opens a second file", FILE_B);
    rig_type(rig, "", KEY_UP);
    rig_type(rig, "", KEY_ENTER);
    assert_true(rig->slot == FILE_B && strcmp(rig->loaded, second) == 0);
    rig_type(rig, "", KEY_ESCAPE);
    rig_press(rig, "Unloads the second", FILE_B);
    assert_true(rig->slot == FILE_B && !rig->loaded[0]);

    rig_press(rig, "next filter", 1);
    model_apply_preset(&rig->view.model, &menu_presets[0]);
    assert_true(rig->slot == FILE_B && !rig->loaded[0]);
    rig_close(rig);
}

/* The pixels of a colour on a plot's line for this gain. */
static int count_at_gain(Rig *rig, double decibels, Colour colour)
{
    const Plot *plot = &rig->view.curve;
    return rig_count(rig, (Box){plot->area.x, plot_y(plot, decibels) - 2, plot->area.width, 4},
                     colour);
}

static void both_files_are_drawn_beside_their_blend(void **state)
{
    (void)state;
    static const float taps[] = {10, 0.5F, 0.75F};
    static Response parts;
    const firtree_path paths[] = {{0, 0, &taps[0], 1}, {0, 1, &taps[1], 1}};
    assert_true(response_measure(&(firtree_filter){sizeof(firtree_filter), 1, 2, paths, 2, 0},
                                 48000, &parts));
    Rig *rig = rig_open(URI_MONO, 3);
    rig_send_filter(rig, &taps[2], 1);
    rig_send_data(rig, rig->view.model.uris.parts, &parts, response_size(&parts));
    assert_true(count_at_gain(rig, 20, file_styles[FILE_A].colour) > 500);
    assert_true(count_at_gain(rig, -2.5, COLOUR_ACCENT) > 500);
    assert_true(count_at_gain(rig, -6.02, file_styles[FILE_B].colour) > 500);
    rig_send_data(rig, rig->view.model.uris.parts, &parts, 0);
    assert_int_equal(rig_count(rig, rig->view.box, file_styles[FILE_B].colour), 0);
    rig_close(rig);
}

static void only_what_a_file_leaves_open_is_asked(void **state)
{
    (void)state;
    static Status status = {.state = STATUS_FAILED, .rate = 48000, .error = "a.txt: which?"};
    Rig *rig = rig_open(URI_MATRIX_8, 1);
    for (int open = CONVOLVER_FILE_RATE; open <= CONVOLVER_SHELVES; open++) {
        status.questions =
            (Questions){.open = question_of((uint32_t)open), .devices = "Speakers\nUSB DAC\n"};
        rig_send_data(rig, rig->view.model.uris.status, &status, sizeof status);
        for (int port = CONVOLVER_FILE_RATE; port <= CONVOLVER_SHELVES; port++) {
            const char *hint = model_control(&rig->view.model, port)->description;
            assert_int_equal(rig_has_spot(rig, hint), port <= open); /* as those before are set */
        }
        rig_point_at_port(rig, open);
        rig_click(rig, BUTTON_LEFT);
        rig_press(rig, "", 2);
        assert_true(rig->ports[open] == 2);
    }
    char name[DEVICE_BYTES];
    assert_true(model_name_choice(&rig->view.model, CONVOLVER_DEVICE, 2, name));
    assert_string_equal(name, "USB DAC");
    assert_false(model_name_choice(&rig->view.model, CONVOLVER_DEVICE, 3, name));
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_second_file_is_folded_away_until_it_is_used),
        cmocka_unit_test(both_files_are_drawn_beside_their_blend),
        cmocka_unit_test(only_what_a_file_leaves_open_is_asked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
