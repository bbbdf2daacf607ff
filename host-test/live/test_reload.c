/* The live client follows its files. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "host-test/live/rig.h"
#include "tests/support/scratch.h"

enum { STRETCH = 3 * ROOM_TAPS, LONGER_THAN_SETTLING = RATE * 2 / 5 };

static void recording_begin(const char *path)
{
    live_start(WORDS(path));
    rig_start(unique("live"), 1, 1);
    rig_run(STRETCH);
}

static void recording_end_with_swap(const Room *before, const Room *after)
{
    assert_contains(live_await("loaded"), "\"reason\":\"saved\"");
    live_await_swap();
    rig_run(STRETCH);
    assert_swap(rig_stop(), before, after);
    live_stop();
}

static void a_save_by_rename_is_heard(void **state)
{
    (void)state;
    const Room before = room_make("renamed.wav", 1);
    const Room after = room_make("renamed.tmp", 2);
    recording_begin(before.path);
    assert_int_equal(rename(after.path, before.path), 0);
    recording_end_with_swap(&before, &after);
}

static void a_save_of_an_included_file_is_heard(void **state)
{
    (void)state;
    const Room before = room_make("parts/included.wav", 3);
    recording_begin(scratch_text("outer.conf", "/convolver/new 1 1 64 4096\n"
                                               "/impulse/read 1 1 1 0 0 0 1 parts/included.wav\n"));
    const Room after = room_make("parts/included.wav", 4);
    recording_end_with_swap(&before, &after);
}

/* Any first part of a list of numbers is a filter too, so only the open file gives it away. */
static void a_file_is_left_until_its_writer_closes_it(void **state)
{
    (void)state;
    const Room before = {.taps = {0.5F, 0.25F, 0.125F}};
    const Room after = {.taps = {0.125F, -0.25F, 0.5F, 0.75F}};
    const char *path = scratch_text("slow.txt", "0.5\n0.25\n0.125\n0\n");
    recording_begin(path);
    FILE *file = fopen(path, "we");
    assert_non_null(file);
    fputs("0.125\n-0.25\n", file);
    fflush(file);
    rig_run(LONGER_THAN_SETTLING);
    fputs("0.5\n0.75\n", file);
    fclose(file);
    recording_end_with_swap(&before, &after);
}

static void broken_files_leave_the_old_filter_playing(void **state)
{
    (void)state;
    const Room room = room_make("broken.wav", 5);
    size_t size = 0;
    char *bytes = file_read(room_make("other.wav", 6).path, &size);
    recording_begin(room.path);
    const size_t cuts[] = {size / 2, 30, 0};
    for (size_t index = 0; index < 3; index++) {
        scratch_write("broken.wav", bytes, cuts[index]);
        const char *error = live_await("error");
        assert_contains(error, "broken.wav");
        assert_contains(error, "\"fatal\":false");
    }
    free(bytes);
    unlink(room.path);
    live_await("error");
    assert_contains(live_ask("load %s", scratch_path("absent.wav")), "\"ok\":false");
    rig_run(STRETCH);
    assert_contains(live->err, "the old filter plays on");
    const Room mended = room_make("broken.wav", 7);
    recording_end_with_swap(&room, &mended);
}

static void an_include_that_was_missing_is_awaited(void **state)
{
    (void)state;
    live_start(WORDS(scratch_text("main.txt", "Preamp: -3 dB\n")));
    scratch_text("main.txt", "Preamp: -3 dB\nInclude: later.txt\n");
    assert_contains(live_await("error"), "main.txt:2");
    scratch_text("later.txt", "Filter: ON PK Fc 100 Hz Gain 3 dB Q 1\n");
    assert_true(json_field(live_await("loaded"), "taps") > 100);
    live_stop();
}

static void links_and_folders_may_be_replaced(void **state)
{
    (void)state;
    scratch_text("one/taps.txt", "1\n0.5\n");
    scratch_text("two/taps.txt", "1\n0.5\n0.5\n");
    assert_int_equal(symlink("one", scratch_path("current")), 0);
    assert_int_equal(symlink("two", scratch_path("next")), 0);
    live_start(WORDS(scratch_path("current/taps.txt")));
    assert_int_equal(rename(scratch_path("next"), scratch_path("current")), 0);
    assert_int_equal(json_field(live_await("loaded"), "taps"), 3);
    scratch_text("two/taps.txt", "1\n0.5\n0.5\n0.5\n");
    assert_int_equal(json_field(live_await("loaded"), "taps"), 4);
    live_stop();
}

static void the_watch_moves_to_a_file_that_is_loaded(void **state)
{
    (void)state;
    live_start(WORDS(scratch_text("first.txt", "1\n0.5\n")));
    assert_contains(live_ask("load '%s'", scratch_text("the second.txt", "1\n0.5\n")), "true");
    sleep_seconds(0.3); /* in which a needless reload would come */
    scratch_text("first.txt", "broken\n");
    scratch_text("the second.txt", "1\n0.5\n0.5\n");
    const char *loaded = live_await("loaded");
    assert_contains(loaded, "the second.txt");
    assert_int_equal(json_field(loaded, "taps"), 3);
    kill(live->id, SIGHUP);
    assert_contains(live_await("loaded"), "\"reason\":\"signal\"");
    live_stop();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(a_save_by_rename_is_heard, rig_teardown),
        cmocka_unit_test_teardown(a_save_of_an_included_file_is_heard, rig_teardown),
        cmocka_unit_test_teardown(a_file_is_left_until_its_writer_closes_it, rig_teardown),
        cmocka_unit_test_teardown(broken_files_leave_the_old_filter_playing, rig_teardown),
        cmocka_unit_test_teardown(an_include_that_was_missing_is_awaited, rig_teardown),
        cmocka_unit_test_teardown(links_and_folders_may_be_replaced, rig_teardown),
        cmocka_unit_test_teardown(the_watch_moves_to_a_file_that_is_loaded, rig_teardown),
    };
    return cmocka_run_group_tests(tests, server_start, server_stop);
}
