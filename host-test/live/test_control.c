/* The live client's commands, status line, ports and ways of ending. */
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "host-test/live/rig.h"
#include "tests/support/scratch.h"

static const char *wire(void)
{
    return wav_write("wire.wav", (const float[]){1}, 1, 1);
}

static bool port_exists(const char *name)
{
    return jack_port_by_name(server_handle(), name) != NULL;
}

static void each_command_gets_one_line(void **state)
{
    (void)state;
    static const char *const talk[][2] = {
        {"wet -6.5\n", "ok"},
        {"\n  BYPASS   on \r\n", "ok"},
        {"status\n", "wet -6.5 dB, bypass on"},
        {"wet -inf\n", "ok"},
        {"wet loud\n", "error: wet takes a number"},
        {"wet nan\n", "error: wet takes a number"},
        {"bypass\n", "error: bypass takes on or off"},
        {"load\n", "error: load takes"},
        {"load /absent/\033[2Jroom.wav\n", "error: /absent/?[2Jroom.wav"},
        {"quit now\n", "error: quit takes nothing"},
        {"dance\n", "error: 'dance' is not"},
    };
    live_spawn(WORDS("run", wire(), "--backend", "jack"));
    for (size_t index = 0; index < sizeof talk / sizeof talk[0]; index++) {
        process_send(live, talk[index][0]);
        const char *reply = process_read_line(live, PATIENCE);
        assert_non_null(reply);
        assert_contains(reply, talk[index][1]);
    }
    assert_true(port_exists("firtree:in_1") && port_exists("firtree:out_1"));
    assert_false(port_exists("firtree:in_2"));
    for (int part = 0; part < 1000; part++) {
        process_send(live, "0123456789");
    }
    process_send(live, "\nquit");
    process_close_input(live);
    assert_int_equal(process_wait(live, PATIENCE), 0);
    assert_contains(process_read_line(live, 0), "error: the line is too long");
    assert_string_equal(process_read_line(live, 0), "ok");
    assert_null(process_read_line(live, 0));
}

static void it_outlives_its_input_and_ends_well_on_sigint(void **state)
{
    (void)state;
    live_start(WORDS(wire()));
    process_close_input(live);
    sleep_seconds(0.2);
    kill(live->id, SIGHUP);
    live_await("loaded");
    assert_int_equal(process_stop(live, SIGINT, PATIENCE), 0);
    live_await("stopped");
}

static void meters_tell_of_clipping_in_valid_json(void **state)
{
    (void)state;
    live_start(WORDS(wav_write("a \"loud\" one.wav", (const float[]){10}, 1, 1)));
    rig_start(unique("live"), 1, 1);
    assert_true(json_field(live_await("clip"), "total") > 0);
    const char *status = live_ask("status");
    assert_float_equal(json_field(status, "input_peaks_db"), -12.04, 1);
    assert_float_equal(json_field(status, "output_peaks_db"), 7.96, 1);
    live_stop();
    Process *jq = process_run(
        WORDS("jq", "-se", "all(has(\"event\"))", scratch_text("events", live->out)), NULL, 60);
    const int jq_status = jq->status;
    process_free(jq);
    assert_int_equal(jq_status, 0);
}

static void load_knows_the_home_folder(void **state)
{
    (void)state;
    live_start(WORDS(wire()));
    const char *path = wav_write("at home.wav", (const float[]){0.5F}, 1, 1);
    assert_contains(live_ask("load ~/at home.wav"), path);
    assert_contains(live_ask("load ~nobody-at-all/wire.wav"), "\"message\":\"~nobody-at-all/");
    live_stop();
}

