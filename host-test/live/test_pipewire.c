/* The live client on a private PipeWire server. To be run through pw-jack, with the path of the
 * server's configuration as its argument. */
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "host-test/live/rig.h"
#include "tests/support/scratch.h"

/* PipeWire does not wait for a client that is late, so a busy machine spoils some recordings. */
enum { ATTEMPTS = 20 };

static const char CLIENT_CONFIGURATION[] =
    "context.properties = { support.dbus = false log.level = 0 }\n"
    "context.spa-libs = { support.* = support/libspa-support }\n"
    "context.modules = [ { name = libpipewire-module-protocol-native }\n"
    "  { name = libpipewire-module-client-node } { name = libpipewire-module-metadata } ]\n";

static const char *configuration;
static Process *pipewire;

static int setup(void **state)
{
    (void)state;
    server_isolate("");
    unsetenv("JACK_DEFAULT_SERVER");
    scratch_text("jack.conf", CLIENT_CONFIGURATION);
    scratch_text("client.conf", CLIENT_CONFIGURATION);
    setenv("PIPEWIRE_CONFIG_DIR", scratch_folder(), 1);
    setenv("PIPEWIRE_RUNTIME_DIR", scratch_folder(), 1);
    setenv("XDG_RUNTIME_DIR", scratch_folder(), 1);
    pipewire = process_start(WORDS("pipewire", "-c", configuration), NULL);
    const char *socket = scratch_path("pipewire-0");
    await(access(socket, F_OK) == 0);
    return 0;
}

static int teardown(void **state)
{
    server_stop(state);
    process_free(pipewire);
    return 0;
}

static void clock_set(const char *key, const char *value)
{
    process_free(process_run(WORDS("pw-metadata", "-n", "settings", "0", key, value), NULL, 60));
}

static void it_nulls_across_a_change_of_quantum(void **state)
{
    (void)state;
    const Room room = room_make("room.wav", 1);
    double error = 0;
    for (int attempt = 0; attempt < ATTEMPTS && !(error < NULL_DB); attempt++) {
        clock_set("clock.force-quantum", "1024");
        assert_contains(live_start(WORDS(room.path)), "\"backend\":\"jack\"");
        rig_start(unique("live"), 1, 1);
        rig_run(3 * ROOM_TAPS);
        clock_set("clock.force-quantum", "2048");
        await(json_field(live_await("loaded"), "period") == 2048);
        live_await_swap();
        rig_run(3 * ROOM_TAPS);
        error = filtered_error_db(rig_stop(), 0, &room, 0);
        live_stop();
    }
    assert_below(error, NULL_DB);
}

static void the_delay_is_measured_as_reported(void **state)
{
    (void)state;
    const Room spike = {.taps = {[0] = 1, [700] = 2}};
    const char *path = wav_write("spike.wav", spike.taps, ROOM_TAPS, 1);
    clock_set("clock.force-quantum", "1024");
    /* On a busy machine, PipeWire now and then fails to close the loop. Only a run that
     * measured nothing is tried again, and never one with a wrong figure. */
    const Process *result = NULL;
    for (int attempt = 0; attempt < 3 && !(result && strstr(result->out, "\"added\":"));
         attempt++) {
        live_start(WORDS(path, "--peak-latency"));
        result = firtree_run(
            WORDS("latency", "--through", unique("live"), "--length", "0.3s", "--json"));
        live_stop();
    }
    assert_int_equal(json_field(result->out, "added"), 700);
    assert_int_equal(json_field(result->out, "reported"), 700);
}

static void a_change_of_rate_reloads_the_filter(void **state)
{
    (void)state;
    const Room room = room_make("rate.wav", 2);
    live_start(WORDS(room.path));
    clock_set("clock.force-rate", "96000");
    await(strstr(live_await("loaded"), "\"reason\":\"rate\""));
    const char *status = live_ask("status");
    assert_int_equal(json_field(status, "rate"), 96000);
    assert_in_range(json_field(status, "taps"), 2 * ROOM_TAPS, 2 * ROOM_TAPS + 500);

    unlink(room.path);
    live_await("error");
    clock_set("clock.force-rate", "48000");
    await(strstr(live_await("loaded"), "\"reason\":\"rate\""));
    assert_in_range(json_field(live_ask("status"), "taps"), ROOM_TAPS, ROOM_TAPS + 500);
    live_stop();
}

#ifdef FIRTREE_HAVE_PORTAUDIO
static int do_nothing(jack_nframes_t frames, void *user)
{
    (void)frames, (void)user;
    return 0;
}

static void portaudio_follows_a_change_of_rate(void **state)
{
    (void)state;
    jack_client_t *card = server_open_client("card");
    jack_port_register(card, "in", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);
    jack_port_register(card, "out", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0);
    jack_set_process_callback(card, do_nothing, NULL);
    assert_int_equal(jack_activate(card), 0);
    const char *started =
        live_start(WORDS(room_make("room.wav", 3).path, "--device", unique("card")));
    assert_int_equal(json_field(started, "rate"), RATE);
    clock_set("clock.force-rate", "96000");
    await(strstr(live_await("loaded"), "\"reason\":\"rate\""));
    const char *status = live_ask("status");
    assert_int_equal(json_field(status, "rate"), 96000);
    assert_in_range(json_field(status, "taps"), 2 * ROOM_TAPS, 2 * ROOM_TAPS + 500);
    live_stop();
    clock_set("clock.force-rate", "48000");
    jack_client_close(card);
}
#endif

static void it_exits_when_pipewire_does(void **state)
{
    server_stop(state);
    live_start(WORDS(room_make("room.wav", 1).path));
    process_stop(pipewire, SIGTERM, PATIENCE);
    assert_int_equal(process_wait(live, PATIENCE), 1);
    assert_contains(live->err, "the JACK server has stopped");
}

int main(int argc, char **argv)
{
    configuration = argv[argc - 1];
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(it_nulls_across_a_change_of_quantum, rig_teardown),
        cmocka_unit_test_teardown(the_delay_is_measured_as_reported, rig_teardown),
        cmocka_unit_test_teardown(a_change_of_rate_reloads_the_filter, rig_teardown),
#ifdef FIRTREE_HAVE_PORTAUDIO
        cmocka_unit_test_teardown(portaudio_follows_a_change_of_rate, rig_teardown),
#endif
        cmocka_unit_test_teardown(it_exits_when_pipewire_does, rig_teardown),
    };
    return cmocka_run_group_tests(tests, setup, teardown);
}
