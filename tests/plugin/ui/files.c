/* The window's ways to a file, and what it says when one fails. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/plugin/ui/rig.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

static const char *const in_order[] = {"irs/take 2.WAV", "irs/Take 10.wav", "irs/z\xE9.irs",
                                       "irs/зал.txt"};

static int folder_make(void **state)
{
    (void)state;
    for (size_t index = 0; index < 4; index++) {
        scratch_text(in_order[index], "1");
    }
    scratch_text("irs/._take 2.WAV", "1");
    scratch_text("irs/cover.jpg", "1");
    scratch_text("irs/more.wav/inner.wav", "1");
    return mkfifo(scratch_path("irs/pipe.wav"), 0600) || setenv("HOME", scratch_folder(), 1);
}

static int rig_make(void **state)
{
    *state = rig_open("urn:firtree:mono", 1);
    return 0;
}

static int rig_end(void **state)
{
    rig_close(*state);
    return 0;
}

/* The plugin never confirms a file here, as if each had failed. */
static void steps_go_round_the_folder_that_a_link_leads_to(void **state)
{
    Rig *rig = *state;
    const char *link = scratch_path("session/take 2.WAV");
    assert_int_equal(symlink(scratch_path("%s", in_order[0]), link), 0);
    rig_send_file(rig, link);
    for (size_t step = 1; step <= 4; step++) {
        rig_press(rig, "next filter", 1);
        assert_string_equal(rig->loaded, scratch_path("%s", in_order[step % 4]));
        rig_send_file(rig, link);
    }
    for (size_t step = 4; step-- > 0;) {
        rig_press(rig, "previous filter", -1);
        assert_string_equal(rig->loaded, scratch_path("%s", in_order[step]));
    }
    rig_press(rig, "Unloads", 0);
    assert_string_equal(rig->loaded, "");
}

static void steps_survive_missing_files(void **state)
{
    Rig *rig = *state;
    rig_send_file(rig, scratch_path("irs/take 5.wav"));
    rig_press(rig, "next filter", 1);
    assert_string_equal(rig->loaded, scratch_path("%s", in_order[1]));
    rig_send_file(rig, "/no such folder/a.wav");
    rig_press(rig, "next filter", 1);
    assert_int_equal(rig->loads, 1);
    assert_string_equal(rig->view.model.notice, "/no such folder: No such file or directory");
    assert_true(rig_count(rig, (Box){0, 50, VIEW_WIDTH, 60}, COLOUR_ERROR) > 20);
}

static LV2UI_Request_Value_Status request_answer(LV2UI_Feature_Handle handle, LV2_URID key,
                                                 LV2_URID type, const LV2_Feature *const *features)
{
    (void)features;
    const Rig *rig = handle;
    assert_string_equal(rig->uris[key], "urn:firtree:file");
    assert_string_equal(rig->uris[type], "http://lv2plug.in/ns/ext/atom#Path");
    return mock_type(LV2UI_Request_Value_Status);
}

static void the_hosts_dialog_comes_first(void **state)
{
    Rig *rig = *state;
    rig->request = (LV2UI_Request_Value){rig, request_answer};
    will_return(request_answer, LV2UI_REQUEST_VALUE_SUCCESS);
    rig_press(rig, "Opens a filter", 0);
    assert_int_equal(rig->view.overlay.kind, OVERLAY_NONE);
    will_return(request_answer, LV2UI_REQUEST_VALUE_ERR_UNSUPPORTED);
    rig_press(rig, "Opens a filter", 0);
    assert_int_equal(rig->view.overlay.kind, OVERLAY_CHOOSER);
}

static void the_chooser_serves_where_the_host_has_none(void **state)
{
    Rig *rig = *state;
    rig_press(rig, "Opens a filter", 0);
    rig_point(rig, "", 0);
    rig_double_click(rig); /* into irs, and no further */
    assert_string_equal(rig->view.overlay.folder.path, scratch_path("irs"));
    assert_int_equal(rig->view.overlay.folder.count, 5);
    rig_press(rig, "", 2);
    assert_string_equal(rig->loaded, scratch_path("%s", in_order[1]));

    rig_press(rig, "Opens a filter", 0);
    rig_press(rig, "whatever their extension", 2);
    rig_type(rig, "C", KEY_ENTER);
    assert_string_equal(rig->loaded, scratch_path("irs/cover.jpg"));
}

static void a_long_folder_scrolls_to_its_end(void **state)
{
    Rig *rig = *state;
    for (int index = 0; index < 300; index++) {
        char name[32];
        snprintf(name, sizeof name, "many/%d.wav", index);
        scratch_text(name, "1");
    }
    rig_send_file(rig, scratch_path("many/150.wav"));
    rig_press(rig, "150.wav", 0);
    rig_point(rig, "", 150);
    rig_click(rig, BUTTON_WHEEL_DOWN);
    rig_point(rig, "", 0); /* the thumb */
    rig_drag(rig, 0, -400, false);
    rig_press(rig, "", 299);
    assert_string_equal(rig->loaded, scratch_path("many/299.wav"));
}

static void the_longest_messages_can_be_read_to_their_end(void **state)
{
    Rig *rig = *state;
    static Status status = {.state = STATUS_FAILED, .rate = 48000, .warnings = "The last words"};
    memset(status.error, 'W', sizeof status.error - 1);
    rig_send_data(rig, rig->view.model.uris.status, &status, sizeof status);
    rig_press(rig, "messages in full", 0);
    const Box card = {100, 60, 640, 400};
    assert_true(rig_count(rig, card, COLOUR_ERROR) > 1000);
    assert_int_equal(rig_count(rig, card, COLOUR_WARNING), 0);
    view_move(&rig->view, 400, 300, false);
    for (int notch = 0; notch < 30; notch++) {
        view_press(&rig->view, BUTTON_WHEEL_DOWN, 0);
    }
    rig_paint(rig);
    assert_true(rig_count(rig, card, COLOUR_WARNING) > 10);
}

#define RIG_TEST(name) cmocka_unit_test_setup_teardown(name, rig_make, rig_end)

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(steps_go_round_the_folder_that_a_link_leads_to),
        RIG_TEST(steps_survive_missing_files),
        RIG_TEST(the_hosts_dialog_comes_first),
        RIG_TEST(the_chooser_serves_where_the_host_has_none),
        RIG_TEST(a_long_folder_scrolls_to_its_end),
        RIG_TEST(the_longest_messages_can_be_read_to_their_end),
    };
    return cmocka_run_group_tests(tests, folder_make, NULL);
}