/* Standard error is a full pipe, so the client can get no further than its warning. */
static void a_loud_filter_is_warned_of_before_any_sound(void **state)
{
    (void)state;
    const char *pipe = scratch_path("errors");
    assert_int_equal(mkfifo(pipe, 0600), 0);
    const int errors = open(pipe, O_RDWR | O_NONBLOCK | O_CLOEXEC);
    while (write(errors, "\n", 1) == 1) {
    }
    live = process_start(WORDS("sh", "-c", "exec \"$FIRTREE\" run --json \"$@\" 2>\"$0\"", pipe,
                               wav_write("loud.wav", (const float[]){30}, 1, 1), "--name",
                               unique("live"), "--connect-out", "system"),
                         NULL);
    await(port_exists(unique("live:out_1")));
    sleep_seconds(0.2);
    assert_false(ports_connected(unique("live:out_1"), "system:playback_1"));
    char bytes[4096];
    while (read(errors, bytes, sizeof bytes) > 0) {
    }
    assert_contains(live_await("warning"), "--normalise");
    await(ports_connected(unique("live:out_1"), "system:playback_1"));
    live_stop();
    close(errors);
}

static void a_terminal_gets_a_status_line(void **state)
{
    (void)state;
    setenv("FILTER", wire(), 1);
    live = process_start(
        WORDS("script", "-qec", "exec \"$FIRTREE\" run \"$FILTER\" --backend jack", "/dev/null"),
        WORDS("TERM=xterm", "SHELL=/bin/sh"));
    assert_true(process_await(live, "delay 0.0 ms plan direct\033[K", PATIENCE));
    assert_contains(live->out, "-99 dB clip 0 DSP");
    process_send(live, "bypass on\n");
    assert_true(process_await(live, "BYPASS", PATIENCE));
    process_send(live, "\003");
    assert_int_equal(process_wait(live, PATIENCE), 0);
}

static void ports_follow_the_matrix_and_its_names(void **state)
{
    (void)state;
    char text[256];
    snprintf(text, sizeof text,
             "/jack/client %s\n"
             "/convolver/new 1 3 64 64\n"
             "/input/name 1 guitar system:capture_2\n"
             "/output/name 3 'low end' system:playback_1\n"
             "/impulse/dirac 1 3 1 0\n",
             unique("live"));
    live_spawn(WORDS("run", "--json", scratch_text("named.conf", text)));
    live_await("started");
    assert_true(port_exists(unique("live:out_2")));
    await(ports_connected("system:capture_2", unique("live:guitar")));
    await(ports_connected(unique("live:low end"), "system:playback_1"));
    const char *misfit = scratch_text("misfit.conf", "/convolver/new 5 4 64 64\n"
                                                     "/impulse/dirac 5 4 1 0\n");
    assert_contains(live_ask("load %s", misfit), "\"ok\":false");

    const Process *twin = firtree_run(WORDS("run", wire(), "--name", unique("live")));
    assert_int_equal(twin->status, 1);
    assert_contains(twin->err, "already has a client named");
    live_stop();

    live_start(WORDS(wire(), "--channels", "64"));
    assert_true(port_exists(unique("live:in_64")) && port_exists(unique("live:out_64")));
    live_stop();
}

static int do_nothing(jack_nframes_t frames, void *user)
{
    (void)frames, (void)user;
    return 0;
}

static void patterns_connect_now_and_later(void **state)
{
    (void)state;
    live_start(WORDS(wire(), "--channels", "2", "--connect-in", "late*:*", "--connect-out",
                     "system:playback_2", "--connect-out", "^sys.*back_(1|9)$"));
    await(ports_connected(unique("live:out_1"), "system:playback_2"));
    await(ports_connected(unique("live:out_2"), "system:playback_1"));
    assert_contains(live->err, "no output port matches 'late*:*' yet");
    assert_int_equal(jack_disconnect(server_handle(), unique("live:out_1"), "system:playback_2"),
                     0);

    jack_client_t *late = server_open_client("late");
    jack_port_register(late, "sound", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0);
    jack_set_process_callback(late, do_nothing, NULL);
    jack_activate(late);
    await(ports_connected(unique("late:sound"), unique("live:in_1")));
    live_ask("status");
    assert_false(ports_connected(unique("live:out_1"), "system:playback_2"));
    jack_client_close(late);
    live_stop();
}

