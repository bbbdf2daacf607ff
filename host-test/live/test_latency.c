/* `firtree latency` against jack_iodelay, and against clients whose delay is known. */
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#include "host-test/live/rig.h"
#include "tests/support/reference.h"
#include "tests/support/scratch.h"

enum { LINE_FRAMES = 1 << 15 };

/* A delay line that claims to have no delay, and adds uniform noise. */
static struct {
    jack_client_t *client;
    jack_port_t *input;
    jack_port_t *output;
    size_t delay;
    float gain;
    float noise_rms;
    uint64_t seed;
    size_t position;
    float samples[LINE_FRAMES];
} line;

static Process *tool;

static int line_process(jack_nframes_t frames, void *user)
{
    (void)user;
    const float *input = jack_port_get_buffer(line.input, frames);
    float *output = jack_port_get_buffer(line.output, frames);
    for (size_t frame = 0; frame < frames; frame++, line.position++) {
        const float noise = (float)(random_next(&line.seed) % 65536) / 65536 - 0.5F;
        line.samples[line.position % LINE_FRAMES] = input[frame];
        output[frame] = line.gain * line.samples[(line.position - line.delay) % LINE_FRAMES] +
                        line.noise_rms * sqrtf(12) * noise;
    }
    return 0;
}

static int teardown(void **state)
{
    if (line.client) {
        jack_client_close(line.client);
    }
    memset(&line, 0, sizeof line);
    process_free(tool);
    tool = NULL;
    return rig_teardown(state);
}

static void line_start(size_t delay, float gain, float noise_rms)
{
    teardown(NULL);
    server_set_period(64);
    line.delay = delay;
    line.gain = gain;
    line.noise_rms = noise_rms;
    line.client = server_open_client("line");
    line.input = jack_port_register(line.client, "in", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);
    line.output =
        jack_port_register(line.client, "out", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0);
    jack_set_process_callback(line.client, line_process, NULL);
    assert_int_equal(jack_activate(line.client), 0);
}

#define MEASURE(...) firtree_run(WORDS("latency", "--length", "4096", __VA_ARGS__))

static double iodelay_measure(const char *to, const char *from)
{
    Process *meter = process_start(WORDS("stdbuf", "-oL", "jack_iodelay"), NULL);
    /* Attempts to connect while it is being activated can wedge a synchronous JACK2 server. */
    assert_true(process_await(meter, "Signal below threshold", PATIENCE));
    ports_connect("jack_delay:out", to);
    ports_connect(from, "jack_delay:in");
    double frames = NAN;
    for (int agreeing = 0; agreeing < 2;) {
        const char *text = process_read_line(meter, PATIENCE);
        assert_non_null(text);
        if (strstr(text, "total roundtrip")) {
            const double reading = strtod(text, NULL);
            agreeing = fabs(reading - frames) < 0.01 ? agreeing + 1 : 0;
            frames = reading;
        }
    }
    /* It never closes its client, and a synchronous server would wait seconds for it. */
    server_stop(NULL);
    process_free(meter);
    server_start(NULL);
    return frames;
}

static void it_agrees_with_iodelay_on_jack_latent_client(void **state)
{
    (void)state;
    tool = process_start(WORDS("jack_latent_client", "333"), NULL);
    await(ports_connected("latent:output", "system:playback_1"));
    const Process *result = MEASURE("--through", "latent", "--json", "--expect", "333");
    assert_int_equal(result->status, 0);
    assert_int_equal(json_field(result->out, "loop"), 64);
    assert_int_equal(json_field(result->out, "reported"), 333);
    assert_float_equal(json_field(result->out, "added_ms"), 333 / 48.0, 1e-4);
    assert_float_equal(json_field(result->out, "round_trip"),
                       iodelay_measure("latent:input", "latent:output"), 0.01);
}

static void it_agrees_with_iodelay_on_the_live_client(void **state)
{
    (void)state;
    /* The last tap is too small to move jack_iodelay's reading, and makes a delay worth having. */
    const Room room = {.taps = {[0] = 1, [ROOM_TAPS - 1] = 1e-5F}};
    const char *path = wav_write("long.wav", room.taps, ROOM_TAPS, 1);
    server_set_period(16);
    const double delay = json_field(live_start(WORDS(path, "--max-delay", "10ms")), "delay");
    assert_true(delay > 0);
    const Process *result = MEASURE("--through", unique("live"), "--json", "--max-delay", "10ms");
    assert_int_equal(result->status, 0);
    assert_int_equal(json_field(result->out, "added"), delay);
    assert_int_equal(json_field(result->out, "reported"), delay);

    const double round_trip = json_field(result->out, "round_trip");
    const char *wire = wav_write("wire.wav", room.taps, 1, 1);
    const double shorter = json_field(live_ask("load %s", wire), "delay");
    assert_true(shorter < delay);
    result = MEASURE("--through", unique("live"), "--json");
    assert_int_equal(json_field(result->out, "added"), shorter);
    assert_int_equal(json_field(result->out, "reported"), shorter);

    live_ask("load %s", path);
    live_await_swap();
    char to[64];
    char from[64];
    snprintf(to, sizeof to, "%s", unique("live:in_1"));
    snprintf(from, sizeof from, "%s", unique("live:out_1"));
    assert_float_equal(round_trip, iodelay_measure(to, from), 0.01);
}

