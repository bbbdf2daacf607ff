/* The plugin with eight inputs and outputs. */
#include "host-test/plugin/rig.h"
#include "tests/support/sound_file.h"

#include <stdio.h>

enum { PORTS = 8, TAPS = 120, FRAMES = 1000, NONE = -1 };

/* The channel of the file on a path, or NONE. */
typedef int Routing(int input, int output);

static float *channel_of(int channel)
{
    return make_room(TAPS, (uint64_t)channel + 1);
}

static const char *write_channels(int channels)
{
    float *woven = must_calloc((size_t)channels * TAPS, sizeof *woven);
    for (int channel = 0; channel < channels; channel++) {
        float *taps = channel_of(channel);
        for (int n = 0; n < TAPS; n++) {
            woven[n * channels + channel] = taps[n];
        }
        free(taps);
    }
    char name[32];
    snprintf(name, sizeof name, "%d.wav", channels);
    const char *path = sound_file_write(name, FLOAT_WAV, RATE, channels, woven, TAPS);
    free(woven);
    return path;
}

/* Only the first `connected` ports of each side have buffers. */
static void assert_routes(Rig *rig, Routing *routing, int connected)
{
    float *in[PORTS] = {NULL};
    float *out[PORTS] = {NULL};
    for (int port = 0; port < connected; port++) {
        in[port] = make_noise(FRAMES, (uint64_t)port + 100);
        out[port] = make_noise(FRAMES, 1);
    }
    rig_flush(rig);
    host_run(rig->host, (const float *const *)in, out, FRAMES);
    for (int output = 0; output < connected; output++) {
        double right[FRAMES] = {0};
        bool used = false;
        for (int input = 0; input < connected; input++) {
            if (routing(input, output) != NONE) {
                float *taps = channel_of(routing(input, output));
                reference_convolve(in[input], FRAMES, taps, TAPS, 0, right, FRAMES);
                free(taps);
                used = true;
            }
        }
        for (size_t n = 0; n < FRAMES && !used; n++) {
            assert_true(out[output][n] == 0);
        }
        assert_true(!used || error_db(out[output], right, FRAMES) < EXACT_DB);
    }
    rig_flush(rig);
    for (int port = 0; port < connected; port++) {
        free(in[port]);
        free(out[port]);
    }
}

static int mono(int input, int output)
{
    return input + output == 0 ? 0 : NONE;
}

static int true_stereo(int input, int output)
{
    return input < 2 && output < 2 ? 2 * input + output : NONE;
}

static int surround(int input, int output)
{
    return input == output && input < 6 ? input : NONE;
}

static int ambisonic(int input, int output)
{
    return input < 4 && output < 4 ? 4 * input + output : NONE;
}

static int full(int input, int output)
{
    return PORTS * input + output;
}

static int hesuvi(int input, int output)
{
    static const int ears[PORTS][2] = {{0, 1}, {8, 7},   {6, 13}, {6, 13},
                                       {4, 5}, {12, 11}, {2, 3},  {10, 9}};
    return output < 2 ? ears[input][output] : NONE;
}

static void a_smaller_matrix_takes_the_first_ports(void **state)
{
    (void)state;
    static const struct {
        int channels;
        Routing *routing;
        const char *warning;
    } files[] = {{1, mono, "one channel"}, {4, true_stereo, ""},      {6, surround, ""},
                 {14, hesuvi, ""},         {16, ambisonic, "4 by 4"}, {64, full, "8 by 8"}};
    Rig *rig = rig_start(URI_MATRIX_8, 64, NULL);
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        rig_load(rig, write_channels(files[i].channels));
        assert_string_equal(rig->seen.status.error, "");
        assert_contains(rig->seen.status.warnings, files[i].warning);
        assert_true(rig->seen.response_bytes > 0);
        assert_routes(rig, files[i].routing, PORTS);
        assert_routes(rig, files[i].routing, 3);
    }
    rig_load(rig, write_channels(10));
    assert_contains(rig->seen.status.error, "only 8 by 8");
    assert_routes(rig, full, PORTS);
    rig_close(rig);
}

static int diagonal(int input, int output)
{
    return input == output ? 0 : NONE;
}

static void an_eq_that_names_no_channel_is_for_all(void **state)
{
    (void)state;
    write_channels(1);
    Rig *rig = rig_start(URI_MATRIX_8, 64, scratch_text("all.txt", "Convolution: 1.wav\n"));
    assert_string_equal(rig->seen.status.warnings, "");
    assert_routes(rig, diagonal, PORTS);
    rig_close(rig);
}

static int crossover(int input, int output)
{
    return input < 2 && output < 6 && output % 2 == input ? output / 2 : NONE;
}

static void a_crossover_is_routed_blended_and_saved(void **state)
{
    (void)state;
    write_channels(3);
    char text[1000] = "/convolver/new 2 6 64 120\n";
    for (int output = 0; output < 6; output++) {
        snprintf(text + strlen(text), sizeof text - strlen(text),
                 "/impulse/read %d %d 1 0 0 0 %d 3.wav\n", output % 2 + 1, output + 1,
                 output / 2 + 1);
    }
    const char *path = scratch_text("ways.conf", text);
    Rig *rig = rig_start(URI_MATRIX_8, 64, path);
    assert_true(rig->seen.status.inputs_used == 2 && rig->seen.status.outputs_used == 6);
    assert_routes(rig, crossover, PORTS);
    host_send_path(rig->host, URI_FILE_B, write_channels(6));
    rig_set(rig, "blend", 100);
    assert_true(host_save(rig->host, scratch_path("ways")));
    rig_close(rig);
    rig = rig_open((HostOptions){.uri = URI_MATRIX_8, .worker = WORKER_BY_HAND});
    assert_true(host_restore(rig->host, scratch_path("ways"), true));
    host_activate(rig->host);
    assert_routes(rig, surround, PORTS);
    rig_set(rig, "blend", 0);
    assert_routes(rig, crossover, PORTS);
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_smaller_matrix_takes_the_first_ports),
        cmocka_unit_test(an_eq_that_names_no_channel_is_for_all),
        cmocka_unit_test(a_crossover_is_routed_blended_and_saved),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