static void an_insert_takes_sources_over_and_gives_them_back(void **state)
{
    (void)state;
    ports_connect("system:capture_2", "system:playback_1");
    live_start(WORDS(wire(), "--insert", "*:playback_*"));
    ports_connect(unique("live:out_1"), "system:playback_2");
    jack_connect(server_handle(), "system:capture_1", "system:playback_2");
    await(ports_connected("system:capture_2", unique("live:in_1")));
    await(ports_connected("system:capture_1", unique("live:in_2")));
    assert_true(ports_connected(unique("live:out_1"), "system:playback_1"));
    assert_false(ports_connected("system:capture_2", "system:playback_1"));
    assert_false(ports_connected("system:capture_1", "system:playback_2"));
    assert_false(ports_connected(unique("live:out_1"), unique("live:in_2")));
    live_stop();
    await(ports_connected("system:capture_2", "system:playback_1"));
    await(ports_connected("system:capture_1", "system:playback_2"));
}

static void wrong_usage_and_bad_files_are_told_apart(void **state)
{
    (void)state;
    assert_int_equal(firtree_run(WORDS("run"))->status, 2);
    assert_int_equal(firtree_run(WORDS("run", wire(), "--tree", "oak"))->status, 2);
    assert_int_equal(firtree_run(WORDS("run", wire(), "--device", "1", "--insert", "x"))->status,
                     2);
    const Process *absent = firtree_run(WORDS("run", scratch_path("absent.wav")));
    assert_int_equal(absent->status, 1);
    assert_contains(absent->err, "absent.wav");
}

static void it_exits_when_the_server_goes(void **state)
{
    static const char *const backends[] = {
        "jack",
#ifdef FIRTREE_HAVE_PORTAUDIO
        "portaudio",
#endif
    };
    for (size_t index = 0; index < 2 * (sizeof backends / sizeof backends[0]); index++) {
        live_start(WORDS(wire(), "--backend", backends[index / 2]));
        server_signal(index % 2 ? SIGKILL : SIGTERM);
        assert_int_equal(process_wait(live, PATIENCE), 1);
        assert_contains(live_await("error"), "\"fatal\":true");
        assert_contains(live->err, "JACK server");
        server_stop(state);
        server_start(state); /* which also clears up after the one that was killed */
    }
}

static void it_starts_no_server(void **state)
{
    server_stop(state);
    char command[4200];
    snprintf(command, sizeof command, "/usr/bin/touch %s\n", scratch_path("started"));
    scratch_text(".jackdrc", command);
    setenv("JACK_START_SERVER", "1", 1);
    const Process *result = firtree_run(WORDS("run", wire(), "--backend", "jack"));
    unsetenv("JACK_START_SERVER");
    assert_int_equal(result->status, 1);
    assert_contains(result->err, "no JACK server is running");
    assert_null(file_read(scratch_path("started"), NULL));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(each_command_gets_one_line, rig_teardown),
        cmocka_unit_test_teardown(it_outlives_its_input_and_ends_well_on_sigint, rig_teardown),
        cmocka_unit_test_teardown(meters_tell_of_clipping_in_valid_json, rig_teardown),
        cmocka_unit_test_teardown(load_knows_the_home_folder, rig_teardown),
        cmocka_unit_test_teardown(a_loud_filter_is_warned_of_before_any_sound, rig_teardown),
        cmocka_unit_test_teardown(a_terminal_gets_a_status_line, rig_teardown),
        cmocka_unit_test_teardown(ports_follow_the_matrix_and_its_names, rig_teardown),
        cmocka_unit_test_teardown(patterns_connect_now_and_later, rig_teardown),
        cmocka_unit_test_teardown(an_insert_takes_sources_over_and_gives_them_back, rig_teardown),
        cmocka_unit_test_teardown(wrong_usage_and_bad_files_are_told_apart, rig_teardown),
        cmocka_unit_test_teardown(it_exits_when_the_server_goes, rig_teardown),
        cmocka_unit_test_teardown(it_starts_no_server, rig_teardown),
    };
    return cmocka_run_group_tests(tests, server_start, server_stop);
}
