/* The live client's samples on a real JACK server, directly and through PortAudio. */
#include <signal.h>
#include <stdlib.h>

#include "host-test/live/rig.h"
#include "tests/support/reference.h"

enum { STRETCH = 3 * ROOM_TAPS };

typedef struct {
    const char *name;
    unsigned first_port;
} BackendCase;

static const BackendCase jack = {"jack", 1};
#ifdef FIRTREE_HAVE_PORTAUDIO
static const BackendCase portaudio = {"portaudio", 0};
#endif

static void recording_begin(const BackendCase *backend, const Room *room, unsigned period)
{
    server_set_period(period);
    live_start(WORDS(room->path, "--backend", backend->name));
    rig_start(backend == &jack ? unique("live") : "PortAudio", 1, backend->first_port);
    rig_run(STRETCH + 2 * period);
}

static void nulls_at_each_period(void **state)
{
    const Room room = room_make("room.wav", 1);
    static const unsigned periods[] = {16, 48, 64, 1024};
    for (size_t index = 0; index < 4; index++) {
        recording_begin(*state, &room, periods[index]);
        assert_filtered(rig_stop(), 0, &room, 0);
        live_stop();
    }
}

static void nulls_across_changes_of_period(void **state)
{
    const Room room = room_make("room.wav", 2);
    recording_begin(*state, &room, 64);
    static const char *const periods[] = {"1024", "16", "256"};
    for (size_t index = 0; index < 3; index++) {
        Process *tool = process_run(WORDS("jack_bufsize", periods[index]), NULL, PATIENCE);
        const int status = tool->status;
        process_free(tool);
        assert_int_equal(status, 0);
        await(json_field(live_await("loaded"), "period") == strtod(periods[index], NULL));
        live_await_swap();
        rig_run(ROOM_TAPS);
    }
    assert_filtered(rig_stop(), 0, &room, 0);
    live_stop();
}

static void a_swap_fades_between_two_true_outputs(void **state)
{
    const Room before = room_make("before.wav", 3);
    const Room after = room_make("after.wav", 4);
    recording_begin(*state, &before, 48);
    assert_contains(live_ask("load %s", after.path), "\"ok\":true");
    live_await_swap();
    rig_run(STRETCH);
    assert_swap(rig_stop(), &before, &after);
    live_stop();
}

static void nulls_across_xruns_and_freewheeling(void **state)
{
    const Room room = room_make("room.wav", 5);
    recording_begin(*state, &room, 64);
    kill(live->id, SIGSTOP);
    sleep_seconds(0.1);
    kill(live->id, SIGCONT);
    rig_run(ROOM_TAPS);
    assert_int_equal(jack_set_freewheel(server_handle(), 1), 0);
    rig_run(STRETCH);
    assert_int_equal(jack_set_freewheel(server_handle(), 0), 0);
    rig_run(STRETCH);
    assert_filtered(rig_stop(), 0, &room, 0);
    assert_true(json_field(live_ask("status"), "xruns") > 0);
    live_stop();
}

static void the_delay_is_the_one_that_is_told(void **state)
{
    (void)state;
    const Room room = room_make("room.wav", 6);
    server_set_period(16);
    const size_t delay =
        (size_t)json_field(live_start(WORDS(room.path, "--max-delay", "10ms")), "delay");
    assert_in_range(delay, 1, RATE / 100);
    rig_start(unique("live"), 1, 1);
    rig_run(STRETCH);
    assert_filtered(rig_stop(), 0, &room, delay);
    live_stop();
}

static void threads_share_the_outputs(void **state)
{
    (void)state;
    const Room room = room_make("room.wav", 7);
    server_set_period(64);
    const char *started = live_start(WORDS(room.path, "--channels", "2", "--threads", "8"));
    assert_int_equal(json_field(started, "threads"), 2);
    rig_start(unique("live"), 2, 1);
    rig_run(STRETCH);
    const Recording *recording = rig_stop();
    assert_filtered(recording, 0, &room, 0);
    assert_filtered(recording, 1, &room, 0);
    live_stop();
}

static void wet_and_bypass_reach_the_sound(void **state)
{
    (void)state;
    const Room room = room_make("room.wav", 8);
    Room quieter = room;
    for (size_t tap = 0; tap < ROOM_TAPS; tap++) {
        quieter.taps[tap] /= 10;
    }
    const Room wire = {.taps = {1}};
    const struct {
        const char *command;
        const Room *result;
    } cases[] = {{"wet -20", &quieter}, {"bypass on", &wire}};
    for (size_t index = 0; index < 2; index++) {
        recording_begin(&jack, &room, 64);
        live_ask("%s", cases[index].command);
        rig_run(STRETCH);
        assert_swap(rig_stop(), &room, cases[index].result);
        live_stop();
    }
}

#ifdef FIRTREE_HAVE_PORTAUDIO
static void the_devices_delay_follows_the_period(void **state)
{
    (void)state;
    const Room room = room_make("room.wav", 9);
    /* PortAudio cuts periods over 1024, and hides every period behind a fixed one. */
    const char *const *const commands[] = {
        WORDS(room.path, "--backend", "portaudio"),
        WORDS(room.path, "--backend", "portaudio", "--period", "100"),
    };
    for (size_t index = 0; index < 2; index++) {
        server_set_period(2048);
        const double fresh = json_field(live_start(commands[index]), "delay");
        live_stop();
        server_set_period(1024);
        assert_below(json_field(live_start(commands[index]), "delay"), fresh);
        server_set_period(2048);
        assert_int_equal(json_field(live_await("loaded"), "delay"), fresh);
        live_stop();
    }
}

static void a_budget_that_the_period_outgrows_is_warned_of(void **state)
{
    (void)state;
    const Room room = room_make("room.wav", 10);
    server_set_period(16);
    const char *started =
        live_start(WORDS(room.path, "--backend", "portaudio", "--max-delay", "10ms"));
    assert_true(json_field(started, "plan_delay") > 0);
    server_set_period(1024);
    assert_contains(live_await("warning"), "more than --max-delay");
    assert_int_equal(json_field(live_await("loaded"), "plan_delay"), 0);
    assert_contains(live_ask("load %s", room_make("next.wav", 11).path), "\"ok\":true");
    server_set_period(16);
    await(json_field(live_await("loaded"), "delay") <= RATE / 100.0);
    live_stop();
}
#endif

#define ON(backend, test)                                                                          \
    {                                                                                              \
#test " on " #backend, test, NULL, rig_teardown, (void *)&(backend)                        \
    }

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON(jack, nulls_at_each_period),
        ON(jack, nulls_across_changes_of_period),
        ON(jack, a_swap_fades_between_two_true_outputs),
        ON(jack, nulls_across_xruns_and_freewheeling),
        ON(jack, the_delay_is_the_one_that_is_told),
        ON(jack, threads_share_the_outputs),
        ON(jack, wet_and_bypass_reach_the_sound),
#ifdef FIRTREE_HAVE_PORTAUDIO
        ON(portaudio, nulls_at_each_period),
        ON(portaudio, nulls_across_changes_of_period),
        ON(portaudio, a_swap_fades_between_two_true_outputs),
        ON(portaudio, the_devices_delay_follows_the_period),
        ON(portaudio, a_budget_that_the_period_outgrows_is_warned_of),
#endif
    };
    return cmocka_run_group_tests(tests, server_start, server_stop);
}
