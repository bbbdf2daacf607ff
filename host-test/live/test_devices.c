/* PortAudio on an ALSA device that swallows its output and has no clock. No JACK server runs. */
#include <stdio.h>
#include <stdlib.h>

#include "host-test/live/rig.h"

static int setup(void **state)
{
    (void)state;
    server_isolate("pcm.sink { type null }\npcm.sink2 { type null }\n");
    return 0;
}

static void devices_are_listed_and_found(void **state)
{
    (void)state;
    const Room room = room_make("room.wav", 1);
    const Process *result = firtree_run(WORDS("run", "--list-devices"));
    assert_int_equal(result->status, 0);
    assert_contains(result->out, "sink2 (ALSA)");
    assert_string_equal(result->err, "");
    assert_contains(firtree_run(WORDS("latency", "--list-devices", "--json"))->out,
                    "\"name\":\"sink2\"");
    assert_contains(firtree_run(WORDS("run", room.path, "--device", "sin"))->err, "2 devices");
    result = firtree_run(WORDS("run", room.path, "--device", "999"));
    assert_int_equal(result->status, 1);
    assert_contains(result->err, "device '999'; see --list-devices");
}

static void rate_and_period_are_the_users(void **state)
{
    (void)state;
    const char *started = live_start(WORDS(room_make("room.wav", 1).path, "--device", "sink",
                                           "--rate", "96000", "--period", "100"));
    assert_int_equal(json_field(started, "rate"), 96000);
    assert_int_equal(json_field(started, "period"), 100);
    assert_in_range(json_field(started, "taps"), 2 * ROOM_TAPS, 3 * ROOM_TAPS);
    live_stop();
}

static const char *budget_start(const Room *room, unsigned budget)
{
    char frames[16];
    snprintf(frames, sizeof frames, "%u", budget);
    return live_start(
        WORDS(room->path, "--device", "sink", "--rate", "48000", "--max-delay", frames));
}

static void the_budget_covers_the_device_and_the_plan(void **state)
{
    (void)state;
    const Room room = room_make("room.wav", 1);
    double last_period = 0;
    for (unsigned budget = 100; budget <= 10000; budget *= 10) {
        const char *started = budget_start(&room, budget);
        const double period = json_field(started, "period");
        const double device = json_field(started, "device_delay");
        assert_true(period > last_period && device >= period);
        assert_int_equal(json_field(started, "delay"), device + json_field(started, "plan_delay"));
        assert_below(json_field(started, "delay"), budget + 1);
        last_period = period;
        live_stop();
    }
}

static void the_least_delay_that_is_named_can_be_had(void **state)
{
    (void)state;
    const Room room = room_make("room.wav", 1);
    const Process *result = firtree_run(
        WORDS("run", room.path, "--device", "sink", "--rate", "48000", "--max-delay", "3"));
    assert_int_equal(result->status, 1);
    static const char words[] = "the least possible is ";
    assert_contains(result->err, words);
    const unsigned least = (unsigned)strtoul(strstr(result->err, words) + strlen(words), NULL, 10);
    assert_int_equal(json_field(budget_start(&room, least), "delay"), least);
    live_stop();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(devices_are_listed_and_found, live_teardown),
        cmocka_unit_test_teardown(rate_and_period_are_the_users, live_teardown),
        cmocka_unit_test_teardown(the_budget_covers_the_device_and_the_plan, live_teardown),
        cmocka_unit_test_teardown(the_least_delay_that_is_named_can_be_had, live_teardown),
    };
    return cmocka_run_group_tests(tests, setup, NULL);
}
