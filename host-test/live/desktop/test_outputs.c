/* --sink on a real desktop: the default, the choice of output, and the volume. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#include "host-test/live/desktop/desktop.h"
#include "tests/support/scratch.h"

static void sink_start(const char *filter, const char *output)
{
    live_start(WORDS(filter, "--sink", output));
}

static void volume_await(const char *sink, const char *percent)
{
    await(strstr(TOOL("pactl", "get-sink-volume", sink), percent));
}

static void it_follows_the_user_and_leaves_sound_behind(void **state)
{
    (void)state;
    sink_start(quarter(), "default");
    assert_true(default_is(unique("live")));
    assert_contains(node_query(unique("live"), ".info.props[\"node.description\"]"),
                    "Test Speakers (");
    Process *speakers = ear_open("Speakers");
    Process *headphones = ear_open("Headphones");
    tone_start();
    ear_await(speakers, FILTERED);
    ear_await(headphones, 0);

    TOOL("pactl", "set-default-sink", "Headphones");
    assert_contains(live_await("output"), "\"output\":\"Test Headphones\"");
    ear_await(headphones, FILTERED);
    ear_await(speakers, 0);
    TOOL("pactl", "set-sink-mute", "@DEFAULT_SINK@", "1");
    ear_await(headphones, 0);
    TOOL("pactl", "set-sink-mute", "@DEFAULT_SINK@", "0");
    ear_await(headphones, FILTERED);

    output_unplug("Headphones");
    ear_await(speakers, FILTERED);
    output_plug("Headphones", 900, "");
    ear_await(ear_open("Headphones"), FILTERED);
    ear_await(speakers, 0);
    output_unplug("Headphones");
    ear_await(speakers, FILTERED);
    assert_int_equal(ear_count_above(speakers, 1.01F * FILTERED), 0);

    process_stop(live, SIGKILL, PATIENCE);
    ear_await(speakers, PLAIN);
}

static void the_default_is_given_back(void **state)
{
    (void)state;
    /* Where the user has never chosen, a headset takes over as it would without firtree. */
    sink_start(quarter(), "default");
    output_plug("Headset", 1100, "");
    assert_contains(live_await("output"), "Test Headset");
    live_stop();
    assert_null(strstr(TOOL("pw-metadata"), "default.configured.audio.sink"));
    await(default_is("Headset"));

    sink_start(quarter(), "default");
    TOOL("pactl", "set-default-sink", "Headphones");
    live_await("output");
    await(default_is(unique("live")));
    live_stop();
    await(default_is("Headphones"));

    sink_start(quarter(), "default");
    process_stop(live, SIGKILL, PATIENCE);
    await(default_is("Headphones"));
    assert_contains(live_start(WORDS(quarter(), "--sink", "default")), "Test Headphones");
    live_stop();
    assert_contains(TOOL("pw-metadata", "0", "default.configured.audio.sink"), "Headphones");
}

static void a_choice_outlasts_a_crash(void **state)
{
    (void)state;
    TOOL("pactl", "set-default-sink", "Speakers");
    sink_start(quarter(), "default");
    TOOL("pactl", "set-default-sink", "Headphones");
    await(strstr(TOOL("sh", "-c", "cat \"$XDG_STATE_HOME\"/wireplumber/default-nodes; :"),
                 "=Headphones"));
    await(default_is(unique("live")));
    process_stop(live, SIGKILL, PATIENCE);
    await(default_is("Headphones") || default_is("Speakers")); /* WirePlumber 0.4, and 0.5 */
    assert_contains(live_start(WORDS(quarter(), "--sink", "default")), "Test Headphones");

    /* As when the user logs in, and the headset comes late. */
    process_stop(live, SIGKILL, PATIENCE);
    output_unplug("Headphones");
    await(default_is("Speakers"));

    assert_contains(live_start(WORDS(quarter(), "--sink", "default")), "Test Speakers");
    output_plug("Headphones", 900, "");
    assert_contains(live_await("output"), "Test Headphones");
    output_unplug("Headphones");
    assert_contains(live_await("output"), "Test Speakers");
    live_stop();
    assert_contains(TOOL("pw-metadata", "0", "default.configured.audio.sink"), "Headphones");
}

/* PipeWire does not tell of a choice that is made just as another program starts. */
static void no_choice_is_missed(void **state)
{
    (void)state;
    sink_start(quarter(), "default");
    for (int count = 0; count < 12; count++) {
        const char *output = count % 2 ? "Speakers" : "Headphones";
        TOOL("sh", "-c",
             ("for i in 1 2 3 4; do (pw-metadata; pw-metadata) & done; "
              "pactl set-default-sink $0 && wait"),
             output);
        assert_contains(live_await("output"), output);
        await(default_is(unique("live")));
    }
    live_stop();
}

