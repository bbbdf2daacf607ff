/* --sink on a real desktop: the samples, the clock, the delay and sleep. */
#include <glob.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#include "host-test/live/desktop/desktop.h"
#include "host-test/live/rig.h"
#include "tests/support/reference.h"
#include "tests/support/scratch.h"

/* PipeWire does not wait for a client that is late, so a busy machine spoils some recordings. */
enum { ATTEMPTS = 20, NOISE_FRAMES = 30 * RATE };

/* How often a process's threads have gone to sleep. */
static long sleeps_of(pid_t id)
{
    char pattern[64];
    snprintf(pattern, sizeof pattern, "/proc/%d/task/*/status", id);
    glob_t found = {0};
    assert_int_equal(glob(pattern, 0, NULL, &found), 0);
    long total = 0;
    for (size_t index = 0; index < found.gl_pathc; index++) {
        const char *line = TOOL("grep", "^voluntary_ctxt_switches", found.gl_pathv[index]);
        total += strtol(strchr(line, ':') + 1, NULL, 10);
    }
    globfree(&found);
    return total;
}

static void sleep_await(const char *output)
{
    await(strcmp(node_query(output, ".info.state"), "suspended") == 0);
}

static void every_sound_is_filtered_and_then_all_sleeps(void **state)
{
    (void)state;
    const char *path = quarter();
    live_start(WORDS(path, "--sink", "default"));
    Process *ear = ear_open("Speakers");
    for (int count = 0; count < 5; count++) {
        TOOL("paplay", tone_write(0.1, 2));
    }
    ear_await(ear, 0);
    assert_true(ear_count_above(ear, 0.99F * FILTERED) > RATE / 10);
    assert_int_equal(ear_count_above(ear, 1.01F * FILTERED), 0);
    ear_close(ear);
    sleep_await("Speakers");

    /* A tick of the main loop would be 12, and a graph that ran 23. Load only lowers the count. */
    for (long sleeps = LONG_MAX, tries = 0; sleeps > 4; tries++) {
        assert_below(tries, ATTEMPTS);
        const long before = sleeps_of(live->id);
        sleep_seconds(0.5);
        sleeps = sleeps_of(live->id) - before;
    }

    scratch_text("quarter.txt", "Preamp: -6.0206 dB\n");
    assert_contains(live_await("loaded"), "\"reason\":\"saved\"");
    ear = ear_open("Speakers");
    tone_start();
    ear_await(ear, PLAIN / 2);
    assert_contains(live_ask("bypass on"), "\"ok\":true");
    ear_await(ear, PLAIN);
    live_stop();
}

/* Records what enters the sink on the left, and what leaves it in that same cycle on
 * the right. A player itself may skip when the quantum changes. */
static Process *both_ends_record(void)
{
    Process *ear = ear_start("0", "{ node.name=ear }");
    await(strstr(TOOL("pw-link", "-i"), "ear:input_FR"));
    TOOL("pw-link", unique("live:monitor_FR"), "ear:input_FL");
    char port[64];
    snprintf(port, sizeof port, "%s.output:output_FR", unique("live"));
    await(strstr(TOOL("pw-link", "-o"), port));
    TOOL("pw-link", port, "ear:input_FR");
    ear_listen(ear, ROOM_TAPS);
    return ear;
}

static double both_ends_error_db(Process *ear, const Room *room)
{
    Recording recording = {0};
    const float *heard = ear_samples(ear, &recording.frames);
    float *input = recording.inputs[0] = must_calloc(2 * recording.frames, sizeof *input);
    float *output = recording.outputs[0] = input + recording.frames;
    for (size_t frame = 0; frame < recording.frames; frame++) {
        input[frame] = heard[2 * frame];
        output[frame] = heard[2 * frame + 1];
    }
    /* A gap may lie just where the check for a signal looks. */
    const bool sounding = input[recording.frames - ROOM_TAPS] != 0;
    const double error = sounding ? filtered_error_db(&recording, 0, room, 0) : 0;
    free(input);
    return error;
}

static void it_nulls_with_no_delay_across_a_change_of_quantum(void **state)
{
    (void)state;
    const Room room = room_make("room.wav", 1);
    float *noise = make_noise(2 * NOISE_FRAMES, 2);
    const char *path = wav_write("noise.wav", noise, NOISE_FRAMES, 2);
    free(noise);
    double error = 0;
    for (int attempt = 0; attempt < ATTEMPTS && !(error < NULL_DB); attempt++) {
        clock_force("clock.min-quantum", "1024");
        assert_int_equal(json_field(live_start(WORDS(room.path, "--sink", "default")), "inputs"),
                         2);
        Process *ear = both_ends_record();
        Process *player = child_start(WORDS("pw-play", path));
        await(ear_count_above(ear, 0) > ROOM_TAPS);
        /* To force it would make PipeWire 1.x suspend the graph. */
        clock_force("clock.min-quantum", "2048");
        await(json_field(live_await("loaded"), "period") == 2048);
        live_await_swap();
        ear_listen(ear, 3 * ROOM_TAPS);
        ear_close(ear);
        process_stop(player, SIGKILL, PATIENCE);
        error = both_ends_error_db(ear, &room);
        live_stop();
    }
    assert_below(error, NULL_DB);
}

