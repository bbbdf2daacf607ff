#include "host-test/live/rig.h"

#include <math.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/support/reference.h"

enum { CAPACITY = 120 * RATE, LONGEST_FADE = RATE / 20, SETTLING_CYCLES = 8 };

static const double SAMPLE_TOLERANCE = 1e-5;

static struct {
    jack_client_t *player;
    jack_client_t *recorder;
    unsigned channels;
    jack_port_t *played[RIG_CHANNELS];
    jack_port_t *direct[RIG_CHANNELS];
    jack_port_t *filtered[RIG_CHANNELS];
    uint64_t seed;
    atomic_bool playing;
    atomic_bool recording;
    atomic_size_t cycles;
    atomic_size_t frames;
    Recording result;
} rig;

Room room_make(const char *name, uint64_t seed)
{
    Room room;
    float *taps = make_room(ROOM_TAPS, seed);
    memcpy(room.taps, taps, sizeof room.taps);
    free(taps);
    room.path = wav_write(name, room.taps, ROOM_TAPS, 1);
    return room;
}

static int play(jack_nframes_t frames, void *user)
{
    (void)user;
    const float level = rig.playing ? 0.5F : 0;
    for (unsigned channel = 0; channel < rig.channels; channel++) {
        float *samples = jack_port_get_buffer(rig.played[channel], frames);
        for (size_t frame = 0; frame < frames; frame++) {
            samples[frame] = level * ((float)(random_next(&rig.seed) % 65536) / 65536 - 0.5F);
        }
    }
    return 0;
}

static int record(jack_nframes_t frames, void *user)
{
    (void)user;
    rig.cycles++;
    if (!rig.recording || rig.frames + frames > CAPACITY) {
        return 0;
    }
    for (unsigned channel = 0; channel < rig.channels; channel++) {
        memcpy(rig.result.inputs[channel] + rig.frames,
               jack_port_get_buffer(rig.direct[channel], frames), frames * sizeof(float));
        memcpy(rig.result.outputs[channel] + rig.frames,
               jack_port_get_buffer(rig.filtered[channel], frames), frames * sizeof(float));
    }
    rig.frames += frames;
    return 0;
}

static jack_port_t *port_add(jack_client_t *client, const char *kind, unsigned channel,
                             unsigned long flags)
{
    char name[32];
    snprintf(name, sizeof name, "%s_%u", kind, channel + 1);
    jack_port_t *port = jack_port_register(client, name, JACK_DEFAULT_AUDIO_TYPE, flags, 0);
    assert_non_null(port);
    return port;
}

static void rig_free(void)
{
    rig_stop();
    for (unsigned channel = 0; channel < RIG_CHANNELS; channel++) {
        free(rig.result.inputs[channel]);
        free(rig.result.outputs[channel]);
    }
    memset(&rig, 0, sizeof rig);
}

void rig_start(const char *client, unsigned channels, unsigned first)
{
    char target[64];
    snprintf(target, sizeof target, "%s", client);
    rig_free();
    rig.channels = channels;
    rig.player = server_open_client("player");
    rig.recorder = server_open_client("recorder");
    for (unsigned channel = 0; channel < channels; channel++) {
        rig.played[channel] = port_add(rig.player, "noise", channel, JackPortIsOutput);
        rig.direct[channel] = port_add(rig.recorder, "direct", channel, JackPortIsInput);
        rig.filtered[channel] = port_add(rig.recorder, "filtered", channel, JackPortIsInput);
        rig.result.inputs[channel] = must_calloc(CAPACITY, sizeof(float));
        rig.result.outputs[channel] = must_calloc(CAPACITY, sizeof(float));
    }
    jack_set_process_callback(rig.player, play, NULL);
    jack_set_process_callback(rig.recorder, record, NULL);
    assert_true(jack_activate(rig.player) == 0 && jack_activate(rig.recorder) == 0);
    for (unsigned channel = 0; channel < channels; channel++) {
        char port[96];
        snprintf(port, sizeof port, "%s:in_%u", target, first + channel);
        ports_connect(jack_port_name(rig.played[channel]), port);
        snprintf(port, sizeof port, "%s:out_%u", target, first + channel);
        ports_connect(port, jack_port_name(rig.filtered[channel]));
        ports_connect(jack_port_name(rig.played[channel]), jack_port_name(rig.direct[channel]));
    }
    rig.recording = true;
    const size_t settled = rig.cycles + SETTLING_CYCLES;
    await(rig.cycles >= settled);
    rig.playing = true;
}

void rig_run(size_t frames)
{
    const size_t end = rig.frames + frames;
    await(rig.frames >= end);
}

const Recording *rig_stop(void)
{
    rig.recording = false;
    if (rig.recorder) {
        jack_client_close(rig.recorder);
    }
    if (rig.player) {
        jack_client_close(rig.player);
    }
    rig.recorder = rig.player = NULL;
    rig.result.frames = rig.frames;
    return &rig.result;
}

int rig_teardown(void **state)
{
    rig_free();
    return live_teardown(state);
}

static double *reference_of(const Recording *recording, unsigned channel, const Room *room,
                            size_t delay)
{
    const size_t frames = recording->frames;
    assert_true(frames > ROOM_TAPS && recording->inputs[channel][frames - ROOM_TAPS] != 0);
    double *right = must_calloc(frames, sizeof *right);
    reference_convolve(recording->inputs[channel], frames, room->taps, ROOM_TAPS, delay, right,
                       frames);
    return right;
}

double filtered_error_db(const Recording *recording, unsigned channel, const Room *room,
                         size_t delay)
{
    double *right = reference_of(recording, channel, room, delay);
    const double error = error_db(recording->outputs[channel], right, recording->frames);
    free(right);
    print_message("%zu frames null to %.1f dB\n", recording->frames, error);
    return error;
}

void assert_swap(const Recording *recording, const Room *before, const Room *after)
{
    const float *got = recording->outputs[0];
    double *from = reference_of(recording, 0, before, 0);
    double *to = reference_of(recording, 0, after, 0);
    size_t start = 0;
    size_t end = recording->frames;
    while (start < end && fabs(got[start] - from[start]) < SAMPLE_TOLERANCE) {
        start++;
    }
    while (end > start && fabs(got[end - 1] - to[end - 1]) < SAMPLE_TOLERANCE) {
        end--;
    }
    double stray = 0;
    for (size_t frame = start; frame < end; frame++) {
        stray = worse_of(stray, got[frame] - fmax(from[frame], to[frame]));
        stray = worse_of(stray, fmin(from[frame], to[frame]) - got[frame]);
    }
    free(from);
    free(to);
    assert_true(start > ROOM_TAPS && end + ROOM_TAPS < recording->frames);
    assert_in_range(end - start, 64, LONGEST_FADE);
    assert_below(stray, SAMPLE_TOLERANCE);
}