static void another_filter_can_be_the_output(void **state)
{
    (void)state;
    child_start(WORDS("pw-loopback", "--capture-props",
                      "media.class=Audio/Sink node.name=Effects node.description=Effects"));
    await(strstr(TOOL("pw-link", "-i"), "Effects:playback_FR"));
    TOOL("pactl", "set-sink-volume", "Effects", "50%");
    TOOL("pactl", "set-default-sink", "Effects");
    sink_start(quarter(), "default");
    Process *speakers = ear_open("Speakers");
    tone_start();
    ear_await(speakers, FILTERED * 0.125F);
    TOOL("pactl", "set-default-sink", "Speakers");
    ear_await(speakers, FILTERED);
    TOOL("pactl", "set-default-sink", "Effects");
    ear_await(speakers, FILTERED * 0.125F);
    live_stop();
}

/* PulseAudio's percentages are cube roots. */
static void the_volume_is_the_outputs_own(void **state)
{
    (void)state;
    TOOL("pactl", "set-sink-volume", "Speakers", "50%");
    TOOL("pactl", "set-sink-volume", "Headphones", "80%");
    Process *speakers = ear_open("Speakers");
    tone_start();
    ear_await(speakers, PLAIN * 0.125F);
    sink_start(quarter(), "default");
    ear_await(speakers, FILTERED * 0.125F);
    volume_await("@DEFAULT_SINK@", " 50%");
    TOOL("pactl", "set-sink-volume", "@DEFAULT_SINK@", "-10%");
    ear_await(speakers, FILTERED * 0.064F);
    volume_await("Speakers", " 40%");

    TOOL("pactl", "set-default-sink", "Headphones");
    ear_await(ear_open("Headphones"), FILTERED * 0.512F);
    volume_await(unique("live"), " 80%");
    TOOL("pactl", "set-default-sink", "Speakers");
    ear_await(speakers, FILTERED * 0.064F);
    live_stop();
    ear_await(speakers, PLAIN * 0.064F);

    /* The session manager must not bring the sink's last volume back. */
    TOOL("pactl", "set-sink-volume", "Speakers", "30%");
    sink_start(quarter(), "default");
    ear_await(speakers, FILTERED * 0.027F);
    assert_int_equal(ear_count_above(speakers, 1.01F * PLAIN * 0.125F), 0);
    live_stop();
}

static void a_cards_ports_have_their_own_names_and_volumes(void **state)
{
    (void)state;
    Process *card = child_start(WORDS(getenv("CARD")));
    const char *id = process_read_line(card, PATIENCE);
    assert_non_null(id);
    char properties[128];
    snprintf(
        properties, sizeof properties,
        "device.id=%s card.profile.device=3 node.description=\"Test Laptop Speaker + Earphones\"",
        id);
    output_plug("Laptop", 2000, properties);
    await(default_is("Laptop"));
    assert_contains(live_start(WORDS(quarter(), "--sink", "default")), "\"Speaker, Test Laptop\"");
    volume_await("@DEFAULT_SINK@", " 50%");
    kill(card->id, SIGUSR1);
    assert_contains(live_await("output"), "\"Earphones, Test Laptop\"");
    volume_await("@DEFAULT_SINK@", " 30%");
    TOOL("pactl", "set-sink-volume", "@DEFAULT_SINK@", "40%");
    assert_true(process_await(card, "Earphones 0.064 saved", PATIENCE));
    volume_await("@DEFAULT_SINK@", " 40%");
    live_stop();
}

static void a_named_output_alone_is_filtered_and_waited_for(void **state)
{
    (void)state;
    output_unplug("Headphones");
    sink_start(quarter(), "headph");
    assert_contains(live->err, "no output matches 'headph' yet");
    Process *speakers = ear_open("Speakers");
    tone_start();
    ear_await(speakers, PLAIN);

    output_plug("Headphones", 900, "");
    assert_contains(live_await("output"), "Test Headphones");
    ear_await(speakers, PLAIN);
    TOOL("pactl", "set-default-sink", "Headphones");
    ear_await(ear_open("Headphones"), FILTERED);
    output_unplug("Headphones");
    assert_contains(live_await("output"), "\"output\":null");
    ear_await(speakers, PLAIN);
    output_plug("Headphones", 900, "");
    ear_await(ear_open("Headphones"), FILTERED);
    TOOL("pactl", "set-default-sink", "Speakers");
    ear_await(speakers, PLAIN);
    live_stop();
    assert_true(default_is("Speakers"));
}

/* Under PipeWire 0.3.65 a few starts in a thousand go wrong, so this only samples them. */
static void sound_comes_back_at_every_plugging(void **state)
{
    (void)state;
    TOOL("pactl", "set-default-sink", "Headphones");
    sink_start(quarter(), "headph");
    tone_start();
    for (int count = 0; count < 20; count++) {
        output_unplug("Headphones");
        output_plug("Headphones", 900, "");
        Process *headphones = ear_open("Headphones");
        ear_await(headphones, FILTERED);
        ear_close(headphones);
    }
    live_stop();
}