static void a_change_of_rate_lets_nothing_through(void **state)
{
    (void)state;
    live_start(WORDS(quarter(), "--sink", "default"));
    Process *ear = ear_open("Speakers");
    tone_start();
    ear_await(ear, FILTERED);
    static const char *const rates[] = {"96000", "44100"};
    for (size_t index = 0; index < 2; index++) {
        clock_force("clock.force-rate", rates[index]);
        await(json_field(live_await("loaded"), "rate") == strtod(rates[index], NULL));
        ear_await(ear, FILTERED);
    }
    /* PipeWire's resamplers ring a little where they start. */
    assert_int_equal(ear_count_above(ear, 1.5F * FILTERED), 0);
    live_stop();
}

static void a_card_at_another_rate_is_played_to(void **state)
{
    (void)state;
    output_plug("Studio", 800, "node.force-rate=96000");
    live_start(WORDS(quarter(), "--sink", "default"));
    tone_start();
    ear_await(ear_open("Speakers"), FILTERED);
    Process *studio = ear_open("Studio");
    TOOL("pactl", "set-default-sink", "Studio");
    ear_await(studio, FILTERED);
    live_stop();
}

static void an_old_tail_is_not_replayed(void **state)
{
    (void)state;
    enum { ECHO = RATE / 2 };
    static float taps[ECHO + 1] = {[0] = 0.25F, [ECHO] = 1};
    live_start(WORDS(wav_write("echo.wav", taps, ECHO + 1, 1), "--sink", "default"));
    TOOL("pw-play", tone_write(0.1, 2));
    sleep_await("Speakers");
    Process *ear = ear_open("Speakers");
    ear_listen(ear, ECHO + RATE / 10);
    assert_int_equal(ear_count_above(ear, 1e-4F), 0);
    TOOL("pw-play", tone_write(0.1, 2));
    await(ear_count_above(ear, 0.9F * PLAIN) > 0);
    live_stop();
}

static void a_head_makes_it_a_surround_sink(void **state)
{
    (void)state;
    enum { SPEAKERS = 8, HESUVI_CHANNELS = 14, FRAMES = 10 * RATE };
    /* Both rise together, so that any two loudspeakers that changed places would lower the sum. */
    static const float levels[SPEAKERS] = {0.1F, 0.2F, 0.3F, 0, 0.4F, 0.5F, 0.6F, 0.7F};
    static const size_t to_left_ear[SPEAKERS] = {0, 8, 6, 6, 4, 12, 2, 10};
    float head[2 * HESUVI_CHANNELS] = {0};
    float *film = must_calloc(FRAMES * SPEAKERS, sizeof *film);
    float left_ear = 0;
    for (size_t speaker = 0; speaker < SPEAKERS; speaker++) {
        head[to_left_ear[speaker]] += levels[speaker] / 2;
        left_ear += levels[speaker] * levels[speaker] / 2;
        for (size_t frame = 0; frame < FRAMES; frame++) {
            film[frame * SPEAKERS + speaker] = levels[speaker];
        }
    }
    const char *path = wav_write("film.wav", film, FRAMES, SPEAKERS);
    free(film);
    live_start(WORDS(wav_write("head.wav", head, 2, HESUVI_CHANNELS), "--sink", "default"));
    assert_contains(TOOL("pactl", "list", "short", "sinks"), " 8ch ");
    Process *ear = ear_open("Speakers");
    child_start(WORDS("pw-play", "--channel-map", "FL,FR,FC,LFE,RL,RR,SL,SR", path));
    ear_await(ear, left_ear);
    TOOL("pactl", "set-sink-volume", "@DEFAULT_SINK@", "50%");
    ear_await(ear, left_ear / 8);
    live_stop();
}

/* The frames that the graph believes to lie after ("Input") or before ("Output") an output. */
static long latency_at(const char *output, const char *direction)
{
    char expression[256];
    snprintf(expression, sizeof expression,
             ".id as $id | first($all[] | select(.info.props[\"node.id\"]? == $id and "
             ".info.direction? == \"input\")) | .info.params.Latency[] | "
             "select(.direction == \"%s\") | .minRate",
             direction);
    return strtol(node_query(output, expression), NULL, 10);
}

static void the_delay_is_told_to_the_graph(void **state)
{
    (void)state;
    const Room spike = {.taps = {[0] = 1, [700] = 2}};
    live_start(WORDS(wav_write("spike.wav", spike.taps, ROOM_TAPS, 1), "--sink", "default",
                     "--peak-latency"));
    tone_start();
    await(latency_at(unique("live"), "Input") == 700 && latency_at("Speakers", "Output") == 700);
    live_ask("load %s", quarter());
    await(latency_at(unique("live"), "Input") == 0 && latency_at("Speakers", "Output") == 0);
    live_stop();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_DESKTOP(every_sound_is_filtered_and_then_all_sleeps),
        ON_DESKTOP(it_nulls_with_no_delay_across_a_change_of_quantum),
        ON_DESKTOP(a_change_of_rate_lets_nothing_through),
        ON_DESKTOP(a_card_at_another_rate_is_played_to),
        ON_DESKTOP(an_old_tail_is_not_replayed),
        ON_DESKTOP(a_head_makes_it_a_surround_sink),
        ON_DESKTOP(the_delay_is_told_to_the_graph),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