static void it_measures_what_a_client_does_not_report(void **state)
{
    (void)state;
    const float signal_rms = 0.01F * 0.5F;
    line_start(1001, -0.5F, signal_rms / 10);
    const Process *result = MEASURE("--to", unique("line:in"), "--from", unique("line:out"));
    assert_int_equal(result->status, 0);
    assert_contains(result->out, "round trip     1065 frames    22.188 ms\n"
                                 "loop itself      64 frames     1.333 ms\n"
                                 "added          1001 frames    20.854 ms\n"
                                 "reported          0 frames     0.000 ms\n"
                                 "polarity    inverted, peak -6.0 dB\n");
    float peak = 0;
    for (size_t frame = 0; frame < LINE_FRAMES; frame++) {
        peak = fmaxf(peak, fabsf(line.samples[frame]));
    }
    assert_below(20 * log10f(peak), -24);
}

static void limits_set_the_exit_status(void **state)
{
    (void)state;
    line_start(48, 1, 0);
    assert_int_equal(MEASURE("--through", unique("line"), "--max-delay", "1ms")->status, 0);
    assert_int_equal(MEASURE("--through", unique("line"), "--max-delay", "47")->status, 1);
    const Process *result = MEASURE("--through", unique("line"), "--expect", "49", "--json");
    assert_int_equal(result->status, 1);
    assert_contains(result->err, "48 frames, not 49");
    assert_contains(result->out, "\"ok\":false");
    assert_int_equal(MEASURE("--to", unique("line:in"))->status, 2);
    assert_contains(MEASURE("--through", "nobody", "--json")->out,
                    "{\"ok\":false,\"message\":\"JACK has no client");
}

static void it_does_not_guess(void **state)
{
    (void)state;
    line_start(0, 0, 0.1F);
    const char *path = scratch_text("kept.wav", "as it was");
    const Process *result = MEASURE("--through", unique("line"), "--json", "--save-ir", path);
    assert_int_equal(result->status, 1);
    assert_contains(result->err, "no signal");
    assert_null(strstr(result->out, "round_trip"));
    char *kept = file_read(path, NULL);
    assert_string_equal(kept, "as it was");
    free(kept);

    assert_contains(MEASURE("--backend", "jack")->err, "no signal: what was sent to system:");
    line_start(4096 + 100, 1, 0);
    assert_contains(MEASURE("--through", unique("line"))->err, "raise --length");
}

static void a_saved_response_plays_as_the_filter_did(void **state)
{
    (void)state;
    const Room room = room_make("room.wav", 1);
    const char *saved = scratch_path("saved.wav");
    live_start(WORDS(room.path));
    assert_int_equal(MEASURE("--through", unique("live"), "--save-ir", saved)->status, 0);
    live_start(WORDS(saved));
    rig_start(unique("live"), 1, 1);
    rig_run(3 * ROOM_TAPS);
    assert_filtered(rig_stop(), 0, &room, 0);
}

#ifdef FIRTREE_HAVE_PORTAUDIO
static void it_measures_a_portaudio_loopback(void **state)
{
    (void)state;
    line_start(500, 1, 0);
    const Process *result = MEASURE("--device", unique("line"), "--json", "--expect", "500");
    assert_int_equal(result->status, 0);
    assert_contains(result->out, "\"backend\":\"portaudio\"");
    assert_int_equal(json_field(result->out, "round_trip"), 564);
    assert_int_equal(MEASURE("--device", unique("line"), "--max-delay", "563")->status, 1);
}
#endif

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(it_agrees_with_iodelay_on_jack_latent_client, teardown),
        cmocka_unit_test_teardown(it_agrees_with_iodelay_on_the_live_client, teardown),
        cmocka_unit_test_teardown(it_measures_what_a_client_does_not_report, teardown),
        cmocka_unit_test_teardown(limits_set_the_exit_status, teardown),
        cmocka_unit_test_teardown(it_does_not_guess, teardown),
        cmocka_unit_test_teardown(a_saved_response_plays_as_the_filter_did, teardown),
#ifdef FIRTREE_HAVE_PORTAUDIO
        cmocka_unit_test_teardown(it_measures_a_portaudio_loopback, teardown),
#endif
    };
    return cmocka_run_group_tests(tests, server_start, server_stop);
}