static void device_sections_follow_the_output(void **state)
{
    (void)state;
    output_plug("Television", 800, "");
    const char *path = scratch_text("devices.txt", "Device: Speakers\nPreamp: -12.0412 dB\n"
                                                   "Device: headphones test\nPreamp: -6.0206 dB\n");
    sink_start(path, "default");
    tone_start();
    ear_await(ear_open("Speakers"), FILTERED);
    TOOL("pactl", "set-default-sink", "Television");
    assert_contains(live_await("loaded"), "\"reason\":\"output\"");
    ear_await(ear_open("Television"), PLAIN);

    Process *headphones = ear_open("Headphones");
    TOOL("pactl", "set-default-sink", "Headphones");
    ear_await(headphones, PLAIN / 2);
    await(default_is(unique("live")));

    /* Not one sample through the filter of the headphones may reach the speakers. */
    Process *speakers = ear_open("Speakers");
    output_unplug("Television");
    output_unplug("Headphones");
    ear_await(speakers, FILTERED);
    assert_int_equal(ear_count_above(speakers, 1.01F * FILTERED), 0);
    live_stop();

    live_start(WORDS(path, "--sink", "default", "--for-device", "headph"));
    ear_await(speakers, PLAIN / 2);
    live_stop();
}

static void two_copies_do_not_fight(void **state)
{
    (void)state;
    sink_start(quarter(), "default");
    const Process *second = firtree_run(WORDS("run", quarter(), "--sink", "default"));
    assert_int_equal(second->status, 1);
    assert_contains(second->err, "another firtree already filters the default output");
    assert_true(default_is(unique("live")));

    Process *named =
        child_start(WORDS(getenv("FIRTREE"), "run", quarter(), "--sink", "Headphones"));
    assert_true(process_await(named, "playing", PATIENCE));
    Process *headphones = ear_open("Headphones");
    tone_start();
    TOOL("pactl", "set-default-sink", "Headphones");
    ear_await(headphones, FILTERED / 4);
    assert_true(default_is(unique("live")));
    live_stop();
    ear_await(headphones, FILTERED);
    assert_int_equal(process_stop(named, SIGTERM, PATIENCE), 0);
    ear_await(headphones, PLAIN);
}

static void an_output_that_is_taken_is_told_of_and_tried_again(void **state)
{
    (void)state;
    Process *hog = child_start(WORDS("pw-play", "--target", "Speakers", "-P",
                                     "{ node.exclusive=true node.dont-reconnect=true }",
                                     tone_write(PATIENCE, 2)));
    await(strstr(TOOL("pw-link", "-l"), "pw-play"));
    sink_start(quarter(), "default");
    assert_true(process_await(live, "PipeWire will not play to Test Speakers", PATIENCE));
    process_stop(hog, SIGKILL, PATIENCE);
    await(strstr(TOOL("pw-link", "-l"), ".output:output_FL"));
    tone_start();
    ear_await(ear_open("Speakers"), FILTERED);
    live_stop();
}

static void outputs_are_listed_and_faults_are_told(void **state)
{
    (void)state;
    assert_contains(firtree_run(WORDS("run", "--list-devices"))->out,
                    "Test Speakers (Speakers), default\n");
    assert_contains(firtree_run(WORDS("run", "--list-devices", "--json"))->out,
                    "\"sinks\":[{\"name\":\"Speakers\",\"description\":\"Test Speakers\"");
    assert_contains(firtree_run(WORDS("run", quarter(), "--sink", "test"))->err, "2 outputs have");
    assert_int_equal(firtree_run(WORDS("run", quarter(), "--sink", "a", "--device", "1"))->status,
                     2);
    assert_int_equal(firtree_run(WORDS("latency", "--backend", "pipewire"))->status, 2);
    assert_int_equal(firtree_run(WORDS("run", "absent.wav", "--sink", "default"))->status, 1);
    assert_true(default_is("Speakers"));

    sink_start(quarter(), "default");
    desktop_end_server();
    assert_int_equal(process_wait(live, PATIENCE), 1);
    assert_contains(live->err, "the PipeWire server has stopped");
    const Process *alone = firtree_run(WORDS("run", quarter(), "--sink", "default"));
    assert_int_equal(alone->status, 1);
    assert_string_equal(alone->err, "firtree: no PipeWire server is running\n");

    /* Beside PulseAudio, PipeWire runs for video alone. */
    desktop_start_server();
    await(strstr(TOOL("pw-cli", "ls", "Metadata"), "\"default\""));
    sink_start(quarter(), "default");
    assert_true(process_await(live, "PipeWire has no output yet", PATIENCE));
    live_stop();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_DESKTOP(it_follows_the_user_and_leaves_sound_behind),
        ON_DESKTOP(the_default_is_given_back),
        ON_DESKTOP(a_choice_outlasts_a_crash),
        ON_DESKTOP(no_choice_is_missed),
        ON_DESKTOP(another_filter_can_be_the_output),
        ON_DESKTOP(the_volume_is_the_outputs_own),
        ON_DESKTOP(a_cards_ports_have_their_own_names_and_volumes),
        ON_DESKTOP(a_named_output_alone_is_filtered_and_waited_for),
        ON_DESKTOP(sound_comes_back_at_every_plugging),
        ON_DESKTOP(device_sections_follow_the_output),
        ON_DESKTOP(two_copies_do_not_fight),
        ON_DESKTOP(an_output_that_is_taken_is_told_of_and_tried_again),
        ON_DESKTOP(outputs_are_listed_and_faults_are_told),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
